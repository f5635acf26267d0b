using System.Globalization;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>CoNLL-U and CoNLL-X. Comments, ranges and empty nodes stay in the source lines and are no words.</summary>
internal sealed class ConlluReader(TagColumn column, TagUse tagUse) : FormatReader
{
    private const int Columns = 10;

    public static int IndexOf(TagColumn column) => column == TagColumn.Upos ? 3 : 4;

    /// <summary>Whether the line is a word's row, as opposed to a comment, a range or an empty node.</summary>
    public static bool IsWordRow(string line) => line.IndexOf('\t') is int tab and > 0 && IsNumber(line.AsSpan(0, tab).Trim());

    public static bool Resembles(List<Line> sample)
    {
        List<string> rows = [.. sample.Select(line => line.Text).Where(text => !IsComment(text))];
        return rows.Count == 0
            ? sample.Any(line => line.Text.StartsWith("# sent_id", StringComparison.Ordinal))
            : rows[0].AsSpan().TrimStart() is ['1' or '0', '\t' or '-' or '.', ..]
                && 2 * rows.Count(row => IsWordRow(row) && row.AsSpan().Count('\t') >= 7 && row.Contains("\t_", StringComparison.Ordinal))
                    >= rows.Count;
    }

    public static TagColumn ChooseColumn(List<Line> sample, TagColumn wanted)
    {
        List<string[]> rows =
        [
            .. sample.Where(line => IsWordRow(line.Text)).Select(line => line.Text.Split('\t')).Where(row => row.Length >= Columns),
        ];
        return rows.Count > 0 && rows.All(row => row[3] == "_") && rows.Any(row => row[4] != "_") ? TagColumn.Xpos : wanted;
    }

    protected override LineRole RoleOf(Line line) => line.IsBlank ? LineRole.Gap : LineRole.Middle;

    protected override IReadOnlyList<Sentence> Parse(List<Line> lines)
    {
        List<(string[] Cells, Location Where)> rows = [];
        foreach (Line line in lines.Where(line => !IsComment(line.Text)))
        {
            string[] cells = line.Text.Split('\t');
            if (cells.Length < Columns || cells.Skip(Columns).Any(cell => !string.IsNullOrWhiteSpace(cell)))
            {
                throw line.Where.Error($"a CoNLL-U row needs {Columns} tab-separated columns, and this has {cells.Length}");
            }

            string id = cells[0].Trim();
            if (id.Split('-', '.') is [string from, string to] && IsNumber(from) && IsNumber(to))
            {
                continue;
            }

            if (!int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out int number) || number != rows.Count + 1)
            {
                throw line.Where.Error(
                    $"expected word number {rows.Count + 1} but found {Location.Quote(id)}; is a row or a blank line missing?"
                );
            }

            rows.Add(cells[1].Length > 0 ? (cells, line.Where) : throw line.Where.Error("the FORM column is empty"));
        }

        bool hasTree = tagUse != TagUse.Ignored && rows.Any(row => row.Cells[6] != "_");
        bool hasSpacing = rows.Any(row => row.Cells[9].Contains("SpaceAfter=No", StringComparison.Ordinal));
        string[] words = [.. rows.Select(row => Share(row.Cells[1]))];

        // A malformed head matters only to the parser, which reports it.
        return
        [
            new Sentence(
                words,
                ReadTags(rows),
                hasTree ? rows.Select(row => int.TryParse(row.Cells[6], CultureInfo.InvariantCulture, out int head) ? head : -1) : null,
                hasTree ? rows.Select(row => Share(row.Cells[7])) : null
            )
            {
                Where = rows.Count > 0 ? rows[0].Where : lines[0].Where,
                Format = CorpusFormat.Conllu,
                TagColumn = column,
                SourceLines = [.. lines.Select(line => line.Text)],
                SpaceAfter = SpacingOfText(lines, words)
                    ?? (hasSpacing ? [.. rows.Select(row => !row.Cells[9].Contains("SpaceAfter=No", StringComparison.Ordinal))] : null),
            },
        ];
    }

    private static bool IsComment(string line) => line.AsSpan().TrimStart(" \"").StartsWith('#');

    private static bool IsNumber(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    // The spacing shown by a "# text =" comment, if it spells the words.
    private static bool[]? SpacingOfText(List<Line> lines, string[] words)
    {
        const string Prefix = "# text =";
        ReadOnlySpan<char> text = lines.Find(line => line.Text.StartsWith(Prefix, StringComparison.Ordinal)).Text is string comment
            ? comment.AsSpan(Prefix.Length).Trim()
            : default;
        bool[] spaces = new bool[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            if (!text.StartsWith(words[i]))
            {
                return null;
            }

            text = text[words[i].Length..];
            spaces[i] = text is [char next, ..] && char.IsWhiteSpace(next);
            text = text.TrimStart();
        }

        return spaces;
    }

    private string[]? ReadTags(List<(string[] Cells, Location Where)> rows)
    {
        if (tagUse == TagUse.Ignored)
        {
            return null;
        }

        string[] tags = [.. rows.Select(row => Share(row.Cells[IndexOf(column)].AsSpan().Trim()))];
        int missing = Array.FindIndex(tags, tag => tag is "" or "_");
        return missing < 0 ? tags
            : tagUse == TagUse.Optional && tags.All(tag => tag is "" or "_") ? null
            : throw rows[missing]
                .Where.Error(
                    $"the word {Location.Quote(rows[missing].Cells[1])} has no {column.ToString().ToUpperInvariant()} tag; --tags chooses the column"
                );
    }
}
