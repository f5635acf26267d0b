using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tests.Compatibility;

/// <summary>
/// Models written by each released format version must keep giving the answers stored beside them. Never rewrite those
/// files. For a new version, run this once with ZHTAG_STORE_MODELS=1, which only adds what is missing.
/// </summary>
public class StoredModelTests
{
    private const string FewTags = "crf-few-tags";

    private static readonly string Folder = Path.Combine(Sample.Root, "tests", "Mandarin.Tagging.Tests", "Compatibility");
    private static readonly string[] Texts =
    [
        "我们 计划 研究 量子 技术 。",
        "這 家 工廠 ２０２６ 年 生產 iPhone 和 𠮷 ！",
        "他 明天 出发 去 图书馆 看 报 吗 ？",
    ];

    public static TheoryData<string> Kinds => [.. Sample.Kinds.Keys, FewTags];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void StoredModelsGiveTheirStoredAnswers(string kind)
    {
        Store(kind);
        for (int version = Sample.Kinds.GetValueOrDefault(kind)?.Pretrained is null ? 1 : 2; version <= ModelFile.Version; version++)
        {
            using var packed = new GZipStream(File.OpenRead(PathOf(version, $"{kind}.model.gz")), CompressionMode.Decompress);
            Answers(Tagger.Load(packed)).Should().Equal(File.ReadAllLines(PathOf(version, $"{kind}.txt")), AgreeToRounding);
        }
    }

    [Fact]
    public void TheCharacterTablesThatModelsRelyOnAreUnchanged() =>
        XxHash3
            .HashToUInt64(Encoding.UTF8.GetBytes(Resources.ReadText("simplified.txt") + Resources.ReadText("radicals.txt")))
            .Should()
            .Be(13132491234010885730);

    [Fact]
    public void TheLookalikesThatFormat2ReliesOnAreUnchanged() =>
        XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(Resources.ReadText("lookalikes.txt"))).Should().Be(11412314999043651542);

    [Theory]
    [InlineData("ctb")]
    [InlineData("ud")]
    [InlineData("ud-hmm")]
    public void BuiltInModelsPassTheirChecksumsAndTheSizeLimit(string name)
    {
        byte[] bytes = Tagger.LoadBuiltIn(name).Bytes();
        bytes.Length.Should().BeLessThan(20_000_000);
        Tagger.Load(new MemoryStream(bytes)).Info.Credits.Should().Contain("CC BY-SA 4.0");
    }

    private static string PathOf(int version, string name) => Path.Combine(Folder, $"v{version}", name);

    // Processors differ in how they round the last bits.
    private static bool AgreeToRounding(string found, string stored) =>
        found.Split('\t') is [string text, string score]
        && stored.Split('\t') is [string storedText, string storedScore]
        && text == storedText
        && Math.Abs(double.Parse(score, null) - double.Parse(storedScore, null)) < 0.002;

    private static IEnumerable<string> Answers(Tagger tagger) =>
        [
            $"{tagger.Info.Algorithm} {tagger.Info.Tags.Joined()}\t{tagger.Evaluate(Sample.Parse(Texts[0].Replace(" ", "_NN ") + "_PU")).Known.Tokens}",
            .. Texts.Select(text => $"{tagger.Tag(text.Split(' ')).Joined()}\t{tagger.NBest(text.Split(' '), 5)[^1].Score:F4}"),
            .. Texts
                .Where(_ => tagger.Info.HasSegmenter)
                .Select(text => $"{tagger.TagText(text.Replace(" ", ""), new() { JointCandidates = 1 }).Joined()}\t0"),
        ];

    // Few enough tags for the code that keeps rows in registers.
    private static Tagger TrainWithFewTags() =>
        Tagger.Train(
            Sample.Sentences.Select(sentence => new Sentence(sentence.Words, sentence.Tags!.Select(tag => tag[..1]))),
            new() { Algorithm = Algorithm.Crf }
        );

    private static void Store(string kind)
    {
        string path = PathOf(ModelFile.Version, $"{kind}.model.gz");
        if (Environment.GetEnvironmentVariable("ZHTAG_STORE_MODELS") == "1" && !File.Exists(path))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var packed = new GZipStream(File.Create(path), CompressionLevel.SmallestSize);
            Tagger tagger = kind == FewTags ? TrainWithFewTags() : Sample.Model(kind);
            tagger.Save(packed);
            File.WriteAllLines(PathOf(ModelFile.Version, $"{kind}.txt"), Answers(tagger));
        }
    }
}
