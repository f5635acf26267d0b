using System.Globalization;
using Mandarin.Tagging.Taggers.LatentHmm;
using Mandarin.Tagging.Taggers.MaxEnt;

namespace Mandarin.Tagging.Models;

/// <summary>Checks training options, and lists them for a model's record.</summary>
internal static class OptionRules
{
    /// <summary>What is wrong with the options, by the command line's name for the option; null if nothing.</summary>
    public static string? FindFault(TrainingOptions options)
    {
        RerankerOptions reranker = options.Reranker ?? new();
        if (
            new object?[]
            {
                options.Members,
                options.Hmm,
                options.Crf,
                options.MaxEnt,
                options.LatentHmm,
                options.Credits,
                reranker.Smoothing,
            }.Contains(null)
        )
        {
            return "members, credits, smoothing and each algorithm's options must not be null";
        }

        (bool Holds, string Rule)[] rules =
        [
            (options.Threads >= 1, "threads must be 1 or more"),
            (
                options.Taggers.All(Enum.IsDefined) && Enum.IsDefined(options.Hmm.UnknownWords) && Enum.IsDefined(reranker.Boosting),
                "algorithm, unknown-words and boosting must be named values"
            ),
            (
                options.Members.Count >= 2
                    && options.Members.Distinct().Count() == options.Members.Count
                    && !options.Members.Contains(Algorithm.Combined),
                "members must be two or more different single taggers"
            ),
            (options.LexiconPath is null || options.UsesLexicon, "lexicon applies only to the crf tagger, the segmenter and the parser"),
            (options.HowNetPath is null || options.Segmenter, "hownet applies only to the segmenter"),
            (
                options.Pretrained is null || options.Taggers.Contains(Algorithm.Crf),
                "pretrained applies only to the crf tagger with its segmenter, and to a reranker (--base crf) or combination (--members) over it"
            ),
            (options.Pretrained is null || options.Pretrained.Model.Depth < Model.Deepest, "pretrained models can be stacked only 8 deep"),
            (options.MaxMegabytes is null or > 0, "max-size must be above 0"),
            (
                options.MaxMegabytes is null || (options.Algorithm == Algorithm.Crf && !options.TrainsParser),
                "max-size applies only to the crf tagger, its segmenter, and a reranker over it that needs no parser"
            ),
            (options.AddressTag is null || options.Taggers.Contains(Algorithm.Crf), "address-tag applies only to the crf tagger"),
            (
                options.AddressTag is null || (options.AddressTag != "" && !options.AddressTag.Any(char.IsWhiteSpace)),
                "address-tag must be a tag"
            ),
            (options.Hmm.Lambda is null or (>= 0 and <= 1), "lambda must be from 0 to 1"),
            (options.Crf.Epochs is >= 1 and <= 1000, "epochs must be from 1 to 1000"),
            (options.MaxEnt.Stages is 1 or 2, "stages must be 1 or 2"),
            (options.MaxEnt.PriorVariance is >= 1e-6 and <= 1e6, "prior must be from 0.000001 to 1000000"),
            (options.MaxEnt.Iterations >= 1, "iterations must be 1 or more"),
            (options.MaxEnt.Beam is >= 1 and <= MaxEntTagger.WidestBeam, $"beam must be from 1 to {MaxEntTagger.WidestBeam}"),
            (
                options.LatentHmm.Splits is null or (>= 0 and <= LatentTrainer.MostSplits),
                $"splits must be from 0 to {LatentTrainer.MostSplits}"
            ),
            ((int)reranker.Features is >= 1 and <= 7, "features must name at least one family"),
            (reranker.Smoothing.All(value => value is >= 1e-12 and <= 1e6), $"{SmoothingName(reranker)} must be above 0"),
            (reranker.Rounds >= 0, "rounds must be 0 or more"),
            (reranker.Folds >= 2, "folds must be 2 or more"),
            (reranker.Candidates is >= 1 and <= Limits.Candidates, "candidates must be from 1 to the limit of 10,000"),
        ];
        return rules.FirstOrDefault(rule => !rule.Holds).Rule;
    }

    /// <summary>The options that shaped a model, after tuning. It holds no paths and no thread count, so that equal models are equal files.</summary>
    public static IEnumerable<(string Name, string Value)> Describe(TrainingOptions options)
    {
        List<(string Name, object? Value)> values =
        [
            ("members", options.Algorithm == Algorithm.Combined ? string.Join(',', options.Members.Select(OptionNames.Of)) : null),
        ];
        values.AddRange(
            options.Taggers.SelectMany<Algorithm, (string, object?)>(tagger =>
                tagger switch
                {
                    Algorithm.Hmm =>
                    [
                        ("lambda", options.Hmm.Lambda),
                        ("unknown-words", OptionNames.Of(options.Hmm.UnknownWords)),
                        ("split-punctuation", options.Hmm.SplitPunctuation == true ? "yes" : "no"),
                    ],
                    Algorithm.Crf => [("epochs", options.Crf.Epochs)],
                    Algorithm.MaxEnt =>
                    [
                        ("stages", options.MaxEnt.Stages),
                        ("prior", options.MaxEnt.PriorVariance),
                        ("iterations", options.MaxEnt.Iterations),
                        ("beam", options.MaxEnt.Beam),
                    ],
                    Algorithm.LatentHmm => [("splits", options.LatentHmm.Splits), ("seed", options.LatentHmm.Seed)],
                    _ => [],
                }
            )
        );
        if (options.Reranker is { } reranker)
        {
            string features = string.Join(
                ',',
                Enum.GetValues<RerankFeatures>().Where(family => (reranker.Features & family) != 0).Select(OptionNames.Of)
            );
            values.AddRange(
                ("base", OptionNames.Of(options.Algorithm)),
                ("boosting", OptionNames.Of(reranker.Boosting)),
                ("features", features),
                (SmoothingName(reranker), reranker.Smoothing[0])
            );
            values.AddRange(
                ("rounds", reranker.Rounds),
                ("folds", reranker.Folds),
                ("candidates", reranker.Candidates),
                ("rerank-by-default", reranker.ByDefault ? "yes" : "no")
            );
        }

        values.AddRange(("hownet", options.HowNetPath is null ? null : "yes"), ("unlabeled-sentences", options.Unlabeled?.Count));
        values.AddRange(("max-size", options.MaxMegabytes), ("address-tag", options.AddressTag));
        return values
            .Where(option => option.Value is not null)
            .Select(option => (option.Name, Convert.ToString(option.Value, CultureInfo.InvariantCulture)!));
    }

    private static string SmoothingName(RerankerOptions reranker) => reranker.Boosting == Boosting.Regularized ? "beta" : "epsilon";
}
