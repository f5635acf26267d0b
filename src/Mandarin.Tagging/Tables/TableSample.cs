using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora;

namespace Mandarin.Tagging.Tables;

/// <summary>The first rows of a file, cut at the delimiter that makes them most like a table.</summary>
internal sealed class TableSample
{
    private static readonly string[] UsualHeadings =
        "id text content review comment message body title label name date 编号 序号 文本 内容 正文 评论 标题 标签 日期".Split(' ');

    private TableSample(char delimiter, List<Line> lines)
    {
        Delimiter = delimiter;
        var scanner = new CellScanner(delimiter);
        for (int i = 0; i < lines.Count; i++)
        {
            long line = lines[i].Where.Line;
            bool isWhole = scanner.Begin(lines[i].Text);
            int first = i;
            while (!isWhole && ++i < lines.Count)
            {
                isWhole = scanner.Continue("\n", lines[i].Text);
            }

            // After a stray quote, the next lines are rows after all.
            if (!isWhole || scanner.IsSuspect)
            {
                i = first;
                scanner.Begin(lines[i].Text, hasQuotes: false);
            }

            if ((isWhole || Rows.Count > 0 || delimiter == '\t') && scanner.Values() is string[] cells && cells.Any(cell => cell != ""))
            {
                Rows.Add((cells, line));
            }
        }

        Width = Rows.Count == 0 ? 0 : Rows.CountBy(row => row.Cells.Length).MaxBy(width => (width.Value, width.Key)).Key;
        Regularity = Width < 2 ? 0 : Rows.Average(row => row.Cells.Length == Width ? 1.0 : 0);

        // A title fills one cell, and Excel's "sep=;" line at most one.
        Top = Math.Max(0, Rows.FindIndex(row => Width < 2 || row.Cells.Count(cell => cell != "") > 1));
    }

    public char Delimiter { get; }

    /// <summary>The rows that are not empty, each with the line that it starts on.</summary>
    public List<(string[] Cells, long Line)> Rows { get; } = [];

    /// <summary>The commonest number of cells.</summary>
    public int Width { get; }

    /// <summary>The share of rows with that many; 0 if that is one.</summary>
    public double Regularity { get; }

    /// <summary>The index of the first row that is no title.</summary>
    public int Top { get; }

    /// <summary>Whether that row reads as names of columns: short, no number or sentence, and none of it met again below.</summary>
    public bool HasHeader =>
        Rows.Count > 0
        && Rows[Top]
            .Cells.Index()
            .All(cell =>
                cell.Item.Length <= 40
                && !IsNumber(cell.Item)
                && !cell.Item.AsSpan().ContainsAny("，。！")
                && (cell.Item == "" || !Rows.Skip(Top + 1).Any(row => row.Cells.ElementAtOrDefault(cell.Index) == cell.Item))
            );

    /// <summary>That row's cells; none in an empty file.</summary>
    public string[] TopCells => Rows.Count > 0 ? Rows[Top].Cells : [];

    /// <summary>Whether that row holds a usual name for a column.</summary>
    public bool HasKnownHeading => Headings.Find(TopCells, UsualHeadings) >= 0;

    /// <summary>Whether some column holds numbers in most of the rows below the top one.</summary>
    public bool HasNumbers =>
        Enumerable
            .Range(0, Width)
            .Any(column => 2 * Rows.Skip(Top + 1).Count(row => IsNumber(row.Cells.ElementAtOrDefault(column))) > Rows.Count - Top - 1);

    /// <summary>The readings with each delimiter, the likeliest first.</summary>
    public static List<TableSample> Of(List<Line> lines, string name)
    {
        string delimiters = name.Contains(".tsv", StringComparison.OrdinalIgnoreCase) ? "\t,;" : ",\t;";
        return
        [
            .. delimiters
                .Select(delimiter => new TableSample(delimiter, lines))
                .OrderByDescending(sample =>
                    (Math.Round(sample.Regularity, 1), sample.Regularity > 0 && sample.Delimiter == '\t', sample.Width)
                ),
        ];
    }

    /// <summary>How many cells of a row are not empty.</summary>
    public int Filled(int row) => Rows[row].Cells.Count(cell => cell != "");

    private static bool IsNumber(string? cell) =>
        cell is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..] && !cell.Any(unit => char.IsLetter(unit));
}
