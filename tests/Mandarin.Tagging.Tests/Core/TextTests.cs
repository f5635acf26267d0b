using System.Text;
using System.Text.Unicode;
using CsCheck;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tests.Core;

/// <summary>The vector code that decodes, splits and writes words, against the base library.</summary>
public class TextTests
{
    [Fact]
    public void DecodingAgreesWithTheRuntimeOnEveryCharacter()
    {
        string text = string.Concat(
            Enumerable
                .Range(0, 0x10000)
                .Where(point => point is < 0x80 or (>= 0x800 and < 0xD800) or >= 0xE000)
                .Select(point => (char)point)
        );
        Decode(Encoding.UTF8.GetBytes(text), beyond: 0).Should().Be(text);
    }

    [Fact]
    public void DecodingAcceptsExactlyTheSoundTextOfOneAndThreeBytes()
    {
        Gen<byte[]> sound = Gen.OneOf("他", "。", " ", "a", "\u0800", "\uFFFF").Select(Encoding.UTF8.GetBytes);
        Gen<byte[]> odd = Gen.OneOf<byte[]>(
            [0xE4],
            [0xE4, 0xBB],
            [0x96],
            [0xFF],
            [0xE0, 0x9F, 0xBF],
            [0xED, 0xA0, 0x80],
            [.. "·"u8],
            [.. "𠮷"u8]
        );
        foreach (byte[][] parts in Gen.Frequency((20, sound), (1, odd)).Array[0, 30].Cases(5000))
        {
            byte[] bytes = [.. parts.SelectMany(part => part)];
            bool suits = Utf8.IsValid(bytes) && !bytes.Any(lead => lead is (>= 0xC0 and < 0xE0) or >= 0xF0);
            foreach (byte beyond in new byte[] { 0, 0x80, 0xE4 })
            {
                Decode(bytes, beyond).Should().Be(suits ? Encoding.UTF8.GetString(bytes) : null);
            }
        }
    }

    [Fact]
    public void DecodingRefusesBuffersWithoutSlack()
    {
        ChineseUtf8.TryDecode(new byte[ChineseUtf8.Slack], 1, new char[100], out _).Should().BeFalse();
        ChineseUtf8.TryDecode(new byte[100], 1, new char[ChineseUtf8.Slack], out _).Should().BeFalse();
    }

    [Fact]
    public void SplittingAgreesWithStringSplit()
    {
        var buffer = new WordBuffer();
        IEnumerable<string> edges = Enumerable
            .Range(0, 200)
            .SelectMany(length => new[] { new string('他', length), new string('他', length) + " ", new string(' ', length) + "a" });
        foreach (string line in Generate.Line.Array[1, 9].Cases(500).Select(parts => string.Concat(parts)).Concat(edges))
        {
            buffer.Split(line).ToStrings().Should().Equal(line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
        }
    }

    [Fact]
    public void WordsAreWrittenAsUtf8WithTheirEndings()
    {
        string[] endings = [" ", "_NOUN ", "_十五个字节.", "_a-tag-of-more-than-sixteen-bytes "];
        TokenEncoder.Ending[] encoded = [.. endings.Select(ending => new TokenEncoder.Ending(Encoding.UTF8.GetBytes(ending)))];
        Gen<string> han = Gen.OneOf("他", "\u0800", "\uD7FF", "\uE000", "\uFFFF").Array[1, 5].Select(parts => string.Concat(parts));
        string[][] lines =
        [
            .. Gen.Frequency((5, han), (1, Generate.Word), (1, Gen.Const("\u07FF"))).Array[0, 40].Cases(300),
            [.. Enumerable.Repeat("他们", 1000)],
        ];
        foreach (string[] words in lines)
        {
            int[] numbers = [.. words.Select((_, i) => words.Length > 40 ? 1 : i % endings.Length)];
            using var output = new Utf8Buffer();
            output.AppendWords(Words.From(words), numbers, encoded);
            output
                .Written.ToArray()
                .Should()
                .Equal(Encoding.UTF8.GetBytes(string.Concat(words.Select((word, i) => word + endings[numbers[i]]))));
        }
    }

    private static string? Decode(byte[] bytes, byte beyond)
    {
        char[] chars = new char[bytes.Length + ChineseUtf8.Slack];
        byte[] padded = [.. bytes, .. Enumerable.Repeat(beyond, ChineseUtf8.Slack)];
        return ChineseUtf8.TryDecode(padded, bytes.Length, chars, out int count) ? new string(chars, 0, count) : null;
    }
}
