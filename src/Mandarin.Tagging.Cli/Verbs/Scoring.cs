using Mandarin.Tagging.Cli.Options;

namespace Mandarin.Tagging.Cli.Verbs;

/// <summary>What the verbs that score share.</summary>
internal static class Scoring
{
    public static Experiment NewExperiment(this VerbRun run, IReadOnlyList<Sentence> gold) =>
        new(gold)
        {
            Raw = run.Get(Decoding.Raw),
            Tagging = new TaggingOptions { UniversalTags = run.Has(Common.TagSet) },
            Threads = run.Threads,
            OnWarning = run.Warn,
        };

    /// <summary>Reads gold text, from the column that the model was trained on. Under <c>--raw</c> it needs no tags.</summary>
    public static IReadOnlyList<Sentence> ReadGold(this VerbRun run, string[] paths, Tagger? tagger)
    {
        run.UsualColumn = tagger is null || run.Has(Common.TagSet) ? TagColumn.Upos : tagger.Info.TagColumn;
        return run.ReadCorpus(paths, run.TagsToScore());
    }

    public static TagUse TagsToScore(this VerbRun run) => run.Get(Decoding.Raw) ? TagUse.Optional : TagUse.Required;

    /// <summary>Checks the outputs, runs the experiment, and writes the report in each form asked for.</summary>
    public static void Publish(
        this VerbRun run,
        string scored,
        string[] gold,
        Func<IProgress<TrainingProgress>?, Report> score,
        string? errors = null
    )
    {
        run.Files.Claim(run.Get(Common.Output), run.Get(Common.Report), errors);
        Report report = run.WithProgress(score);
        if (run.Get(Common.Report) is string page)
        {
            IEnumerable<string> names = gold.DefaultIfEmpty("standard input")
                .Take(3)
                .Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(path)));
            run.Files.Write(page, stream => report.WriteHtml(stream, $"{scored} on {string.Join(", ", names)}"));
        }

        if (errors is not null)
        {
            run.Files.Write(errors, report.WriteErrors);
        }

        run.Files.Write(run.Get(Common.Output), stream => report.Write(stream, run.Get(Common.ReportTo) ?? ReportFormat.Table));
    }
}
