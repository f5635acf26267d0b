using Mandarin.Tagging.Corpora;

namespace Mandarin.Tagging.Learning;

/// <summary>The sentences to learn from, with the tag set of the whole model.</summary>
internal sealed record TrainingSet(TagSet TagSet, IReadOnlyList<Example> Examples)
{
    /// <summary>A word seen at most this often is rare, and stands in for the words never seen.</summary>
    public const int RareCount = 7;

    public int TagCount => TagSet.Count;

    public long Tokens => Examples.Sum(example => (long)example.Length);

    public FeatureIndex CountWords()
    {
        var counts = new FeatureIndex();
        foreach (Example example in Examples)
        {
            foreach (ulong key in example.Keys)
            {
                counts.Add(key);
            }
        }

        return counts;
    }

    /// <summary>The count up to which a word is rare: <see cref="RareCount"/>, or more in a corpus with no word so rare.</summary>
    public static int RareLimit(FeatureIndex wordCounts) => Math.Max(RareCount, wordCounts.Counts.ToArray().Min());

    /// <summary>Divides the sentences for jackknifing: each fold is to be labelled by what was learnt from the others.</summary>
    public Fold[] Folds(int count)
    {
        // Silver text comes in long runs of one genre, so it is dealt out in short ones. It follows the main corpus.
        const int SilverRun = 64;
        int[] main = Splits.IntoFolds([.. Examples.TakeWhile(example => !example.IsSilver).Select(example => example.Source)], count);
        int run = Math.Clamp((Examples.Count - main.Length) / count, 1, SilverRun);
        int[] foldOf = [.. main, .. Enumerable.Range(0, Examples.Count - main.Length).Select(index => index / run % count)];
        return
        [
            .. Enumerable
                .Range(0, foldOf.Max() + 1)
                .Select(fold => new Fold(
                    this with
                    {
                        Examples = [.. Examples.Where((_, index) => foldOf[index] != fold)],
                    },
                    [.. Enumerable.Range(0, foldOf.Length).Where(index => foldOf[index] == fold)]
                )),
        ];
    }

    /// <summary>Sets a tenth aside for tuning, when no dev corpus was given, and says so.</summary>
    public Fold HoldOut(Job job)
    {
        Fold[] folds = (this with { Examples = [.. Examples.Where(example => !example.IsSilver)] }).Folds(10);
        if (folds.Length < 2)
        {
            throw new InputException(
                "tuning needs at least 2 training sentences, or a corpus given with --dev",
                Examples[0].Source.Where.File
            );
        }

        job.Note($"no --dev corpus: holding out {folds[^1].Members.Length:N0} of the {Examples.Count:N0} training sentences for tuning");
        return folds[^1] with
        {
            Others = this with { Examples = [.. folds[^1].Others.Examples, .. Examples.Where(example => example.IsSilver)] },
        };
    }

    /// <summary>Gives each sentence a result from a model that never saw it.</summary>
    /// <param name="folds">The number of folds.</param>
    /// <param name="job">Runs the folds in parallel.</param>
    /// <param name="stage">The name shown in progress reports.</param>
    /// <param name="learn">Learns from the other folds, and returns what labels a sentence.</param>
    public T[] Jackknife<T>(int folds, Job job, string stage, Func<TrainingSet, Func<Example, T>> learn)
    {
        Fold[] parts = Folds(folds);
        var results = new T[Examples.Count];
        job.For(
            parts.Length,
            fold =>
            {
                // A single sentence has no others to learn from.
                Func<Example, T> label = learn(parts.Length > 1 ? parts[fold].Others : this);
                foreach (int index in parts[fold].Members)
                {
                    results[index] = label(Examples[index]);
                }
            },
            stage
        );
        return results;
    }

    internal sealed record Fold(TrainingSet Others, int[] Members);
}
