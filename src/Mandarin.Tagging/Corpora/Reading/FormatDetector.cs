using System.Text;
using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>Tells a file's format from its first lines. It goes by the majority, so that one bad line is reported as such.</summary>
internal static class FormatDetector
{
    /// <summary>The lines that say something about the format: those that hold sound text besides markup.</summary>
    public static List<Line> Content(List<Line> peeked, bool hasMarkup) =>
        [.. (hasMarkup ? TreebankMarkup.Strip(peeked) : peeked).Where(line => !line.IsBlank && line.Error is null)];

    public static CorpusFormat Detect(List<Line> sample, char? separator)
    {
        if (sample.Count == 0)
        {
            return CorpusFormat.Tagged;
        }

        if (JsonlReader.Resembles(sample[0].Text))
        {
            return CorpusFormat.Jsonl;
        }

        if (ConlluReader.Resembles(sample))
        {
            return CorpusFormat.Conllu;
        }

        if (TreeReader.Resembles(sample))
        {
            return CorpusFormat.Trees;
        }

        ColumnLayout? layout = ColumnLayout.Detect(sample, CorpusFormat.Auto);
        double taggedShare = separator is char given ? TaggedReader.SplitShare(sample, given) : TaggedReader.DetectSeparator(sample).Share;
        return layout is not null && (layout.HeaderLine > 0 || taggedShare < 0.8) ? layout.Format
            : taggedShare >= 0.5 || (separator is not null && taggedShare > 0) ? CorpusFormat.Tagged
            : CorpusFormat.Words;
    }

    /// <summary>For text to be tagged: <see cref="CorpusFormat.Words"/> unless the lines are unmistakably something else.</summary>
    public static CorpusFormat DetectUntagged(List<Line> peeked, bool acceptsPlainTagged = false)
    {
        bool hasMarkup = TreebankMarkup.IsPresent(peeked);
        List<Line> sample = Content(peeked, hasMarkup);
        return sample.Count == 0 ? CorpusFormat.Words
            : ConlluReader.Resembles(sample) ? CorpusFormat.Conllu
            : JsonlReader.Resembles(sample[0].Text) ? CorpusFormat.Jsonl
            : sample[0].Text.AsSpan().TrimStart().StartsWith('(') && TreeReader.Resembles(sample) ? CorpusFormat.Trees
            : TaggedColumns(sample) is { } layout ? layout.Format
            : (hasMarkup || acceptsPlainTagged) && TaggedReader.DetectSeparator(sample).Share >= 0.8 ? CorpusFormat.Tagged
            : CorpusFormat.Words;
    }

    // Rows of a word and a tag, as opposed to short lines of words or a table of text: the tags must look the part.
    private static ColumnLayout? TaggedColumns(List<Line> sample)
    {
        if (
            2 * sample.Count(line => line.Text.Length < 200 && line.Text.AsSpan().ContainsAnyInRange('A', 'z')) <= sample.Count
            || ColumnLayout.Detect(sample, CorpusFormat.Auto) is not { } layout
        )
        {
            return null;
        }

        List<(string Word, string Tag)> rows =
        [
            .. sample
                .Where(line => line.Where.Line > layout.HeaderLine)
                .Select(line => Cells.Split(line.Text, layout.Delimiter) ?? [])
                .Select(cells => (cells.ElementAtOrDefault(layout.Word) ?? "", cells.ElementAtOrDefault(layout.Tag) ?? "")),
        ];
        bool isOwnCsv = layout is { HeaderLine: > 0, Sentence: >= 0 };
        bool hasKnownTags =
            rows.Count(row => TagGlossary.All.Any(known => known.Meanings.ContainsKey(row.Tag.Split('|')[0]))) >= 0.8 * rows.Count;
        bool hasCodes =
            layout.Delimiter == '\t'
            && rows.Count > 3
            && rows.All(row => row.Tag is [>= 'A' and <= 'z', ..])
            && rows.Any(row => !Ascii.IsValid(row.Word));
        return
            rows.Count > (layout.Delimiter == ' ' ? 2 : 0)
            && rows.Average(row => row.Word.Length) < 6
            && (isOwnCsv || hasKnownTags || hasCodes || CharacterLabels.AreIn(rows))
            ? layout
            : null;
    }
}
