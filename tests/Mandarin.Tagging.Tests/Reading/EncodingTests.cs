using System.IO.Compression;
using System.Text;
using CsCheck;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tests.Reading;

public class EncodingTests
{
    public static TheoryData<string> WordFiles => [.. Directory.GetFiles(Sample.Input("words")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(WordFiles))]
    public void EverySavingOfATextIsTaggedAlike(string name)
    {
        string expected = Zhtag.Run("tag", Sample.Input("words", "expected.txt")).Text;
        byte[] bytes = File.ReadAllBytes(Sample.Input("words", name));

        expected.Should().MatchRegex("^我們_PRON [^\n]*\n\n這_[^\n]*\n$");
        Zhtag.Run("tag", Sample.Input("words", name)).Text.Should().Be(expected);
        Zhtag.Pipe(bytes, "tag").Text.Should().Be(expected);
        Zhtag.Pipe(Gzip(bytes), "tag").Text.Should().Be(expected);
        Zhtag.Pipe(new Trickle(bytes), "tag").Text.Should().Be(expected);
    }

    [Theory]
    [InlineData("gb18030")]
    [InlineData("big5")]
    [InlineData("utf-16le")]
    [InlineData("utf-16be")]
    public void SingleSentencesAreNeverMisread(string name)
    {
        Encoding encoding = EncodingDetector.Find(name)!;
        string pairs = Resources.ReadCharacters("simplified.txt");
        bool Fits(char unit) => Record.Exception(() => encoding.GetBytes([unit])) is null;
        string InScript(string text) =>
            string.Concat(
                text.Select(unit =>
                    Fits(unit) ? unit : pairs.Chunk(2).Where(pair => pair[1] == unit).Select(pair => pair[0]).FirstOrDefault(Fits, '?')
                )
            );

        foreach (
            string line in Sample
                .Sentences.SelectMany(sentence => new[] { sentence.Words.Joined(), string.Concat(sentence.Words) })
                .Select(InScript)
        )
        {
            Zhtag.Pipe(encoding.GetBytes(line + "\n"), "convert", "--from", "words", "--to", "words").Text.Should().Be(line + "\n");
        }
    }

    [Fact]
    public void AnUnclearEncodingNamesTheOptionThatSettlesIt()
    {
        byte[] bytes = [0xB0, 0xAA, (byte)'\n'];
        Zhtag.Pipe([0xE0, 0xA4, 0x20, 0xF1, 0xC2, (byte)'\n'], "tag").ShouldFail(1, "*:1: *--encoding*");
        Zhtag.Pipe(Encoding.Latin1.GetBytes("ok\ncafé au lait\n"), "tag").ShouldFail(1, "*:2: *--encoding*");
        Zhtag.Pipe(bytes, "tag", "--encoding", "big5").Text.Should().StartWith("高_");
        Zhtag.Pipe(bytes, "tag", "--encoding", "GBK").Text.Should().StartWith("蔼_");
    }

    [Fact]
    public void ACutCharacterIsAnErrorEvenWithNoSoundOneNearby()
    {
        foreach (char character in Resources.ReadCharacters("commonest.txt").DistinctBy(character => character >> 6))
        {
            byte[] cut = Encoding.UTF8.GetBytes([character])[..2];
            Zhtag
                .Pipe([.. "Hello "u8, .. cut, (byte)'\n'], "convert", "--from", "words", "--to", "words")
                .ShouldFail(1, "*:1: *--encoding*");
        }
    }

    [Fact]
    public void TheChoiceWaitsForTheFirstLineThatNeedsIt() =>
        Zhtag
            .Pipe(EncodingDetector.Find("gbk")!.GetBytes(string.Concat(Enumerable.Repeat("plain text\n", 20_000)) + "我们 来 了\n"), "tag")
            .Lines[^1]
            .Should()
            .StartWith("我们_");

    [Fact]
    public void ADamagedLineIsAnErrorOrKeepsItsPlace()
    {
        byte[] bytes = [.. "他 来 了\n"u8, 0xE4, 0xBB, .. " 好\n我们 走\n"u8];
        Outcome stopped = Zhtag.Pipe(bytes, "tag"),
            skipped = Zhtag.Pipe(bytes, "tag", "--on-error", "skip");

        stopped.ShouldFail(1, "*:2: invalid UTF-8*");
        stopped.Output.Should().Be(skipped.Lines[0] + "\n");
        skipped.Lines.Select(line => line.Length > 0).Should().Equal(true, false, true);
    }

    [Fact]
    public void CutGzipIsAnError()
    {
        byte[] bytes = Gzip(Encoding.UTF8.GetBytes(string.Join('\n', Sample.Sentences)));
        Corpus.Read(new MemoryStream([.. bytes])).Should().HaveSameCount(Sample.Sentences);
        Corpus.Read(new MemoryStream([.. bytes, .. bytes])).Count.Should().Be((2 * Sample.Sentences.Count) - 1);
        Corpus.Read(new MemoryStream([.. bytes, .. new byte[512]])).Should().HaveSameCount(Sample.Sentences);
        foreach (
            int length in Enumerable
                .Range(2, bytes.Length - 2)
                .Where(length => length < 30 || length % 13 == 0 || length > bytes.Length - 30)
        )
        {
            FluentActions
                .Invoking(() => Corpus.Read(new MemoryStream(bytes[..length]), new() { OnSkipped = _ => { } }))
                .Should()
                .Throw<InputException>()
                .WithMessage("*gzip*");
        }
    }

    [Fact]
    public void ArbitraryTextComesBackLineForLine()
    {
        foreach (string[] lines in Generate.Line.Array[1, 8].Cases(400))
        {
            Zhtag
                .Pipe(string.Concat(lines.Select(line => line + "\n")), "tag", "--to", "words", "--encoding", "utf-8")
                .Lines.Should()
                .Equal(lines.Select(line => line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries).Joined()));
        }
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>A pipe whose writer sends a byte at a time.</summary>
    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) => base.Read(buffer[..1]);
    }
}
