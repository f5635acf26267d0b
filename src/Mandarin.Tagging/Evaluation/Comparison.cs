namespace Mandarin.Tagging.Evaluation;

/// <summary>Reports that set two runs side by side.</summary>
internal static class Comparison
{
    private const int BootstrapSamples = 10_000;

    public static Report Of(EvaluationResult a, EvaluationResult b, int seed)
    {
        int[] signs = [.. a.BySentence.Zip(b.BySentence, (first, second) => Math.Sign(second.Correct - first.Correct))];
        (int aBetter, int bBetter) = (signs.AsSpan().Count(-1), signs.AsSpan().Count(1));
        (double low, double high) = Statistics.BootstrapInterval(a.BySentence, b.BySentence, BootstrapSamples, seed);
        return new Report(
            a.Sentences,
            [
                Measure.Of("a", a.Overall),
                Measure.Of("b", b.Overall),
                new(
                    "difference",
                    [
                        Figure.Percent("bMinusA", b.Overall.Accuracy - a.Overall.Accuracy),
                        Figure.Percent("low95", low),
                        Figure.Percent("high95", high),
                    ]
                ),
                new(
                    "signTest",
                    [
                        Figure.Count("aBetter", aBetter),
                        Figure.Count("bBetter", bBetter),
                        Figure.Count("ties", signs.Length - aBetter - bBetter),
                        Figure.Exact("p", Statistics.SignTest(aBetter, bBetter)),
                    ]
                ),
            ]
        );
    }

    /// <summary>Each fold's figures, their mean and deviation, and the paired t-test if another run's accuracies are given.</summary>
    public static Report OfFolds(IReadOnlyList<EvaluationResult> folds, IReadOnlyList<double>? other)
    {
        (string Name, Func<EvaluationResult, Score> Pick)[] columns =
        [
            ("accuracy", fold => fold.Overall),
            ("known", fold => fold.Known),
            ("unknown", fold => fold.Unknown),
            ("ambiguous", fold => fold.Ambiguous),
        ];
        var summaries = columns
            .Select(column =>
                (column.Name, Summary: Statistics.Summarise([.. folds.Select(fold => column.Pick(fold).Accuracy).Where(double.IsFinite)]))
            )
            .ToList();
        List<Measure> measures =
        [
            new("mean", [.. summaries.Select(column => Figure.Percent(column.Name, column.Summary.Mean))]),
            new("deviation", [.. summaries.Select(column => Figure.Percent(column.Name, column.Summary.Deviation))]),
        ];
        if (other is not null)
        {
            double[] differences = [.. folds.Zip(other, (fold, accuracy) => fold.Overall.Accuracy - accuracy)];
            (double t, double p) = Statistics.PairedTTest(differences);
            measures.Add(
                new Measure(
                    "tTest",
                    [
                        Figure.Percent("difference", differences.Average()),
                        Figure.Exact("t", t),
                        Figure.Count("df", folds.Count - 1),
                        Figure.Exact("p", p),
                    ]
                )
            );
        }

        IReadOnlyList<Figure> FiguresOf(EvaluationResult fold) =>
            [
                Figure.Count("tokens", fold.Overall.Tokens),
                Figure.Count("correct", fold.Overall.Correct),
                .. columns.Select(column => Figure.Percent(column.Name, column.Pick(fold).Accuracy)),
            ];
        return new Report(
            folds.Sum(fold => fold.Sentences),
            measures,
            new Breakdown("folds", ["fold"], [.. folds.Select((fold, i) => (new[] { $"{i + 1}" }, FiguresOf(fold)))], IsNumbered: true)
        );
    }
}
