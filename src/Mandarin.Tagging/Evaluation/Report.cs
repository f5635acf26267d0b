using System.Text;
using System.Text.Json;
using CsvHelper;
using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Corpora.Writing;

namespace Mandarin.Tagging.Evaluation;

internal enum ReportFormat
{
    Table,
    Json,
    Csv,
}

/// <summary>A list of measures, such as one for each tag or fold. <paramref name="Keys"/> names the labels that tell its rows apart.
/// Numbered rows have a number as their label, and appear in the table for people too.</summary>
internal sealed record Breakdown(
    string Name,
    string[] Keys,
    IReadOnlyList<(string[] Labels, IReadOnlyList<Figure> Figures)> Rows,
    bool IsNumbered = false
);

/// <summary>The figures of a run, printable as a table for people or as JSON or CSV for programs.</summary>
internal sealed record Report(int Sentences, IReadOnlyList<Measure> Measures, params IReadOnlyList<Breakdown> Breakdowns)
{
    public static Report Of(EvaluationResult result, IEnumerable<Measure> extras) =>
        new(
            result.Sentences,
            [.. result.Measures(), .. extras],
            new Breakdown("tags", ["tag"], [.. result.Tags.Select(tag => (new[] { tag.Key }, Measure.Of("", tag.Value).Figures))]),
            new Breakdown(
                "confusion",
                ["tag", "predictedTag"],
                [
                    .. result.OrderedConfusion.Select(cell =>
                        (new[] { cell.Key.Gold, cell.Key.Predicted }, (IReadOnlyList<Figure>)[Figure.Count("tokens", cell.Value)])
                    ),
                ]
            )
        );

    public void Write(Stream stream, ReportFormat format)
    {
        switch (format)
        {
            case ReportFormat.Json:
                WriteJson(stream);
                break;
            case ReportFormat.Csv:
                WriteCsv(stream);
                break;
            default:
                stream.Write(Encoding.UTF8.GetBytes(ToTable()));
                break;
        }
    }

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

    // Rows with the same figures share a heading.
    private string ToTable()
    {
        List<Measure> rows =
        [
            .. Breakdowns
                .Where(breakdown => breakdown.IsNumbered)
                .SelectMany(breakdown => breakdown.Rows.Select(row => new Measure($"{breakdown.Keys[0]} {row.Labels[0]}", row.Figures))),
            .. Measures,
        ];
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
