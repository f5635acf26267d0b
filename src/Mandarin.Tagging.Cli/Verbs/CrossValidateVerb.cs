using System.CommandLine;
using Mandarin.Tagging.Cli.Options;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class CrossValidateVerb : Verb
{
    private readonly Argument<string[]> _corpus = Common.Files("CORPUS", "Tagged files or folders (default: standard input)");
    private readonly Option<int?> _folds = Parsers.Whole("--folds", "The number of folds (default: 10)", 2);
    private readonly Option<string?> _against = Parsers.Path(
        "--against",
        "FILE.json",
        "An earlier run's --to json output, for the paired t-test"
    );
    private readonly Training _training = new("--rerank-folds");

    public CrossValidateVerb()
        : base("cross-validate", "Train and score by folds", "zhtag cross-validate corpus.pos --algorithm crf --against hmm.json") =>
        Accept(
            _corpus,
            [
                Common.Output,
                Common.ReportTo,
                Common.Report,
                _folds,
                _against,
                Decoding.Raw,
                .. _training.All,
                .. Common.Layout,
                .. Common.Everywhere,
            ]
        );

    public override void Run(VerbRun run)
    {
        TrainingOptions options = _training.Parse(run);
        run.OnlyIf(options.Segmenter, "with --segmenter", Decoding.Raw);
        Experiment experiment = run.NewExperiment(run.ReadCorpus(run.Get(_corpus), run.TagsToScore()));
        options = _training.ReadFiles(run, options);
        TextSource? against = run.Get(_against) is string path ? run.Files.Find(path)[0] : null;
        run.Publish("Cross-validation", run.Get(_corpus), progress =>
            (experiment with { Progress = progress }).CrossValidate(options, run.Get(_folds) ?? 10, against)
        );
    }
}
