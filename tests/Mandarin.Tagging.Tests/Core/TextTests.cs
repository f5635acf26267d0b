using System.Text;
using CsCheck;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tests.Core;

/// <summary>The vector code that splits and writes words, against the base library.</summary>
public class TextTests
{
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
}
