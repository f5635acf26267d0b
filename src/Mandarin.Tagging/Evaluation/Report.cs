using System.Text;
using System.Text.Json;
using CsvHelper;
using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Learning;

namespace Mandarin.Tagging;

/// <summary>The ways to print a <see cref="Report"/>.</summary>
public enum ReportFormat
{
    /// <summary>Aligned columns, for people.</summary>
    Table,

    /// <summary>One JSON object.</summary>
    Json,

    /// <summary>One CSV table.</summary>
    Csv,
}

/// <summary>The figures of an <see cref="Experiment"/>, and the errors behind them. Its methods leave their streams open.</summary>
public sealed class Report
{
    internal Report(int sentences, IReadOnlyList<Measure> measures, params IReadOnlyList<Breakdown> breakdowns) =>
        (Sentences, Measures, Breakdowns) = (sentences, measures, breakdowns);

    /// <summary>The number of sentences scored.</summary>
    public int Sentences { get; }

    /// <summary>The scores of one run on gold words; otherwise null.</summary>
    public EvaluationResult? Tagging { get; internal init; }

    /// <summary>The scores of one run on raw text; otherwise null.</summary>
    public SegmentationResult? Segmentation { get; internal init; }

    internal IReadOnlyList<Measure> Measures { get; }

    internal IReadOnlyList<Breakdown> Breakdowns { get; }

    /// <summary>The runs that a comparison or a cross-validation is made of. Those with one label belong together.</summary>
    internal IReadOnlyList<(string Label, Report Run)> Parts { get; init; } = [];

    internal Vocabulary? Vocabulary { get; init; }

    /// <summary>Traces accuracy against tags per word, where a model is at hand.</summary>
    internal Func<IReadOnlyList<CurvePoint>>? TraceCurve { get; init; }

    internal IEnumerable<Mistake> Mistakes => Segmentation?.Mistakes ?? Tagging?.Mistakes ?? Parts.SelectMany(part => part.Run.Mistakes);

    /// <summary>The rows that people see: each fold, and then the measures.</summary>
    internal List<Measure> Rows =>
        [
            .. Breakdowns
                .Where(breakdown => breakdown.IsNumbered)
                .SelectMany(breakdown => breakdown.Rows.Select(row => new Measure($"{breakdown.Keys[0]} {row.Labels[0]}", row.Figures))),
            .. Measures,
        ];

    /// <summary>A figure by its names in JSON, such as <c>["overall", "accuracy"]</c>.</summary>
    /// <exception cref="KeyNotFoundException">The report has no such figure.</exception>
    public double this[string measure, string figure] =>
        Rows.Where(row => row.Name == measure).SelectMany(row => row.Figures).ToDictionary(found => found.Name, found => found.Value)[
            figure
        ];

    /// <summary>Prints the figures.</summary>
    public void Write(Stream stream, ReportFormat format = ReportFormat.Table)
    {
        ArgumentNullException.ThrowIfNull(stream);
        switch (format)
        {
            case ReportFormat.Json:
                WriteJson(stream);
                break;
            case ReportFormat.Csv:
                WriteCsv(stream);
                break;
            default:
                stream.Write(Encoding.UTF8.GetBytes(ToString()));
                break;
        }
    }

    /// <summary>Writes one self-contained page of charts and the commonest errors; <paramref name="subject"/> says what was scored.</summary>
    public void WriteHtml(Stream stream, string subject) =>
        (stream ?? throw new ArgumentNullException(nameof(stream))).Write(Encoding.UTF8.GetBytes(HtmlReport.Render(this, subject)));

    /// <summary>Writes every error with its place and context, as CSV.</summary>
    public void WriteErrors(Stream stream) => Mistake.WriteCsv(stream, Mistakes, Vocabulary);

    /// <summary>The figures as a table, in which rows with the same figures share a heading.</summary>
    public override string ToString() => ToTable();

    internal static Breakdown[] BreakdownsOf(EvaluationResult result) =>
        [
            new("tags", ["tag"], [.. result.Tags.Select(tag => (new[] { tag.Key }, Measure.Of("", tag.Value).Figures))]),
            new(
                "confusion",
                ["tag", "predictedTag"],
                [
                    .. result.OrderedConfusion.Select(cell =>
                        (new[] { cell.Key.Gold, cell.Key.Predicted }, (IReadOnlyList<Figure>)[Figure.Count("tokens", cell.Value)])
                    ),
                ]
            ),
        ];

    private static void WriteFigures(Utf8JsonWriter json, IEnumerable<Figure> figures)
    {
        foreach (Figure figure in figures)
        {
            json.WritePropertyName(figure.Name);
            json.WriteRawValue(figure.ForPrograms is { Length: > 0 } number ? number : "null");
        }

        json.WriteEndObject();
    }

    private void WriteJson(Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, JsonlWriter.JsonOptions))
        {
            json.WriteStartObject();
            json.WriteNumber("sentences", Sentences);
            foreach (Measure measure in Measures)
            {
                json.WriteStartObject(measure.Name);
                WriteFigures(json, measure.Figures);
            }

            foreach (Breakdown breakdown in Breakdowns)
            {
                json.WriteStartArray(breakdown.Name);
                foreach ((string[] labels, IReadOnlyList<Figure> figures) in breakdown.Rows)
                {
                    json.WriteStartObject();
                    foreach ((string key, string label) in breakdown.Keys.Zip(labels))
                    {
                        json.WritePropertyName(key);
                        if (breakdown.IsNumbered)
                        {
                            json.WriteRawValue(label);
                        }
                        else
                        {
                            json.WriteStringValue(label);
                        }
                    }

                    WriteFigures(json, figures);
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    // One rectangle, which any CSV reader takes: a row leaves the columns that it lacks empty.
    private void WriteCsv(Stream stream)
    {
        List<(string Name, Dictionary<string, string> Labels, IReadOnlyList<Figure> Figures)> rows =
        [
            .. Measures.Select(measure => (measure.Name, new Dictionary<string, string>(), measure.Figures)),
            .. Breakdowns.SelectMany(breakdown =>
                breakdown.Rows.Select(row => (breakdown.Name, breakdown.Keys.Zip(row.Labels).ToDictionary(), row.Figures))
            ),
        ];
        string[] keys = [.. Breakdowns.SelectMany(breakdown => breakdown.Keys).Distinct()];
        string[] columns = [.. rows.SelectMany(row => row.Figures).Select(figure => figure.Name).Distinct()];
        using CsvWriter csv = Cells.CreateCsvWriter(stream);
        csv.WriteHeader(["measure", .. columns, .. keys]);
        foreach ((string name, Dictionary<string, string> labels, IReadOnlyList<Figure> figures) in rows)
        {
            csv.WriteText(name);
            foreach (string column in columns)
            {
                if (figures.FirstOrDefault(figure => figure.Name == column) is { Name: not null, ForPrograms.Length: > 0 } figure)
                {
                    csv.WriteField(figure.Value, figure.Kind == FigureKind.Percent ? "0.0###" : "R");
                }
                else
                {
                    csv.WriteText("");
                }
            }

            Array.ForEach(keys, key => csv.WriteText(labels.GetValueOrDefault(key, "")));
            csv.EndRecord();
        }
    }

    private string ToTable()
    {
        List<Measure> rows = Rows;
        var table = new StringBuilder($"{Sentences} sentence{(Sentences == 1 ? "" : "s")}\n");
        int nameWidth = rows.Max(row => row.Name.Length);
        string? heading = null;
        foreach (Measure row in rows)
        {
            string Line(string name, Func<Figure, string> cell) =>
                name.PadRight(nameWidth)
                + string.Concat(row.Figures.Select(figure => "  " + cell(figure).PadLeft(Math.Max(9, figure.Name.Length))))
                + "\n";
            table
                .Append(heading == Line("", figure => figure.Name) ? "" : "\n" + (heading = Line("", figure => figure.Name)))
                .Append(Line(row.Name, figure => figure.ForPeople));
        }

        return table.ToString();
    }
}
