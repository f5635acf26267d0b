namespace Mandarin.Tagging.Tests.Reading;

/// <summary>Damaged copies of every sample input must give a result or a clear error.</summary>
public class FuzzTests
{
    private const string Name = "damaged";

    [Theory]
    [InlineData("corpus", false, null)]
    [InlineData("words", true, null)]
    [InlineData("encodings", true, null)]
    [InlineData("tables", true, null)]
    [InlineData("tables", true, "评论")]
    [InlineData("tables", true, "2")]
    public void NoDamageCrashesTagging(string folder, bool raw, string? column) =>
        Fuzz(folder, (sources, options) => Pipeline(options, raw, column).Tag(sources, new MemoryStream()));

    [Fact]
    public void NoDamageCrashesCounting() => Fuzz("corpus", (sources, options) => Pipeline(options, false, null).Count(sources));

    [Fact]
    public void NoDamageCrashesADictionary() =>
        Fuzz("dictionary", (sources, options) =>
            Sample.Model("crf-plain").TagText("我坐星河快线", new() { Dictionary = UserDictionary.Read(sources, options) })
        );

    private static Pipeline Pipeline(CorpusOptions options, bool raw, string? column) =>
        new(Sample.Model("crf-plain"))
        {
            Input = options,
            Raw = raw,
            Column = column,
            Threads = 1,
        };

    private static void Fuzz(string folder, Action<TextSource[], CorpusOptions> read)
    {
        foreach (string path in Directory.GetFiles(Sample.Input(folder)))
        {
            foreach ((int trial, byte[] bytes) in Generate.Mutations(File.ReadAllBytes(path), 60).Index())
            {
                var options = new CorpusOptions { OnSkipped = trial % 2 == 0 ? null : _ => { } };
                Exception? error = Record.Exception(() => read([TextSource.FromStream(new MemoryStream(bytes), Name)], options));
                (error is null or InputException { FileName: Name }).Should().BeTrue($"{error} for {Convert.ToHexString(bytes)}");
            }
        }
    }
}
