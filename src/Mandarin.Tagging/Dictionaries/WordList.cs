using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Dictionaries;

/// <summary>
/// A dictionary with a word a line, and any frequency and tag after it. A word may hold spaces, so whether the end of a
/// line is a field or the end of the word is judged by what the rest of the file does.
/// </summary>
internal sealed class WordList
{
    private readonly DictionaryEntries _entries;
    private readonly HashSet<string> _tags = [];
    private readonly bool _hasFrequencies;
    private readonly char? _separator;
    private readonly long _headerLine;

    /// <summary>Learns from the lines; the file has <paramref name="plain"/> more, with frequencies, that are in <paramref name="entries"/>.</summary>
    public WordList(List<Line> lines, int plain, DictionaryEntries entries)
    {
        _entries = entries;
        List<string[]> rows = [.. lines.Select(line => Tokens(line.Text))];
        _headerLine =
            DictionaryTable.IsHeader(rows[0]) && (rows[0].Length > 1 || rows[0][0] is "word" or "Word" or "词语" or "词条")
                ? lines[0].Where.Line
                : 0;
        _hasFrequencies =
            plain > 0
            || rows.Any(row => row is [string word, .., string last] && Fields.Frequency(last) is not null && !char.IsAscii(word[^1]))
            || rows.All(row => row.Skip(1).Any(token => Fields.Frequency(token) is not null));
        bool mostHaveFields = 2 * (plain + rows.Count(row => row.Length > 1)) > plain + rows.Count;
        foreach (string[] row in rows.Where(row => row.Length > 1))
        {
            // After Chinese, a code in one letter case is a tag. In a list of bare words, capitals end a word: 卡拉 OK.
            string field = row.Length > 2 && Fields.Frequency(row[^1]) is not null ? row[^2] : row[^1];
            bool followsChinese =
                row.TakeWhile(token => token != field).LastOrDefault(token => Fields.Frequency(token) is null) is [.., > '\x7F'];
            bool endsTheWord = row.Length == 2 && field.Any(char.IsUpper) && (!mostHaveFields || field.Skip(1).Any(char.IsLower));
            if (followsChinese && Fields.MayBeTag(field) && !endsTheWord)
            {
                _tags.Add(field);
            }
        }

        _tags.UnionWith(
            rows.Where(row => row is [_, .., [> '\x7F', ..]])
                .CountBy(row => row[^1])
                .Where(last => last.Key is [_, .., '词' or '名'] || (last.Value > 1 && rows.All(row => row.Length > 1)))
                .Select(last => last.Key)
        );
        _separator = "/_"
            .Cast<char?>()
            .FirstOrDefault(mark => 2 * rows.Count(row => SplitAt(row[0], mark, isSure: false) > 0) >= rows.Count + plain);
    }

    /// <summary>The line's entry; null for a header.</summary>
    public DictionaryEntry? Parse(Line line)
    {
        if (line.Where.Line == _headerLine)
        {
            return null;
        }

        string[] tokens = Tokens(line.Text);
        (int length, double? frequency, string? tag) = Peel(tokens);
        string word = string.Join(' ', tokens[..length]);
        if (
            !line.Text.Contains('\t')
            && tokens[..length].Zip(tokens[1..length]).Any(pair => !HasLetter(pair.First) && !HasLetter(pair.Second))
        )
        {
            throw line.Where.Error(
                $"bad dictionary entry {Location.Quote(line.Text)}: expected 'word [frequency] [tag]', with tabs between them if the word holds a space"
            );
        }

        int split = tag is not null ? -1 : Math.Max(SplitAt(word, '/', _separator == '/'), SplitAt(word, '_', _separator == '_'));
        return split > 0 && (word[split] == _separator || Fields.IsKnownTag(word[(split + 1)..]) && !char.IsAscii(word[split - 1]))
            ? new DictionaryEntry(word[..split], frequency ?? 1, word[(split + 1)..])
            : new DictionaryEntry(word is ['"', _, .., '"'] ? word[1..^1].Replace("\"\"", "\"") : word, frequency ?? 1, tag);
    }

    private static bool HasLetter(string token) => token.Any(unit => char.IsUpper(unit) || char.IsLower(unit));

    // A comment may follow an entry.
    private static string[] Tokens(string text) =>
        [
            .. (text.Trim().Contains('\t') ? text.Split('\t', StringSplitOptions.TrimEntries) : AsRow(text) ?? text.Split(default(char[])))
                .Where(token => token.Length > 0)
                .TakeWhile((token, index) => index == 0 || token[0] != '#'),
        ];

    // The cells of a spreadsheet's row that was pasted into the list, or null.
    private static string[]? AsRow(string text) =>
        text.Split([',', '，', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            is [[.., > '\x7F'], _, ..] cells
        && cells[1..].All(cell => Fields.IsKnownTag(cell) || Fields.Frequency(cell) is not null)
            ? cells
            : null;

    // Where word/tag divides, or −1. Even in a file of such entries, TCP/IP is one word.
    private int SplitAt(string token, char? mark, bool isSure) =>
        token.LastIndexOf(mark ?? ' ') is int split and > 0
        && token[(split + 1)..] is string tag
        && Fields.MayBeTag(tag)
        && (Fields.IsKnownTag(tag) || !char.IsAscii(token[split - 1]) || (isSure && _entries.HasTag(tag)))
            ? split
            : -1;

    // How many tokens are the word's, and the fields that the others give.
    private (int Length, double? Frequency, string? Tag) Peel(string[] tokens)
    {
        double? Number(int index) => index > 0 ? Fields.Frequency(tokens[index]) : null;

        // A lone capital after a Latin word is part of a name, as in iPhone X.
        bool IsTag(int index) =>
            index > 0
            && tokens[index] is string token
            && (_tags.Contains(token) || _entries.HasTag(token) || (Fields.IsKnownTag(token) && token is not [>= 'A' and <= 'Z']));

        int last = tokens.Length - 1;
        if (Number(last) is not double frequency)
        {
            return !IsTag(last) ? (last + 1, null, null)
                : Number(last - 1) is double before ? (last - 1, before, tokens[last])
                : (last, null, tokens[last]);
        }

        // HanLP lists any number of tags, each with its count, commonest first.
        int first = last + 1;
        for (; Number(first - 1) is double count && IsTag(first - 2); first -= 2)
        {
            frequency += first <= last ? count : 0;
        }

        return first <= last ? (first, frequency, tokens[first])
            : _hasFrequencies || frequency == 0 || !char.IsAscii(tokens[last - 1][^1]) ? (last, frequency, null)
            : (last + 1, null, null);
    }
}
