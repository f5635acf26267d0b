using System.Globalization;
using System.Net;
using System.Text;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Evaluation;

/// <summary>Multi-tagging at one threshold: how often the right tag was among those kept, and how many were kept.</summary>
internal readonly record struct CurvePoint(double Threshold, Score Score, double TagsPerWord)
{
    public Measure ToMeasure() =>
        Measure
            .Of("multiTagging", Score)
            .With(Figure.Exact("tagsPerWord", Math.Round(TagsPerWord, 4)), Figure.Exact("threshold", Threshold));
}

/// <summary>One self-contained page about an evaluation. It has no scripts, and all text from the corpus is escaped.</summary>
internal sealed class HtmlReport
{
    private const int ErrorKinds = 10;
    private const int ExamplesOfEach = 3;

    private readonly StringBuilder _page = new();

    public static string Render(Report result, string subject)
    {
        var report = new HtmlReport();
        report.Add(
            $"<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\"><title>Tagging report: {subject}</title>"
        );
        report._page.Append("<style>\n").Append(Resources.ReadText("report.css")).Append("</style></head><body>\n");
        report.Add($"<h1>Tagging report</h1><p>{subject} · {result.Sentences:N0} sentences</p>");
        if (result.Tagging is { } tagging)
        {
            string[] tags = [.. tagging.Tags.OrderByDescending(tag => tag.Value.Gold).Select(tag => tag.Key)];
            report.AddCards(result.Measures);
            report.AddHeatMap(tagging, tags);
            report.AddBars(tagging, tags);
            report.AddErrors(result.Mistakes, "");
            report.AddCurve(result.TraceCurve?.Invoke() ?? []);
        }
        else
        {
            report.AddFigures(result.Rows);
            foreach (var runs in result.Parts.DefaultIfEmpty((Label: "", Run: result)).GroupBy(part => part.Label))
            {
                report.AddErrors(runs.SelectMany(part => part.Run.Mistakes), runs.Key == "" ? "" : $" of {runs.Key}");
            }
        }
        report.Add($"</body></html>");
        return report._page.ToString();
    }

    // Every string that is interpolated is escaped here, so no caller can forget to.
    private void Add(FormattableString html) =>
        _page
            .AppendFormat(
                CultureInfo.InvariantCulture,
                html.Format,
                [.. html.GetArguments().Select(part => part is string text ? WebUtility.HtmlEncode(text) : part)]
            )
            .Append('\n');

    private void AddCards(IEnumerable<Measure> measures)
    {
        Add($"<div class=\"cards\">");
        foreach (Measure measure in measures.Where(measure => measure.Figures is [{ Name: "tokens" }, _, _, ..]))
        {
            string percent = double.IsFinite(measure.Figures[2].Value) ? measure.Figures[2].ForPeople + "%" : "–";
            Add(
                $"<div class=\"card\">{measure.Name}<b>{percent}</b><small>{measure.Figures[1].Value:N0} of {measure.Figures[0].Value:N0} words</small></div>"
            );
        }

        Add($"</div>");
    }

    private void AddFigures(List<Measure> rows)
    {
        foreach (var alike in rows.GroupBy(row => string.Join(' ', row.Figures.Select(figure => figure.Name))))
        {
            Add($"<table class=\"bars\"><tr><th></th>");
            Array.ForEach(alike.Key.Split(' '), name => Add($"<th>{name}</th>"));
            foreach (Measure row in alike)
            {
                Add($"</tr><tr><th>{row.Name}</th>");
                row.Figures.ToList().ForEach(figure => Add($"<td>{figure.ForPeople}</td>"));
            }

            Add($"</tr></table><br>");
        }
    }

    private void AddHeatMap(EvaluationResult result, string[] tags)
    {
        long worst = result.Confusion.Where(cell => cell.Key.Gold != cell.Key.Predicted).Select(cell => cell.Value).DefaultIfEmpty(1).Max();
        Add($"<h2>Confusion</h2><p>Rows are gold tags and columns predicted ones, commonest first. Darker cells hold more errors.</p>");
        Add($"<div class=\"scroll\"><table class=\"heat{(tags.Length > 22 ? " dense" : "")}\"><thead><tr><th></th>");
        Array.ForEach(tags, tag => Add($"<th><span>{tag}</span></th>"));
        Add($"</tr></thead><tbody>");
        foreach (string gold in tags)
        {
            Add($"<tr><th>{gold}</th>");
            foreach (string predicted in tags)
            {
                long count = result.Confusion.GetValueOrDefault((gold, predicted));
                double heat = 0.08 + (0.92 * Math.Sqrt((double)count / worst));
                string shown = count >= 1000 && tags.Length > 22 ? $"{count / 1000}k" : $"{count}";
                Add(
                    count == 0 ? (FormattableString)$"<td></td>"
                    : gold == predicted ? (FormattableString)$"<td class=\"right\" title=\"{gold}: {count} right\">{shown}</td>"
                    : $"<td class=\"{(heat > 0.6 ? "strong" : "")}\" style=\"background:rgba(190,60,10,{heat:0.00})\" title=\"{gold} tagged {predicted}: {count}\">{shown}</td>"
                );
            }

            Add($"</tr>");
        }

        Add($"</tbody></table></div>");
    }

    private void AddBars(EvaluationResult result, string[] tags)
    {
        Add(
            $"<h2>Each tag</h2><table class=\"bars\"><tr><th>Tag</th><th>Words</th><th>Precision</th><th>Recall</th><th>F</th><th></th></tr>"
        );
        foreach ((string tag, MatchScore score) in tags.Select(tag => (tag, result.Tags[tag])))
        {
            Add(
                $"<tr><th>{tag}</th><td>{score.Gold:N0}</td><td>{score.Precision:0.0}</td><td>{score.Recall:0.0}</td><td>{score.F:0.0}</td><td><div class=\"bar\"><div style=\"width:{score.F:0.0}%\"></div></div></td></tr>"
            );
        }

        Add($"</table>");
    }

    private void AddErrors(IEnumerable<Mistake> mistakes, string whose)
    {
        var kinds = mistakes
            .GroupBy(mistake => mistake.IsSplit ? "Words split wrongly" : $"{mistake.Gold} tagged {mistake.Predicted}")
            .OrderByDescending(kind => kind.Count())
            .Take(ErrorKinds)
            .ToList();
        Add(
            $"<h2>Commonest errors{whose}</h2><p>{(kinds.Count == 0 ? "There are none." : "Each is shown with the words that it struck most often.")}</p>"
        );
        foreach (var kind in kinds)
        {
            Add($"<h3>{kind.Key} <small>× {kind.Count()}</small></h3><ul lang=\"zh\">");
            int examples = kind.First().IsSplit ? ErrorKinds * ExamplesOfEach : ExamplesOfEach;
            foreach (
                var same in kind.GroupBy(mistake => (mistake.Text, mistake.Predicted))
                    .OrderByDescending(same => same.Count())
                    .Take(examples)
            )
            {
                Mistake first = same.First();
                Location where = first.Sentence.Where;
                Add(
                    $"<li>{first.Before} <mark>{first.Text}</mark> {first.After} <small>{(first.IsSplit ? $"given as {first.Predicted} " : "")}× {same.Count()}, {Path.GetFileName(where.File) ?? ""}:{where.Line}</small></li>"
                );
            }

            Add($"</ul>");
        }
    }

    private void AddCurve(IReadOnlyList<CurvePoint> curve)
    {
        Add($"<h2>Accuracy against tags per word</h2>");
        if (curve.Count == 0)
        {
            Add($"<p>This needs a model's probabilities, which tagged output does not have.</p>");
            return;
        }

        double floor = Math.Min(99, Math.Floor(curve.Min(point => point.Score.Accuracy))),
            reach = Math.Max(0.1, Math.Ceiling((curve.Max(point => point.TagsPerWord) - 1) * 10) / 10);
        double X(double tagsPerWord) => 60 + (600 * (tagsPerWord - 1) / reach);
        double Y(double accuracy) => 280 - (260 * (accuracy - floor) / (100 - floor));
        Add(
            $"<p>How often the right tag is among those kept, as the threshold falls from {curve[0].Threshold} to {curve[^1].Threshold}.</p><svg viewBox=\"0 0 690 330\" role=\"img\">"
        );
        for (int tick = 0; tick <= 5; tick++)
        {
            (double accuracy, double tags) = (floor + ((100 - floor) * tick / 5), 1 + (reach * tick / 5));
            Add(
                $"<line x1=\"60\" x2=\"660\" y1=\"{Y(accuracy):0}\" y2=\"{Y(accuracy):0}\"/><text x=\"52\" y=\"{Y(accuracy) + 4:0}\" text-anchor=\"end\">{accuracy:0.0}%</text>"
            );
            Add($"<text x=\"{X(tags):0}\" y=\"300\" text-anchor=\"middle\">{tags:0.00}</text>");
        }

        Add($"<text x=\"360\" y=\"322\" text-anchor=\"middle\">tags per word</text>");
        Add(
            $"<polyline points=\"{string.Join(' ', curve.Select(point => FormattableString.Invariant($"{X(point.TagsPerWord):0.0},{Y(point.Score.Accuracy):0.0}")))}\"/>"
        );
        foreach (CurvePoint point in curve)
        {
            Add(
                $"<circle r=\"3.5\" cx=\"{X(point.TagsPerWord):0.0}\" cy=\"{Y(point.Score.Accuracy):0.0}\"><title>threshold {point.Threshold}: {point.Score.Accuracy:0.00}% at {point.TagsPerWord:0.000} tags a word</title></circle>"
            );
        }

        Add($"</svg>");
    }
}
