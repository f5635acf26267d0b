using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>A word and its tag a row. A sentence ends at a blank row or where the sentence column changes.</summary>
internal sealed class ColumnsReader(ColumnLayout layout, List<Line> sample) : FormatReader
{
    private readonly bool _holdsCharacters = CharacterLabels.AreIn([
        .. sample
            .Where(line => line.Where.Line > layout.HeaderLine)
            .Select(line => Cells.Split(line.Text, layout.Delimiter))
            .Where(cells => cells?.Length > Math.Max(layout.Word, layout.Tag))
            .Select(cells => (cells![layout.Word], cells[layout.Tag])),
    ]);
    private string? _sentence;

    protected override LineRole RoleOf(Line line)
    {
        string[]? cells = Cells.Split(line.Text, layout.Delimiter);
        if (line.Where.Line <= layout.HeaderLine || cells is [] or [ColumnLayout.DocumentStart, ..])
        {
            return cells is [] && layout.Sentence >= 0 ? LineRole.Filler : LineRole.Gap;
        }

        if (
            layout.HeaderLine > 0
            && layout.Sentence >= 0
            && cells?.Length == layout.Width
            && !cells[layout.Sentence].Any(char.IsAsciiDigit)
            && ColumnLayout.IsHeader(cells[layout.Word], cells[layout.Tag])
        )
        {
            return LineRole.Gap;
        }

        // An empty cell continues the sentence, as merged cells are saved.
        string? sentence = cells?.ElementAtOrDefault(layout.Sentence) is { Length: > 0 } named
            ? string.Concat(named.Select(unit => (char)Characters.Fold(unit)))
            : _sentence;
        bool changed = sentence != _sentence;
        _sentence = sentence;
        return changed ? LineRole.First : LineRole.Middle;
    }

    protected override IReadOnlyList<Sentence> Parse(List<Line> lines)
    {
        string[] words = new string[lines.Count];
        string[] tags = new string[lines.Count];
        for (int i = 0; i < lines.Count; i++)
        {
            Location where = lines[i].Where;
            string[] cells = Cells.Split(lines[i].Text, layout.Delimiter)
                ?? throw where.Error("a quoted cell is not closed; write a lone quote as \"\"\"\"");
            if (cells.Length > layout.Width)
            {
                throw where.Error($"the row has {cells.Length} cells where the others have {layout.Width}");
            }

            words[i] = cells.ElementAtOrDefault(layout.Word) is { Length: > 0 } word
                ? Share(word)
                : throw where.Error($"the row has no word in column {layout.Word + 1}");
            tags[i] = cells.ElementAtOrDefault(layout.Tag)?.Trim() is { Length: > 0 } tag
                ? Share(tag)
                : throw where.Error($"the word {Location.Quote(words[i])} has no tag in column {layout.Tag + 1}");
        }

        (IEnumerable<string> found, IEnumerable<string>? labels) = _holdsCharacters
            ? CharacterLabels.Join(words, tags, lines)
            : (words, tags);
        return [new Sentence(found, labels) { Where = lines[0].Where, Format = layout.Format }];
    }
}
