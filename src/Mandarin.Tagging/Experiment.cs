using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;

namespace Mandarin.Tagging;

/// <summary>
/// Scores models and tagged output against gold sentences. It is what the command's <c>evaluate</c>, <c>compare</c> and
/// <c>cross-validate</c> run.
/// </summary>
/// <param name="Gold">The right answers. They need tags unless <see cref="Raw"/> is set.</param>
public sealed record Experiment(IReadOnlyList<Sentence> Gold)
{
    /// <summary>Whether models get the sentences' raw text, and are scored on its words too.</summary>
    public bool Raw { get; init; }

    /// <summary>How models tag. With <see cref="TaggingOptions.UniversalTags"/>, gold and predicted tags become universal too.</summary>
    public TaggingOptions Tagging { get; init; } = new();

    /// <summary>If set, the best of each sentence's so many best taggings is scored too.</summary>
    public int? Oracle { get; init; }

    /// <summary>Whether the model's parser is scored against the gold trees too.</summary>
    public bool Attachment { get; init; }

    /// <summary>The most threads to use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told how far the work has come.</summary>
    public IProgress<TrainingProgress>? Progress { get; init; }

    /// <summary>Told why scores may mean little, such as a different tag set.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Stops the work.</summary>
    public CancellationToken Cancellation { get; init; }

    private Job Job => new(Threads, Progress, Cancellation);

    /// <summary>Tests whether two runs on the same sentences really differ: a sign test, and a bootstrap interval for B minus A.</summary>
    /// <exception cref="ArgumentException">The reports are not of single runs of one kind on the same sentences.</exception>
    public static Report Compare(Report a, Report b, int seed = 0)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        bool match = a.Tagging is not null
            ? a.Tagging.Overall.Tokens == b.Tagging?.Overall.Tokens
            : a.Segmentation?.Words.Gold is long gold && gold == b.Segmentation?.Words.Gold;
        return match && a.Sentences == b.Sentences
            ? Comparison.Of(a, b, seed)
            : throw new ArgumentException("Both reports must be of single runs of one kind on the same sentences.", nameof(b));
    }

    /// <summary>Runs a model and scores it.</summary>
    /// <exception cref="InvalidOperationException">The model lacks a part that is needed.</exception>
    public Report Evaluate(Tagger tagger)
    {
        ArgumentNullException.ThrowIfNull(tagger);
        (Model model, IReadOnlyList<Sentence> gold) = (tagger.Model, Convert(Gold));
        Annotator.Check(model, Tagging, Raw, tags: !Raw || model.Info.HasTagger);
        if (model.Info.HasTagger && Alignment.DescribeMissingTags(gold, [.. new TagNaming(model, Tagging).Names]) is string warning)
        {
            OnWarning?.Invoke(warning);
        }

        var evaluator = new Evaluator(model, gold, Job);
        if (Raw)
        {
            return ReportOn(evaluator.RawText(Tagging), model.Vocabulary);
        }

        List<Measure> extras = [];
        extras.AddRange(Oracle is int count ? [evaluator.Oracle(Math.Clamp(count, 1, Limits.Candidates), Tagging.UniversalTags)] : []);
        extras.AddRange(Tagging.Threshold is null ? [] : [evaluator.MultiTagging(Tagging).ToMeasure()]);
        extras.AddRange(Attachment ? evaluator.Attachment() : []);
        return ReportOn(evaluator.Tags(Tagging), model.Vocabulary, extras, () =>
            new Evaluator(model, gold, Job with { Progress = null }).Curve(Tagging)
        );
    }

    /// <summary>Scores another program's output.</summary>
    /// <param name="predicted">The gold sentences as it tagged or segmented them.</param>
    /// <param name="training">Its training text, which says which words are known.</param>
    /// <param name="model">Or a model trained on that text.</param>
    /// <exception cref="InputException">The output has other words than the gold text, or other characters.</exception>
    public Report Score(IReadOnlyList<Sentence> predicted, IEnumerable<Sentence>? training = null, Tagger? model = null)
    {
        ArgumentNullException.ThrowIfNull(predicted);
        Vocabulary? vocabulary = training is null ? model?.Model.Vocabulary : new Vocabulary(training);
        (IReadOnlyList<Sentence> gold, predicted) = (Convert(Gold), Convert(predicted));
        Alignment.Check(gold, predicted, Raw);
        if (Raw)
        {
            return ReportOn(new SegmentationResult(gold, predicted, vocabulary), vocabulary);
        }

        var result = new EvaluationResult(gold, [.. predicted.Select(sentence => sentence.RequireTags())], vocabulary);

        // Output shows only the tags that were chosen, so both sides must be mostly foreign to the other.
        long neverPredicted = result.Tags.Values.Where(tag => tag.Predicted == 0).Sum(tag => tag.Gold);
        long neverGold = result.Tags.Values.Where(tag => tag.Gold == 0).Sum(tag => tag.Predicted);
        if (2 * Math.Min(neverPredicted, neverGold) > result.Overall.Tokens)
        {
            OnWarning?.Invoke($"{predicted[0].Where.File} uses a different tag set from the gold text, so the scores mean little");
        }

        return ReportOn(result, vocabulary, [], null);
    }

    /// <summary>Trains on all but one fold of the gold sentences and scores that one, for each fold in turn.</summary>
    /// <param name="options">What to train.</param>
    /// <param name="folds">The number of folds, which are runs of the corpus. Repeated sentences share a fold.</param>
    /// <param name="against">An earlier run's report as JSON, for paired t-tests.</param>
    /// <exception cref="InputException">The corpus is too small, or the earlier run had other folds.</exception>
    public Report CrossValidate(TrainingOptions options, int folds = 10, TextSource? against = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(folds, 2);
        if ((options.FindFault() ?? (Raw && !options.Segmenter ? "raw applies only with --segmenter" : null)) is string fault)
        {
            throw new OptionException($"--{fault}");
        }

        int[] foldOf = Splits.IntoFolds(Gold, folds);
        if (foldOf.DefaultIfEmpty().Max() + 1 < folds)
        {
            throw new InputException(
                $"{folds} folds need at least {folds} different sentences; lower --folds",
                Gold.Count > 0 ? Gold[0].Where.File : null
            );
        }

        List<Sentence>[] held = [.. Enumerable.Range(0, folds).Select(fold => Gold.Where((_, i) => foldOf[i] == fold).ToList())];
        Dictionary<string, double[]> earlier = against is null
            ? []
            : FoldReport.Read(against, held.Select(fold => fold.Sum(sentence => sentence.Words.Count)));
        var results = new Report[folds];

        // One fold at a time keeps memory at that of one training run.
        (Job with { Threads = 1 }).For(
            folds,
            fold =>
                results[fold] = ScoreFold(ModelTrainer.Train(Gold.Where((_, i) => foldOf[i] != fold), options, Job), held[fold], options),
            "Folds"
        );
        return FoldReport.Of(results, earlier);
    }

    private static Report ReportOn(SegmentationResult result, Vocabulary? vocabulary) =>
        new(result.Sentences, result.Measures()) { Segmentation = result, Vocabulary = vocabulary };

    private static Report ReportOn(
        EvaluationResult result,
        Vocabulary? vocabulary,
        List<Measure> extras,
        Func<IReadOnlyList<CurvePoint>>? traceCurve
    ) =>
        new(result.Sentences, [.. result.Measures(), .. extras], Report.BreakdownsOf(result))
        {
            Tagging = result,
            Vocabulary = vocabulary,
            TraceCurve = traceCurve,
        };

    private Report ScoreFold(Model model, List<Sentence> gold, TrainingOptions options)
    {
        // Outside parses fit only the gold words.
        IReadOnlyList<Sentence>? parses = options.Reranker?.Parses;
        var evaluator = new Evaluator(model, Convert(gold), Job);
        return new Report(gold.Count, [])
        {
            Tagging = model.Info.HasTagger || !Raw ? evaluator.Tags(Tagging with { Parses = parses }) : null,
            Segmentation = Raw ? evaluator.RawText(parses is null ? Tagging : Tagging with { Rerank = false }) : null,
        };
    }

    private IReadOnlyList<Sentence> Convert(IReadOnlyList<Sentence> sentences) =>
        Tagging.UniversalTags ? [.. sentences.Select(TagGlossary.AnyToUniversal)] : sentences;
}
