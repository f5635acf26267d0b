using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>Chooses the reader for a file.</summary>
internal static class CorpusReader
{
    /// <summary>Streams a file's sentences. Empty lines of a line format, and lines that were skipped, come as empty sentences.</summary>
    public static IEnumerable<Sentence> Read(TextSource file, CorpusOptions options, TagUse tags)
    {
        using LineReader? lines = file.TryOpenLines(options.Encoding, options.Reject);
        if (lines is not null && tags == TagUse.Ignored && options.Format == CorpusFormat.Auto)
        {
            options = options with { Format = FormatDetector.DetectUntagged(lines.Peek(), acceptsPlainTagged: true) };
        }

        foreach (Sentence sentence in lines is null ? [] : Read(lines, options, tags))
        {
            yield return sentence;
        }
    }

    /// <summary>Reads a whole corpus, which must hold at least one sentence.</summary>
    public static List<Sentence> ReadAll(IReadOnlyList<TextSource> files, CorpusOptions options, TagUse tags)
    {
        List<Sentence> sentences = [.. files.SelectMany(file => Read(file, options, tags)).Where(sentence => sentence.Words.Count > 0)];
        return sentences.Count > 0
            ? sentences
            : throw new InputException(
                files.Count == 1 ? "the file is empty: it holds no sentences" : "no sentences in this file or the others",
                files.Count == 0 ? null : files[0].Name
            );
    }

    public static IEnumerable<Sentence> Read(LineReader lines, CorpusOptions options, TagUse tags)
    {
        // A declared line format needs no look ahead, which would stall a caller who waits for each answer.
        bool isSettled =
            options.Format is CorpusFormat.Jsonl
            || (options.Format is CorpusFormat.Tagged && options.Separator is not null && !lines.IsSeekable)
            || (options.Format is CorpusFormat.Conllu && tags == TagUse.Ignored);
        List<Line> peeked = isSettled ? [] : lines.Peek();
        bool hasMarkup = TreebankMarkup.IsPresent(peeked);
        List<Line> sample = FormatDetector.Content(peeked, hasMarkup);

        // A separator that the file plainly does not use was meant for the output.
        bool usesAnother = options.Separator is char given && TaggedReader.UsesAnother(sample, given);
        options = usesAnother ? options with { Separator = null } : options;
        CorpusFormat format = options.Format == CorpusFormat.Auto ? FormatDetector.Detect(sample, options.Separator) : options.Format;
        if (format == CorpusFormat.Words && tags == TagUse.Required && sample.Count > 0)
        {
            throw peeked.Find(line => line.Error is not null).Error
                ?? sample[0]
                    .Where.Error(
                        "no tags found: expected word_TAG tokens, columns, CSV, CoNLL-U or trees; if they are there, name the format with --from or --separator"
                    );
        }

        FormatReader reader = format switch
        {
            CorpusFormat.Words => new WordsReader(),
            CorpusFormat.Tagged => new TaggedReader(options.Separator ?? TaggedReader.DetectSeparator(sample).Separator),
            CorpusFormat.Columns or CorpusFormat.Csv => new ColumnsReader(
                ColumnLayout.Detect(sample, format) ?? ColumnLayout.Plain(format),
                sample
            ),
            CorpusFormat.Conllu => new ConlluReader(ConlluReader.ChooseColumn(sample, options.TagColumn), tags),
            CorpusFormat.Trees => new TreeReader(TreeReader.HasTreePerLine(sample), HeadRules.Load(options.HeadRulesPath)),
            _ => new JsonlReader(),
        };

        // Markup may begin late, where plain files and Treebank files were joined.
        bool mayHaveMarkup = hasMarkup || format is CorpusFormat.Tagged or CorpusFormat.Trees;
        IEnumerable<Sentence> sentences = reader.Read(mayHaveMarkup ? TreebankMarkup.Strip(lines.Lines()) : lines.Lines(), options);
        if (mayHaveMarkup)
        {
            sentences = sentences.Select(sentence =>
                TreebankEscapes.Resolve(sentence, isTreebank: hasMarkup || format == CorpusFormat.Trees)
            );
        }

        return tags == TagUse.Ignored ? sentences.Select(WithoutAnnotation) : sentences;
    }

    private static Sentence WithoutAnnotation(Sentence sentence) =>
        new(sentence.Words)
        {
            Where = sentence.Where,
            Format = sentence.Format,
            SourceLines = sentence.SourceLines,
        };
}
