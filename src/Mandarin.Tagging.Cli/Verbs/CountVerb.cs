using System.CommandLine;
using System.Text;
using Mandarin.Tagging.Cli.Options;
using Spectre.Console;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class CountVerb : Verb
{
    private const int BarWidth = 30;

    private readonly Argument<string[]> _files = Common.Files("FILE", "Text, or a corpus that is tagged already (default: standard input)");
    private readonly Option<int?> _top = Parsers.Whole("--top", "List only the commonest so many", 1);
    private readonly Option<Unit?> _by = Parsers.Choice<Unit>("--by", "Count each word with its tag (the default), or only tags");

    public CountVerb()
        : base("count", "Count words and tags", "zhtag count --raw reviews.csv --column 评论 --only NOUN --top 20") =>
        Accept(
            _files,
            [
                Common.Model,
                Common.Output,
                Common.ReportTo,
                _top,
                _by,
                .. TextOptions.All,
                TextOptions.Only,
                .. Decoding.All.Except([Decoding.Threshold, Decoding.Method]),
                .. Common.Layout,
                .. Common.Everywhere,
            ]
        );

    private enum Unit
    {
        Word,
        Tag,
    }

    /// <summary>Aligned columns, in which a Han character is two cells wide, with bars for a person at a terminal.</summary>
    public static string ToTable(IReadOnlyList<WordCount> counts, bool byTag, bool drawsBars)
    {
        List<string[]> rows =
        [
            ["word", "tag", "count", "lines"],
            .. counts.Select(row => new[] { row.Word, row.Tag, $"{row.Count}", $"{row.Lines}" }),
        ];
        int[] widths = [.. Enumerable.Range(0, 4).Select(column => Math.Min(40, rows.Max(row => row[column].GetCellWidth())))];
        var table = new StringBuilder();
        foreach ((int index, string[] row) in rows.Index())
        {
            string Gap(int column) => new(' ', Math.Max(0, widths[column] - row[column].GetCellWidth()));

            table.Append(byTag ? "" : $"{row[0]}{Gap(0)}  ").AppendJoin("  ", row[1] + Gap(1), Gap(2) + row[2], Gap(3) + row[3]);
            if (drawsBars && index > 0)
            {
                int eighths = (int)Math.Max(1, 8 * BarWidth * counts[index - 1].Count / counts[0].Count);
                table.Append("  ").Append('█', eighths / 8).Append(" ▏▎▍▌▋▊▉".AsSpan(eighths % 8, Math.Sign(eighths % 8)));
            }

            table.Append('\n');
        }

        return table.ToString();
    }

    public override void Run(VerbRun run)
    {
        ReportFormat format = run.Get(Common.ReportTo) ?? ReportFormat.Table;
        run.OnlyIf(format == ReportFormat.Csv, "with --to csv", Common.Bom, Common.NoBom);
        Pipeline pipeline = TextOptions.Create(run, run.Get(Decoding.Raw));
        IReadOnlyList<TextSource> sources = TextOptions.Sources(run, run.Get(_files));
        run.Files.Claim(run.Get(Common.Output));
        WordCounts? counts = null;
        TextOptions.WithBar(
            run,
            pipeline,
            sources,
            shown => counts = shown.Count(sources, run.Get(_by) == Unit.Tag, retag: run.Has(Common.Model)),
            writesLast: true
        );
        run.Files.Write(run.Get(Common.Output), stream => Write(run, stream, counts!, format, pipeline.Output.ByteOrderMark));
    }

    private void Write(VerbRun run, Stream stream, WordCounts counts, ReportFormat format, bool? mark)
    {
        int top = run.Get(_top) ?? int.MaxValue;
        if (format == ReportFormat.Csv)
        {
            counts.WriteCsv(stream, top, mark);
        }
        else if (format == ReportFormat.Json)
        {
            counts.WriteJson(stream, top);
        }
        else
        {
            bool drawsBars = run.Terminal.IsWatched && !run.Has(Common.Output);
            stream.Write(Encoding.UTF8.GetBytes(ToTable([.. counts.Rows.Take(top)], counts.IsByTag, drawsBars)));
        }
    }
}
