using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Reranking;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Models;

/// <summary>How the bytes that <see cref="TrainingOptions.MaxMegabytes"/> leaves are shared among a model's weights. Null is no limit.</summary>
internal readonly record struct SizeBudget(long? Tagger, long? Segmenter, int? RerankerRounds)
{
    // Headers, padding and the record of options.
    private const int Overhead = 8 << 10;
    private const double RerankerShare = 0.03;
    private const double BytesPerRound = 10;

    // The segmenter's features are small, and it needs about this many for each of the tagger's.
    private const double SegmenterRowsPerTaggerRow = 2;

    /// <summary>Shares out what is left beside the parts that cannot shrink, of which <paramref name="stored"/> are known already.</summary>
    public static SizeBudget For(TrainingOptions options, TrainingText text, long stored, bool hasLexicon)
    {
        if (options.MaxMegabytes is not double megabytes)
        {
            return default;
        }

        long words = SectionWriter
            .Build(writer => LexiconBuilder.From(text.WithSilver(text.Main.Examples)).Write(writer, withAffixes: !hasLexicon))
            .Length;
        long least =
            Overhead
            + stored
            + (4L * (options.Credits.Length + (options.Pretrained?.Info.Credits.Length ?? 0)))
            + (options.Unlabeled is null && text.HasTags ? words : 3 * words)
            + (options.Reranker is null ? 0 : SectionWriter.Build(writer => Morphology.Write(writer, text.Main)).Length);
        double free = Math.Min(megabytes * 1e6, int.MaxValue) - least;
        if (free < Overhead + (4 * Transitions.ParameterCount(text.Main.TagCount)))
        {
            throw TooSmall(megabytes, least);
        }

        double reranker = options.Reranker is null ? 0 : RerankerShare * free;
        double taggerRow = text.HasTags ? ChainSettings.CellBytes + Kernels.Pad(text.Main.TagCount) : 0;
        double segmenterRows = options.Segmenter ? SegmenterRowsPerTaggerRow * ChainSettings.CellBytes : 0;
        double share = (free - reranker) / (taggerRow + segmenterRows);
        return new SizeBudget((long)(share * taggerRow), (long)(share * segmenterRows), (int)(reranker / BytesPerRound));
    }

    public static InputException TooSmall(double megabytes, long needed) =>
        new(
            FormattableString.Invariant(
                $"the model cannot fit in {megabytes} MB: its word lists and any pretrained model take about {needed / 1e6:0.0#} MB; raise --max-size"
            )
        );
}
