using System.Text;
using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>Which columns of a table hold the word, the tag and the sentence (−1 if none does).</summary>
/// <param name="Delimiter">A space stands for any run of white space.</param>
/// <param name="Word">The word's column.</param>
/// <param name="Tag">The tag's column.</param>
/// <param name="Sentence">The column whose change ends a sentence.</param>
/// <param name="Width">The most cells that a row may have.</param>
/// <param name="HeaderLine">The last line of the title and header, or 0.</param>
internal sealed record ColumnLayout(char Delimiter, int Word, int Tag, int Sentence, int Width, long HeaderLine = 0)
{
    /// <summary>The first cell of the rows between CoNLL-2003's documents.</summary>
    public const string DocumentStart = "-DOCSTART-";

    public CorpusFormat Format => Delimiter is ',' or ';' ? CorpusFormat.Csv : CorpusFormat.Columns;

    public static ColumnLayout Plain(CorpusFormat format) => new(format == CorpusFormat.Csv ? ',' : '\t', 0, 1, -1, 2);

    /// <summary>Finds the layout, or null if the lines are no table. A declared format lowers the bar.</summary>
    public static ColumnLayout? Detect(List<Line> sample, CorpusFormat declared)
    {
        List<(char Delimiter, List<Row> Rows)> readings = [.. "\t,; ".Select(delimiter => (delimiter, RowsOf(sample, delimiter)))];
        return readings.Select(reading => FromHeader(reading.Delimiter, reading.Rows)).FirstOrDefault(layout => layout is not null)
            ?? readings
                .Select(reading => FromContent(reading.Delimiter, reading.Rows, declared != CorpusFormat.Auto))
                .FirstOrDefault(layout => layout is not null);
    }

    /// <summary>Whether a row names the word and tag columns, as it does again where files were joined.</summary>
    public static bool IsHeader(string word, string tag) =>
        word.Length < 12 && Headings.Find([tag], Headings.Tag) == 0 && Headings.Find([word], Headings.Word) == 0;

    private static List<Row> RowsOf(List<Line> sample, char delimiter) =>
        [
            .. sample
                .Where(line => line.Text.Length < 4096)
                .Select(line => new Row(Cells.Split(line.Text, delimiter) ?? [], line.Where.Line))
                .Where(row => row.Cells is not ([] or [DocumentStart, ..])),
        ];

    private static ColumnLayout? FromHeader(char delimiter, List<Row> rows)
    {
        foreach ((string[] cells, long line) in rows.Take(10))
        {
            if (
                Headings.Find(cells, Headings.Word) is int word and >= 0
                && Headings.Find(cells, Headings.Tag) is int tag and >= 0
                && (delimiter != ' ' || cells.Length <= 4)
            )
            {
                // An unnamed or oddly named column of repeating numbers still marks sentences.
                List<Row> body = [.. rows.Where(row => row.Line > line)];
                int sentence = Headings.Find(cells, Headings.Sentence) is int named and >= 0
                    ? named
                    : FindSentenceColumn(body, Math.Min(word, tag));
                bool hasData = rows.Any(row =>
                    row.Line < line
                    && row.Cells.Length == cells.Length
                    && IsTagLike(row.Cells[tag])
                    && body.Any(other => other.Cells.ElementAtOrDefault(tag) == row.Cells[tag])
                );
                return hasData ? null : new ColumnLayout(delimiter, word, tag, sentence, cells.Length, line);
            }
        }

        return null;
    }

    private static ColumnLayout? FromContent(char delimiter, List<Row> rows, bool isDeclared)
    {
        if (rows.Count == 0)
        {
            return null;
        }

        int width = rows.CountBy(row => row.Cells.Length).MaxBy(pair => (pair.Value, pair.Key)).Key;
        List<Row> regular = [.. rows.Where(row => row.Cells.Length == width)];
        if (width < 2 || regular.Count < 0.6 * rows.Count)
        {
            return null;
        }

        bool Mostly(int column, Func<string, bool> test) => regular.Count(row => test(row.Cells[column])) >= 0.7 * regular.Count;
        int word = 0;
        while (word < width - 2 && Mostly(word, cell => IsNumbering(cell) || cell.Length == 0))
        {
            word++;
        }

        // A header that names sentences and tags but no words must not be read as a word and its tag.
        if (
            Headings.Find([regular[0].Cells[word]], Headings.Sentence) == 0
            && Headings.Find([regular[0].Cells[word + 1]], Headings.Tag) == 0
        )
        {
            return null;
        }

        // Nothing else has a column of a few recurring Latin codes before a column of Chinese.
        if (
            width == 2
            && delimiter != ' '
            && Mostly(0, cell => IsTagLike(cell) && cell.All(char.IsAsciiLetter))
            && Mostly(1, cell => !Ascii.IsValid(cell))
            && regular.DistinctBy(row => row.Cells[0]).Count() < regular.DistinctBy(row => row.Cells[1]).Count()
        )
        {
            return new ColumnLayout(delimiter, Word: 1, Tag: 0, Sentence: -1, width);
        }

        // Tags may be written in Chinese too, when few of them recur.
        bool isTag =
            Mostly(word + 1, IsTagLike)
            || isDeclared
            || (
                delimiter != ' '
                && regular.Count >= 10
                && regular.DistinctBy(row => row.Cells[word + 1]).Count() * 2 <= regular.DistinctBy(row => row.Cells[word]).Count()
            );
        // CoNLL-2003 ends its rows with chunks and names.
        bool endsInChunks = Mostly(width - 1, cell => cell is "O" or ['B' or 'I' or 'E' or 'S' or 'M', '-', _, ..]);
        if (!isTag || (!isDeclared && delimiter == ' ' && width > word + 3 && !endsInChunks))
        {
            return null;
        }

        bool hasTitle =
            rows[0].Cells.Length == 1
                && rows.Count > 1
                && (rows[1].Line > rows[0].Line + 1 || rows[0].Cells[0].StartsWith("sep=", StringComparison.Ordinal))
            || rows[0].Cells[0] == "sep=";
        bool hasHeader = regular.Count > 2 && word > 0 && !IsNumbering(regular[0].Cells[0]);
        return new ColumnLayout(
            delimiter,
            word,
            word + 1,
            FindSentenceColumn(regular, word),
            width,
            hasHeader ? regular[0].Line
                : hasTitle ? rows[0].Line
                : 0
        );
    }

    // Of the numbering columns before the word, the last that repeats its values; a word's own number never does.
    private static int FindSentenceColumn(List<Row> rows, int before) =>
        Enumerable
            .Range(0, before)
            .LastOrDefault(
                column =>
                    rows.Select(row => row.Cells.ElementAtOrDefault(column) ?? "").ToList() is var values
                    && values.Skip(1).All(value => value.Length == 0 || IsNumbering(value))
                    && 2 * values.Zip(values.Skip(1)).Count(pair => pair.First == pair.Second || pair.Second.Length == 0)
                        >= values.Count - 1,
                -1
            );

    private static bool IsNumbering(string cell) => cell is [.., >= '0' and <= '9'] && Ascii.IsValid(cell);

    private static bool IsTagLike(string cell) =>
        cell.Length is > 0 and <= 16 && Ascii.IsValid(cell) && !cell.All(char.IsAsciiDigit) && !cell.Contains(' ');

    private readonly record struct Row(string[] Cells, long Line);
}
