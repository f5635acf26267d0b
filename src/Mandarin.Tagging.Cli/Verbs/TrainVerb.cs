using System.CommandLine;
using Mandarin.Tagging.Cli.Options;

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
        IReadOnlyList<Sentence> corpus = run.ReadCorpus(run.Get(_corpus), Training.TagsNeeded(options));
        options = _training.ReadFiles(run, options);
        run.Files.Claim(path);
        run.Note($"training on {Size(corpus)}{(options.Silver is null ? "" : $", and silver text of {Size(options.Silver)}")}");
        Tagger model = run.WithProgress(progress => Tagger.Train(corpus, options, progress));
        run.Files.Write(path, model.Save);
        if (options.Dev is not null && !run.IsQuiet)
        {
            ScoreDev(run, model, options);
        }

        run.Note($"wrote {path} ({model.Info.Length / 1e6:0.0#} MB, {model.Info.Tags.Count} tags)");
    }

    private static string Size(IReadOnlyList<Sentence> corpus) =>
        $"{corpus.Count:N0} sentences, {corpus.Sum(sentence => (long)sentence.Words.Count):N0} words";

    private static void ScoreDev(VerbRun run, Tagger model, TrainingOptions options)
    {
        Experiment experiment = run.NewExperiment(options.Dev!);
        if (model.Info.HasTagger)
        {
            Report tags = (experiment with { Tagging = new() { Parses = options.Reranker?.Parses } }).Evaluate(model);
            string[] kinds = ["overall", "known", "unknown", "ambiguous"];
            run.Note($"dev accuracy: {string.Join(", ", kinds.Select(kind => $"{kind} {tags[kind, "accuracy"]:F2}".Replace("NaN", "-")))}");
        }

        if (model.Info.HasSegmenter)
        {
            // Outside parses fit only the gold words.
            var tagging = new TaggingOptions { Rerank = options.Reranker?.Parses is null ? null : false };
            SegmentationResult raw = (experiment with { Raw = true, Tagging = tagging, OnWarning = null }).Evaluate(model).Segmentation!;
            run.Note($"dev from raw text: words F {raw.Words.F:F2}{(raw.HasTags ? $", tagged words F {raw.TaggedWords.F:F2}" : "")}");
        }
    }
}
