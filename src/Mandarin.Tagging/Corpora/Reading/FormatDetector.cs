using Mandarin.Tagging.Text;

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
        return ConlluReader.Resembles(sample) ? CorpusFormat.Conllu
            : TreeReader.Resembles(sample) ? CorpusFormat.Trees
            : (hasMarkup || acceptsPlainTagged) && TaggedReader.DetectSeparator(sample).Share >= 0.8 ? CorpusFormat.Tagged
            : CorpusFormat.Words;
    }
}
