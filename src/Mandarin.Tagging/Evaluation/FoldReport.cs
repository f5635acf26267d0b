using System.Text.Json;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Evaluation;

/// <summary>The report of a cross-validation, and the reading of an earlier one.</summary>
internal static class FoldReport
{
    private static readonly (string Figure, string Test)[] Tests =
    [
        ("accuracy", "tTest"),
        ("wordsF", "tTestWords"),
        ("taggedWordsF", "tTestTaggedWords"),
    ];

    /// <summary>Each fold's figures, their mean and deviation, and paired t-tests against those that an earlier run has too.</summary>
    public static Report Of(IReadOnlyList<Report> folds, Dictionary<string, double[]> earlier)
    {
        List<Figure>[] rows = [.. folds.Select(FiguresOf)];
        double[] Column(string name) =>
            [.. rows.SelectMany(row => row.Where(figure => figure.Name == name)).Select(figure => figure.Value)];

        var summaries = rows[0]
            .Where(figure => figure.Kind == FigureKind.Percent)
            .Select(figure => (figure.Name, Summary: Statistics.Summarise([.. Column(figure.Name).Where(double.IsFinite)])))
            .ToList();
        List<Measure> measures =
        [
            new("mean", [.. summaries.Select(column => Figure.Percent(column.Name, column.Summary.Mean))]),
            new("deviation", [.. summaries.Select(column => Figure.Percent(column.Name, column.Summary.Deviation))]),
        ];
        foreach ((string figure, string test) in Tests.Where(test => earlier.ContainsKey(test.Figure) && Column(test.Figure).Length > 0))
        {
            // An earlier run's F is read as it was printed.
            double[] differences =
            [
                .. Column(figure).Zip(earlier[figure], (now, then) => (figure == "accuracy" ? now : Math.Round(now, 4)) - then),
            ];
            (double t, double p) = Statistics.PairedTTest(differences);
            measures.Add(
                new(
                    test,
                    [
                        Figure.Percent("difference", differences.Average()),
                        Figure.Exact("t", t),
                        Figure.Count("df", folds.Count - 1),
                        Figure.Exact("p", p),
                    ]
                )
            );
        }

        var breakdown = new Breakdown(
            "folds",
            ["fold"],
            [.. rows.Select((row, i) => (new[] { $"{i + 1}" }, (IReadOnlyList<Figure>)row))],
            IsNumbered: true
        );
        return new Report(folds.Sum(fold => fold.Sentences), measures, breakdown) { Parts = [.. folds.Select(fold => ("", fold))] };
    }

    /// <summary>The figures by fold of a report written as JSON, whose folds must have had so many words.</summary>
    public static Dictionary<string, double[]> Read(TextSource file, IEnumerable<int> sizes) =>
        JsonLine.Parse(new Line(string.Concat(file.ReadLines()), new Location(file.Name, 0)), root =>
        {
            JsonElement[] folds = JsonLine.Array(root, "folds");
            if (!folds.Select(fold => JsonLine.Number(fold, "tokens")).SequenceEqual(sizes.Select(size => (double)size)))
            {
                throw new InputException("that run had other folds; a paired test needs the same corpus and --folds");
            }

            double Value(JsonElement fold, string name) =>
                name == "accuracy" ? 100 * JsonLine.Number(fold, "correct") / JsonLine.Number(fold, "tokens") : JsonLine.Number(fold, name);

            return Tests
                .Where(test => JsonLine.Has(folds[0], test.Figure))
                .ToDictionary(test => test.Figure, test => folds.Select(fold => Value(fold, test.Figure)).ToArray());
        });

    private static List<Figure> FiguresOf(Report fold)
    {
        List<Figure> figures = [Figure.Count("tokens", fold.Tagging?.Overall.Tokens ?? fold.Segmentation!.Words.Gold)];
        if (fold.Tagging is { } tags)
        {
            figures.AddRange(
                Figure.Count("correct", tags.Overall.Correct),
                Figure.Percent("accuracy", tags.Overall.Accuracy),
                Figure.Percent("known", tags.Known.Accuracy),
                Figure.Percent("unknown", tags.Unknown.Accuracy),
                Figure.Percent("ambiguous", tags.Ambiguous.Accuracy)
            );
        }

        if (fold.Segmentation is { } raw)
        {
            figures.Add(Figure.Percent("wordsF", raw.Words.F));
            figures.AddRange(raw.HasTags ? [Figure.Percent("taggedWordsF", raw.TaggedWords.F)] : []);
        }

        return figures;
    }
}
