using System.CommandLine;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class TrainVerb : Verb
{
    private readonly Argument<string[]> _corpus = Common.Files("CORPUS", "Tagged files or folders (default: standard input)");
    private readonly Option<string?> _output = Parsers.Path("--output", "MODEL", "The model file to write", "-o");
    private readonly Training _training = new("--folds");

    public TrainVerb()
        : base("train", "Train a model", "zhtag train train.conllu --dev dev.conllu --algorithm crf --segmenter -o my.model")
    {
        _output.Required = true;
        Accept(_corpus, [_output, .. _training.All, .. Common.Layout, .. Common.Everywhere]);
    }

    public override void Run(VerbRun run)
    {
        TrainingOptions options = _training.Parse(run);
        string path = run.Get(_output)!;
        List<Sentence> corpus = run.ReadTagged(run.Get(_corpus));
        options = _training.ReadFiles(run, options);
        run.CheckOutput(path);
        run.Note($"training on {corpus.Count:N0} sentences, {corpus.Sum(sentence => (long)sentence.Words.Count):N0} words");
        Model model = run.WithProgress(job => ModelTrainer.Train(corpus, options, job));
        run.WriteTo(path, stream => stream.Write(model.File.Bytes.Span));
        if (options.Dev is not null && !run.IsQuiet)
        {
            ScoreDev(run, model, options);
        }

        run.Note($"wrote {path} ({model.File.Bytes.Length / 1e6:0.0#} MB, {model.TagSet.Count} tags)");
    }

    private static void ScoreDev(VerbRun run, Model model, TrainingOptions options)
    {
        run.WarnOfMissingTags(options.Dev!, model);
        var evaluator = new Evaluator(model, options.Dev!, new Job(run.Threads));
        EvaluationResult tags = evaluator.Tags(new TaggingOptions { Parses = options.Reranker?.Parses });
        run.Note(
            $"dev accuracy: {string.Join(", ", tags.Measures().Select(measure => $"{measure.Name} {measure.Figures[^1].ForPeople}"))}"
        );
        if (model.Segmenter is not null)
        {
            // Outside parses fit only the gold words.
            SegmentationResult raw = evaluator.RawText(new TaggingOptions { Rerank = options.Reranker?.Parses is null ? null : false });
            run.Note($"dev from raw text: words F {raw.Words.F:F2}, tagged words F {raw.TaggedWords.F:F2}");
        }
    }
}
