using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Corpora.Reading;

namespace Mandarin.Tagging;

/// <summary>A corpus divided into train, dev and test.</summary>
public sealed class CorpusSplit
{
    private CorpusSplit(IEnumerable<(SplitPart Part, Sentence Sentence)> sentences, string? source)
    {
        ILookup<SplitPart, Sentence> parts = sentences.ToLookup(item => item.Part, item => item.Sentence);
        (Train, Dev, Test) = ([.. parts[SplitPart.Train]], [.. parts[SplitPart.Dev]], [.. parts[SplitPart.Test]]);
        if (Train.Count == 0)
        {
            throw new InputException(
                "this scheme leaves nothing for training; blocks need at least 3 files, and --scheme ratios takes any number",
                source
            );
        }

        List<Sentence> all = [.. Train, .. Dev, .. Test];
        Separator = (all.DistinctBy(sentence => sentence.Separator).Count() == 1 ? all[0].Separator : null) ?? '_';
        Format =
            all.DistinctBy(sentence => sentence.Format).Count() == 1 ? all[0].Format
            : all.Any(sentence => sentence.Heads is not null || sentence.Words.Any(word => word.Any(char.IsWhiteSpace)))
                ? CorpusFormat.Conllu
            : CorpusFormat.Tagged;
    }

    /// <summary>The sentences to train on.</summary>
    public IReadOnlyList<Sentence> Train { get; }

    /// <summary>The sentences to tune on.</summary>
    public IReadOnlyList<Sentence> Dev { get; }

    /// <summary>The sentences to report on.</summary>
    public IReadOnlyList<Sentence> Test { get; }

    /// <summary>The format that loses nothing: the corpus's own, if it has just one.</summary>
    public CorpusFormat Format { get; }

    /// <summary>The corpus's own separator between word and tag.</summary>
    public char Separator { get; }

    /// <summary>Of each ten files in sorted order, the first is dev and the second test (Huang, Harper and Wang 2007).</summary>
    public static CorpusSplit ByBlocks(IEnumerable<TextSource> files, CorpusOptions? options = null) =>
        ByFile(files, options ?? new(), (_, index) => Splits.ByBlock(index));

    /// <summary>The customary Treebank 5 split, by the number in each file's name. Files outside it are left out, with a warning.</summary>
    public static CorpusSplit ByTreebankNumbers(IEnumerable<TextSource> files, CorpusOptions? options = null) =>
        ByFile(files, options ?? new(), (file, _) => Splits.ByTreebankNumber(file.Name));

    /// <summary>A seeded random part for each sentence. A part with a share above zero gets at least one.</summary>
    public static CorpusSplit ByRatios(IReadOnlyList<Sentence> sentences, double train, double dev, double test, int seed = 0)
    {
        ArgumentNullException.ThrowIfNull(sentences);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(train);
        ArgumentOutOfRangeException.ThrowIfNegative(dev);
        ArgumentOutOfRangeException.ThrowIfNegative(test);
        return new(Splits.ByRatio(sentences.Count, train, dev, test, seed).Zip(sentences), null);
    }

    private static CorpusSplit ByFile(IEnumerable<TextSource> sources, CorpusOptions options, Func<TextSource, int, SplitPart?> partOf)
    {
        var files = sources
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .Select((file, index) => (File: file, Part: partOf(file, index)))
            .ToList();
        if (files.Where(file => file.Part is null).ToList() is [var first, ..] outside)
        {
            options.OnWarning?.Invoke(
                $"{outside.Count} files, from {first.File.Name}, have numbers outside the Treebank 5 split and are left out"
            );
        }

        return new(
            files
                .Where(file => file.Part is not null)
                .SelectMany(file =>
                    CorpusReader
                        .Read(file.File, options, TagUse.Required)
                        .Where(sentence => sentence.Words.Count > 0)
                        .Select(sentence => (file.Part!.Value, sentence))
                ),
            files.FirstOrDefault().File?.Name
        );
    }
}
