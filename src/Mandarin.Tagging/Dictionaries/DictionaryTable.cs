using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Dictionaries;

/// <summary>A dictionary saved from a spreadsheet: which columns hold the word, the tag and the frequency (−1 if none does).</summary>
internal sealed record DictionaryTable(char Delimiter, int Word, int Tag, int Frequency, long HeaderLine = 0)
{
    private static readonly string[] WordNames = [.. Headings.Word, .. "keyword entry name phrase 词条 关键词 术语 名称 词组".Split(' ')];
    private static readonly string[] TagNames = [.. Headings.Tag, "nature"];
    private static readonly string[] FrequencyNames = "frequency freq count weight df 词频 频率 频次 频数 次数 权重".Split(' ');

    /// <summary>The layout of some lines, or null if they are no table. The file has <paramref name="others"/> more that are none.</summary>
    public static DictionaryTable? Detect(List<Line> lines, int others)
    {
        foreach (char delimiter in "\t,;，")
        {
            if (2 * lines.Count(line => line.Text.Contains(delimiter)) >= lines.Count + others)
            {
                List<(string[] Cells, Line Line)> rows = [.. lines.Select(line => (Cells.Split(line.Text, delimiter) ?? [], line))];
                if ((FromHeader(delimiter, rows) ?? FromContent(delimiter, [.. rows.Select(row => row.Cells)])) is { } table)
                {
                    return table;
                }
            }
        }

        return null;
    }

    /// <summary>Whether some cells are all names of a dictionary's columns, the word's among them.</summary>
    public static bool IsHeader(string[] cells) =>
        Headings.Find(cells, WordNames) >= 0
        && cells.All(cell => Headings.Find([cell], [.. WordNames, .. TagNames, .. FrequencyNames]) == 0);

    /// <summary>The row's entry; null for a title, the header or an empty row.</summary>
    public DictionaryEntry? Parse(Line line)
    {
        string[]? cells = line.Where.Line <= HeaderLine ? [] : Cells.Split(line.Text, Delimiter);
        if (cells is null or [])
        {
            return cells is null ? throw line.Where.Error("a quoted cell is not closed") : null;
        }

        string Cell(int column) => cells.ElementAtOrDefault(column)?.Trim() ?? "";

        (string word, string tag, string frequency) = (Cell(Word), Cell(Tag), Cell(Frequency));
        if (HeaderLine == 0 && Word == 0 && cells.Length <= 3)
        {
            // With no header, rows may give a frequency and a tag in either order, or only one of them.
            string[] rest = [.. cells[1..].Where(cell => cell.Length > 0)];
            frequency = rest.FirstOrDefault(cell => Fields.Frequency(cell) is not null) ?? (Fields.MayBeTag(frequency) ? "" : frequency);
            tag = rest.FirstOrDefault(cell => Fields.MayBeTag(cell)) ?? (tag == frequency ? "" : tag);
            if (rest.Length > 0 && tag + frequency == "")
            {
                throw line.Where.Error($"{Location.Quote(rest[0])} is neither a frequency nor a tag; give one word a row, or add a header");
            }
        }

        return word.Length == 0 ? throw line.Where.Error($"the row has no word in column {Word + 1}")
            : tag.Any(char.IsWhiteSpace) ? throw line.Where.Error($"the tag {Location.Quote(tag)} holds a space")
            : new DictionaryEntry(
                word,
                frequency.Length == 0
                    ? 1
                    : Fields.Frequency(frequency)
                        ?? throw line.Where.Error($"the frequency {Location.Quote(frequency)} is not a number from 0"),
                tag.Length > 0 ? tag : null
            );
    }

    private static DictionaryTable? FromHeader(char delimiter, List<(string[] Cells, Line Line)> rows)
    {
        // Only titles may stand above it, and a row of data may well hold the word "name".
        foreach ((string[] cells, Line line) in rows.Where(row => row.Cells.Count(cell => cell.Length > 0) > 1).Take(1))
        {
            (int word, int tag) = (Headings.Find(cells, WordNames), Headings.Find(cells, TagNames));
            int frequency = Headings.Find(cells, FrequencyNames);
            bool isData = cells.Any(cell => Fields.Frequency(cell) is not null || Fields.IsKnownTag(cell));
            if (!isData && Math.Max(word, Math.Max(tag, frequency)) >= 0 && line.Where.Line <= 20)
            {
                word = word >= 0 ? word : Enumerable.Range(0, cells.Length + 1).First(column => column != tag && column != frequency);
                return new DictionaryTable(delimiter, word, tag, frequency, line.Where.Line);
            }
        }

        return null;
    }

    private static DictionaryTable? FromContent(char delimiter, List<string[]> rows)
    {
        int[] columns = [.. Enumerable.Range(0, Math.Min(32, rows.Max(row => row.Length)))];
        List<string>[] values =
        [
            .. columns.Select(at => rows.Select(row => row.ElementAtOrDefault(at) ?? "").Where(cell => cell != "").ToList()),
        ];
        bool Mostly(int column, Func<string, bool> test) => 2 * values[column].Count(test) > values[column].Count;
        bool IsNumbers(int column) => Mostly(column, cell => Fields.Frequency(cell) is not null);

        // A tag in Chinese shows itself by recurring, or by ending as 名词 and 地名 do.
        bool IsTags(int column) =>
            Mostly(column, cell => Fields.MayBeTag(cell) || cell is [_, .., '词' or '名'])
            || (!IsNumbers(column) && values[column].Count > 0 && 2 * values[column].Distinct().Count() <= values[column].Count);

        int word = columns.FirstOrDefault(column => values[column].Count > 0 && !IsNumbers(column));
        int[] later = [.. columns.Where(column => column > word)];
        int frequency = later.FirstOrDefault(
            column => 2 * values[column].Count(cell => Fields.Frequency(cell) is not null) >= Math.Max(1, values[column].Count),
            -1
        );
        var table = new DictionaryTable(delimiter, word, later.FirstOrDefault(IsTags, -1), frequency);

        // A saying may hold a Chinese comma.
        return delimiter == '，' && table is { Tag: < 0, Frequency: < 0 } ? null : table;
    }
}
