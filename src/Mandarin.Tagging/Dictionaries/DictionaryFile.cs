using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Dictionaries;

/// <summary>Reads dictionaries as people write them. The layout is decided from the whole file.</summary>
internal static class DictionaryFile
{
    /// <summary>Adds a file's entries. With <paramref name="onSkipped"/>, a line that cannot be read is passed there and left out.</summary>
    public static void Read(TextSource file, DictionaryEntries entries, string? fallbackEncoding, Action<InputException>? onSkipped)
    {
        using LineReader reader = file.OpenWhole(fallbackEncoding, out int bytes);
        entries.Reserve(bytes / 12, bytes / 4);
        List<(int Place, Line Line)> unclear = [];
        int plain = 0;
        while (reader.TryRead(out ReadOnlySpan<char> text, out InputException? error))
        {
            if (error is not null)
            {
                (onSkipped ?? throw error)(error);
            }
            else if (TryAddPlain(text, entries))
            {
                plain++;
            }
            else if (!text.IsWhiteSpace() && !IsComment(text.Trim()))
            {
                unclear.Add((entries.AddPlace(), new Line(text.ToString(), reader.Where)));
            }
        }

        if (unclear.Count == 0)
        {
            return;
        }

        List<Line> lines = [.. unclear.Select(item => item.Line)];
        Func<Line, DictionaryEntry?> parse = DictionaryTable.Detect(lines, plain) is { } table
            ? table.Parse
            : new WordList(lines, plain, entries).Parse;
        foreach ((int place, Line line) in unclear)
        {
            try
            {
                if (parse(line) is { } entry)
                {
                    entries.Set(place, entry.Word, entry.Frequency, entry.Tag);
                }
            }
            catch (InputException error) when (onSkipped is not null)
            {
                onSkipped(error);
            }
        }
    }

    // A hashtag, #话题#, is a word.
    private static bool IsComment(ReadOnlySpan<char> text) =>
        text.TrimStart('"') is ['#', .. var rest] && !(rest.IndexOf('#') is int end and > 0 && !rest[..end].ContainsAny(' ', '\t'));

    // jieba's own form, "word frequency [tag]", means the same in any file, and most of a large dictionary has it.
    private static bool TryAddPlain(ReadOnlySpan<char> text, DictionaryEntries entries)
    {
        int end = 0;
        while (end < text.Length && (Characters.IsCommonHan(text[end]) || char.IsAsciiLetter(text[end])))
        {
            end++;
        }

        if (end == 0 || end == text.Length || text[end] != ' ')
        {
            return false;
        }

        (int next, long frequency) = (end + 1, 0);
        for (; next < Math.Min(text.Length, end + 16) && char.IsAsciiDigit(text[next]); next++)
        {
            frequency = (10 * frequency) + text[next] - '0';
        }

        // After a Latin word, the number may be part of a name: iPhone 15 Pro.
        ReadOnlySpan<char> tag = text[Math.Min(text.Length, next + 1)..];
        bool isPlain =
            next > end + 1 && !char.IsAscii(text[end - 1]) && (next == text.Length || (text[next] == ' ' && Fields.MayBeTag(tag)));
        if (isPlain)
        {
            entries.Add(text[..end], frequency, tag);
        }

        return isPlain;
    }
}
