using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Parsing;

namespace Mandarin.Tagging.Models;

/// <summary>Runs a model over gold sentences and scores it. The model is shown their words and nothing else.</summary>
internal sealed class Evaluator(Model model, IReadOnlyList<Sentence> gold, Job job)
{
    private static readonly double[] CurveThresholds = [1, 0.7, 0.5, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002];

    public EvaluationResult Tags(TaggingOptions options) =>
        new(gold, Run("Tagging", (annotator, _) => TagsOf(annotator, options)), model.Vocabulary);

    public SegmentationResult RawText(TaggingOptions options) => new(gold, Run("Tagging raw text", (annotator, sentence) =>
            {
                annotator.Segment(sentence.ToRawText(sentence.Words.Count).Text, options);
                bool tags = model.Info.HasTagger && sentence.Tags is not null;
                return new Sentence(annotator.Sentence.Words.ToStrings(), tags ? TagsOf(annotator, options) : null);
            }), model.Vocabulary);

    /// <summary>The accuracy of the best candidate in each N-best list.</summary>
    public Measure Oracle(int count, bool universalTags)
    {
        TagGlossary? glossary = universalTags ? TagNaming.RequireGlossary(model) : null;
        int CountCorrect(Sentence right, byte[] tags)
        {
            var found = new Sentence(right.Words, tags.Select(tag => model.TagSet.Names[tag]));
            return (glossary?.ToUniversal(found) ?? found).Tags!.Zip(right.RequireTags()).Count(pair => pair.First == pair.Second);
        }

        Score[] scores = Run("Listing candidates", (annotator, sentence) =>
        {
            CandidateList candidates = annotator.NBest(count);
            return new Score(
                sentence.Words.Count,
                Enumerable.Range(0, candidates.Count).Max(rank => CountCorrect(sentence, [.. candidates[rank]]))
            );
        });
        return Measure.Of("oracle", Score.Sum(scores)).With(Figure.Count("n", count));
    }

    public CurvePoint MultiTagging(TaggingOptions options)
    {
        (Score Score, long Kept)[] results = Run(null, (annotator, sentence) =>
        {
            annotator.Tag(options);
            TagProbability[][] kept = [.. sentence.Words.Select((_, i) => annotator.Sentence.Alternatives(i).ToArray())];
            return (
                new Score(kept.Length, kept.Zip(sentence.RequireTags()).Count(word => word.First.Any(tag => tag.Tag == word.Second))),
                kept.Sum(tags => (long)tags.Length)
            );
        });
        Score score = Score.Sum(results.Select(result => result.Score));
        return new CurvePoint(options.Threshold!.Value, score, (double)results.Sum(result => result.Kept) / score.Tokens);
    }

    public List<CurvePoint> Curve(TaggingOptions options) =>
        [
            .. CurveThresholds.Select(
                (threshold, index) =>
                {
                    CurvePoint point = MultiTagging(options with { Threshold = threshold, Rerank = false });
                    job.Report("Tracing the multi-tagging curve", index + 1, CurveThresholds.Length);
                    return point;
                }
            ),
        ];

    /// <summary>The parser's share of words with the right head, and with the right relation too.</summary>
    public IEnumerable<Measure> Attachment()
    {
        (Score Unlabelled, Score Labelled)[] results = Run("Parsing", (annotator, sentence) =>
        {
            (DependencyTree found, DependencyTree right) = (annotator.Parse(), DependencyTree.Of(sentence));
            int[] attached = [.. Enumerable.Range(0, right.Heads.Length).Where(word => found.Heads[word] == right.Heads[word])];
            return (
                new Score(right.Heads.Length, attached.Length),
                new Score(right.Heads.Length, attached.Count(word => found.Relations[word] == right.Relations[word]))
            );
        });
        return
        [
            Measure.Of("unlabeledAttachment", Score.Sum(results.Select(result => result.Unlabelled))),
            Measure.Of("labeledAttachment", Score.Sum(results.Select(result => result.Labelled))),
        ];
    }

    private static string[] TagsOf(Annotator annotator, TaggingOptions options)
    {
        annotator.Tag(options);
        return [.. Enumerable.Range(0, annotator.Sentence.Words.Count).Select(annotator.Sentence.Tag)];
    }

    private T[] Run<T>(string? stage, Func<Annotator, Sentence, T> measure)
    {
        var results = new T[gold.Count];
        job.For(
            gold.Count,
            () => new Annotator(model),
            (index, annotator) =>
            {
                annotator.Sentence.Load(new Sentence(gold[index].Words) { Where = gold[index].Where });
                results[index] = measure(annotator, gold[index]);
            },
            stage
        );
        return results;
    }
}
