using System.CommandLine;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class CompareVerb : Verb
{
    private readonly Argument<string> _gold = new("GOLD") { Description = "A tagged file or folder" };
    private readonly Argument<string> _a = new("A") { Description = "A model, or its tagged output" };
    private readonly Argument<string> _b = new("B") { Description = "Another" };

    public CompareVerb()
        : base("compare", "Test whether two models or outputs really differ", "zhtag compare test.conllu ud-hmm ud")
    {
        Add(_gold);
        Add(_a);
        Accept(_b, [Common.Output, Common.ReportTo, Common.Seed, .. Common.Layout, .. Common.Everywhere]);
    }

    public override void Run(VerbRun run)
    {
        List<Sentence> gold = run.ReadTagged(run.Get(_gold));
        Report report = Comparison.Of(Score(run, gold, run.Get(_a)), Score(run, gold, run.Get(_b)), run.Get(Common.Seed) ?? 0);
        run.WriteOutput(stream => report.Write(stream, run.Get(Common.ReportTo) ?? ReportFormat.Table));
    }

    private static EvaluationResult Score(VerbRun run, List<Sentence> gold, string name)
    {
        if (!Model.BuiltInNames.Contains(name) && !ModelFile.IsAt(name))
        {
            return run.ScoreOutput(gold, run.ReadBeside(name), null);
        }

        (Model model, TaggingOptions options) = (run.LoadModel(name), new());
        Annotator.Check(model, options, raw: false);
        run.WarnOfMissingTags(gold, model);
        return run.WithProgress(job => new Evaluator(model, gold, job).Tags(options));
    }
}
