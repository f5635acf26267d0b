namespace Mandarin.Tagging.Evaluation;

/// <summary>Reports that set two runs side by side.</summary>
internal static class Comparison
{
    private const int BootstrapSamples = 10_000;

    public static Report Of(Report a, Report b, int seed)
    {
        List<Measure> measures;
        if ((a.Segmentation, b.Segmentation) is ({ } first, { } second))
        {
            bool hasTags = first.HasTags && second.HasTags;
            measures = OfMatches(hasTags ? "TaggedWords" : "Words", first, second, seed, isMain: true);
            measures.AddRange(hasTags ? OfMatches("Words", first, second, seed, isMain: false) : []);
        }
        else
        {
            (EvaluationResult one, EvaluationResult other) = (a.Tagging!, b.Tagging!);
            measures = [Measure.Of("a", one.Overall), Measure.Of("b", other.Overall), .. Tests("", one.BySentence, other.BySentence, seed)];
        }

        return new Report(a.Sentences, measures) { Parts = [("A", a), ("B", b)] };
    }

    // F is the share of both sides' words that are matched, so it is an accuracy like any other.
    private static List<Measure> OfMatches(string kind, SegmentationResult a, SegmentationResult b, int seed, bool isMain)
    {
        bool isWords = kind == "Words";
        Score[] Scores(SegmentationResult result) =>
            [
                .. result
                    .BySentence.Select(scores => isWords ? scores.Words : scores.TaggedWords)
                    .Select(match => new Score(match.Gold + match.Predicted, 2 * match.Correct)),
            ];

        string suffix = isMain ? "" : kind;
        return
        [
            Measure.Of($"a{suffix}", isWords ? a.Words : a.TaggedWords),
            Measure.Of($"b{suffix}", isWords ? b.Words : b.TaggedWords),
            .. Tests(suffix, Scores(a), Scores(b), seed),
        ];
    }

    private static Measure[] Tests(string suffix, IReadOnlyList<Score> a, IReadOnlyList<Score> b, int seed)
    {
        int[] signs = [.. a.Zip(b, (first, second) => Math.Sign((second.Correct * first.Tokens) - (first.Correct * second.Tokens)))];
        (int aBetter, int bBetter) = (signs.AsSpan().Count(-1), signs.AsSpan().Count(1));
        (double low, double high) = Statistics.BootstrapInterval(a, b, BootstrapSamples, seed);
        double difference = Score.Sum(b).Accuracy - Score.Sum(a).Accuracy;
        return
        [
            new(
                $"difference{suffix}",
                [Figure.Percent("bMinusA", difference), Figure.Percent("low95", low), Figure.Percent("high95", high)]
            ),
            new(
                $"signTest{suffix}",
                [
                    Figure.Count("aBetter", aBetter),
                    Figure.Count("bBetter", bBetter),
                    Figure.Count("ties", signs.Length - aBetter - bBetter),
                    Figure.Exact("p", Statistics.SignTest(aBetter, bBetter)),
                ]
            ),
        ];
    }
}
