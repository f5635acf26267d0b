using System.Globalization;

namespace Mandarin.Tagging.Evaluation;

/// <summary>One number of a report. A count has no decimals, and NaN means that there was nothing to measure.</summary>
internal readonly record struct Figure(string Name, double Value, FigureKind Kind)
{
    public static Figure Count(string name, long value) => new(name, value, FigureKind.Count);

    public static Figure Percent(string name, double value) => new(name, value, FigureKind.Percent);

    public static Figure Exact(string name, double value) => new(name, value, FigureKind.Exact);

    /// <summary>For JSON and CSV; empty for NaN.</summary>
    public string ForPrograms =>
        !double.IsFinite(Value)
            ? ""
            : Value.ToString(
                Kind switch
                {
                    FigureKind.Count => "0",
                    FigureKind.Percent => "0.0###",
                    _ => "R",
                },
                CultureInfo.InvariantCulture
            );

    public string ForPeople =>
        !double.IsFinite(Value)
            ? "-"
            : Value.ToString(
                Kind switch
                {
                    FigureKind.Count => "0",
                    FigureKind.Percent => "0.00",
                    _ => "G4",
                },
                CultureInfo.InvariantCulture
            );
}

internal enum FigureKind
{
    Count,
    Percent,
    Exact,
}

/// <summary>A list of measures, such as one for each tag or fold. <paramref name="Keys"/> names the labels that tell its rows apart.</summary>
/// <remarks>Numbered rows have a number as their label, and appear in the table for people too.</remarks>
internal sealed record Breakdown(
    string Name,
    string[] Keys,
    IReadOnlyList<(string[] Labels, IReadOnlyList<Figure> Figures)> Rows,
    bool IsNumbered = false
);

/// <summary>A named row of figures, which tables, JSON, CSV and HTML all print.</summary>
internal sealed record Measure(string Name, IReadOnlyList<Figure> Figures)
{
    public static Measure Of(string name, Score score, string ratio = "accuracy") =>
        new(name, [Figure.Count("tokens", score.Tokens), Figure.Count("correct", score.Correct), Figure.Percent(ratio, score.Accuracy)]);

    public static Measure Of(string name, MatchScore score) =>
        new(
            name,
            [
                Figure.Count("gold", score.Gold),
                Figure.Count("predicted", score.Predicted),
                Figure.Count("correct", score.Correct),
                Figure.Percent("precision", score.Precision),
                Figure.Percent("recall", score.Recall),
                Figure.Percent("f", score.F),
            ]
        );

    public Measure With(params Figure[] more) => this with { Figures = [.. Figures, .. more] };
}
