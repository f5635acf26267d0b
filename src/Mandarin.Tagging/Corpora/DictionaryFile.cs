using System.Globalization;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora;

/// <summary>A word of a dictionary. The frequency is 1 where none is given.</summary>
internal readonly record struct DictionaryEntry(string Word, double Frequency, string? Tag);

/// <summary>Reads dictionaries as jieba writes them: a word a line, with an optional frequency and an optional tag.</summary>
internal static class DictionaryFile
{
    public static List<DictionaryEntry> Read(InputFile file, string? fallbackEncoding = null) =>
        [.. file.ReadFilledLines(fallbackEncoding).Select(Parse)];

    private static DictionaryEntry Parse(Line line)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        string[] fields = line.Text.Contains('\t') ? line.Text.Split('\t', Tidy) : line.Text.Split(default(char[]), Tidy);
        return fields switch
        {
            [string word] => new(word, 1, null),
            [string word, string second] when Frequency(second) is double frequency => new(word, frequency, null),
            [string word, string tag] when IsTag(tag) => new(word, 1, tag),
            [string word, string second, string tag] when Frequency(second) is double frequency && IsTag(tag) => new(word, frequency, tag),

            // HanLP puts the tag first.
            [string word, string tag, string third] when Frequency(third) is double frequency && IsTag(tag) && line.Text.Contains('\t') =>
                new(word, frequency, tag),
            _ => throw line.Where.Error(
                $"bad dictionary entry {Location.Quote(line.Text)}: expected 'word [frequency] [tag]', with tabs between them if the word holds a space"
            ),
        };
    }

    private static double? Frequency(string text) =>
        double.TryParse(text, NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
        && value >= 0
            ? value
            : null;

    private static bool IsTag(string text) => !text.Any(char.IsWhiteSpace) && !(text.TrimStart('-', '+') is [>= '0' and <= '9', ..]);
}
