using System.CommandLine;
using System.Text.Json;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Text;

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
        Accept(_corpus, [Common.Output, Common.ReportTo, _folds, _against, .. _training.All, .. Common.Layout, .. Common.Everywhere]);

    public override void Run(VerbRun run)
    {
        TrainingOptions options = _training.Parse(run);
        List<Sentence> corpus = run.ReadTagged(run.Get(_corpus));
        options = _training.ReadFiles(run, options);
        int count = run.Get(_folds) ?? 10;
        int[] foldOf = Splits.IntoFolds(corpus, count);
        if (foldOf.Max() + 1 < count)
        {
            throw new InputException($"{count} folds need at least {count} different sentences; lower --folds", corpus[0].Where.File);
        }

        List<Sentence>[] folds = [.. Enumerable.Range(0, count).Select(fold => corpus.Where((_, i) => foldOf[i] == fold).ToList())];
        double[]? other = run.Get(_against) is string path ? ReadAccuracies(run.Files(path)[0], folds) : null;
        run.CheckOutput(run.Get(Common.Output));
        var results = new EvaluationResult[count];
        Report report = run.WithProgress(job =>
        {
            // One fold at a time keeps memory at that of one training run.
            (job with { Threads = 1 }).For(
                count,
                fold =>
                {
                    Model model = ModelTrainer.Train(corpus.Where((_, i) => foldOf[i] != fold), options, job);
                    results[fold] = new Evaluator(model, folds[fold], job).Tags(new TaggingOptions { Parses = options.Reranker?.Parses });
                },
                "Folds"
            );
            return Comparison.OfFolds(results, other);
        });
        run.WriteOutput(stream => report.Write(stream, run.Get(Common.ReportTo) ?? ReportFormat.Table));
    }

    private static double[] ReadAccuracies(InputFile file, List<Sentence>[] folds) =>
        JsonLine.Parse<double[]>(
            new Line(string.Concat(file.ReadFilledLines().Select(line => line.Text)), new Location(file.Name, 0)),
            root =>
            {
                JsonElement[] earlier = JsonLine.Array(root, "folds");
                return earlier
                    .Select(fold => JsonLine.Number(fold, "tokens"))
                    .SequenceEqual(folds.Select(fold => (double)fold.Sum(sentence => sentence.Words.Count)))
                    ? [.. earlier.Select(fold => 100 * JsonLine.Number(fold, "correct") / JsonLine.Number(fold, "tokens"))]
                    : throw new InputException("that run had other folds; a paired test needs the same corpus and --folds");
            }
        );
}
