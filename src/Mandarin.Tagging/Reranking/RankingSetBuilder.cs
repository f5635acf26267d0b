using System.IO.Hashing;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Learning;

namespace Mandarin.Tagging.Reranking;

/// <summary>
/// Extracts and numbers features. Most occur in one list only, and there only in wrong candidates; such a feature can
/// teach next to nothing, and leaving them out saves most of the memory.
/// </summary>
internal sealed class RankingSetBuilder(RerankFeatures families, Job job, long words)
{
    private const int ListsPerBatch = 64;
    private const int WordsWorthACollection = 300_000;
    private const int FeaturesBetweenCollections = 2_000_000;

    // Features of one list alone that tell the same pairs apart have equal gain, and boosting takes the first few at most.
    private const int MostTwins = 4;

    private readonly FeatureIndex _index = new();

    /// <summary>The training and dev sets, and the key of each feature. It empties the training lists' candidates.</summary>
    public static (RankingSet Training, RankingSet Dev, ulong[] Keys) Build(
        IReadOnlyList<(Example Gold, RerankInput Input)> training,
        IReadOnlyList<(Example Gold, RerankInput Input)> dev,
        RerankFeatures families,
        Job job
    )
    {
        // Each step leaves hundreds of megabytes of garbage, in arrays that the next step's would not fit into.
        long words = training.Sum(list => (long)list.Gold.Length);
        ReleaseGarbage(words);
        (RankingList[] trainingLists, RankingList[] devLists, ulong[] keys) = new RankingSetBuilder(families, job, words).Number(training, dev);
        ReleaseGarbage(words);
        return (new RankingSet(trainingLists, keys.Length), new RankingSet(devLists, keys.Length), keys);
    }

    private static void ReleaseGarbage(long words)
    {
        if (words > WordsWorthACollection)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private (RankingList[] Training, RankingList[] Dev, ulong[] Keys) Number(
        IReadOnlyList<(Example Gold, RerankInput Input)> training,
        IReadOnlyList<(Example Gold, RerankInput Input)> dev
    )
    {
        RankingList[] trainingLists = BuildTraining(training);
        ReleaseGarbage(words);
        return (trainingLists, BuildDev(dev), _index.Keys.ToArray());
    }

    private RankingList[] BuildTraining(IReadOnlyList<(Example Gold, RerankInput Input)> lists)
    {
        var recurring = new RecurrenceFilter(words * 1024);
        job.For(
            lists.Count,
            () => new CandidateFeatures(),
            (index, features) =>
            {
                FeatureFamilies.Extract(families, lists[index].Input, features);
                recurring.Add(features.Keys);
            },
            "Reranker: counting features"
        );

        // Numbers are handed out in corpus order, whichever thread extracted the features.
        var built = new RankingList[lists.Count];
        CandidateFeatures[] batch = [.. Enumerable.Range(0, Math.Min(ListsPerBatch, lists.Count)).Select(_ => new CandidateFeatures())];
        int[][] numbers = new int[batch.Length][];
        for (int first = 0; first < lists.Count; first += batch.Length)
        {
            int count = Math.Min(batch.Length, lists.Count - first);
            int features = _index.Count;
            job.For(count, i => numbers[i] = Select(lists[first + i], batch[i], recurring));
            for (int i = 0; i < count; i++)
            {
                for (int feature = 0; feature < numbers[i].Length; feature++)
                {
                    numbers[i][feature] = numbers[i][feature] < 0 ? -1 : _index.Add(batch[i].Keys[feature]);
                }
            }

            job.For(count, i =>
            {
                built[first + i] = ToList(lists[first + i], isTraining: true, numbers[i], batch[i]);
                lists[first + i].Input.Candidates.Release();
            });
            if (features / FeaturesBetweenCollections != _index.Count / FeaturesBetweenCollections)
            {
                ReleaseGarbage(words);
            }

            job.Report("Reranker: extracting features", first + count, lists.Count);
        }

        return built;
    }

    private RankingList[] BuildDev(IReadOnlyList<(Example Gold, RerankInput Input)> lists)
    {
        var built = new RankingList[lists.Count];
        job.For(
            lists.Count,
            () => new CandidateFeatures(),
            (index, features) =>
            {
                FeatureFamilies.Extract(families, lists[index].Input, features);
                built[index] = ToList(lists[index], isTraining: false, [.. features.Keys.ToArray().Select(_index.Find)], features);
            }
        );
        return built;
    }

    private static float[] Goodness((Example Gold, RerankInput Input) list) =>
        [
            .. Enumerable
                .Range(0, list.Input.Candidates.Count)
                .Select(rank => list.Gold.Weight * list.Gold.CountCorrect(list.Input.Candidates[rank])),
        ];

    private static RankingList ToList((Example Gold, RerankInput Input) list, bool isTraining, int[] numbers, CandidateFeatures features) =>
        new(list.Input.Candidates.Scores, Goodness(list), isTraining, numbers, features.Mask);

    private int[] Select((Example Gold, RerankInput Input) list, CandidateFeatures features, RecurrenceFilter recurring)
    {
        FeatureFamilies.Extract(families, list.Input, features);
        float[] goodness = Goodness(list);
        int best = Array.IndexOf(goodness, goodness.Max());
        ulong[] worse = RankingList.Where(goodness, value => value < goodness[best]);
        ulong[] differing = new ulong[worse.Length];
        Dictionary<ulong, int> twins = [];
        int[] marks = new int[features.Keys.Length];
        for (int feature = 0; feature < marks.Length; feature++)
        {
            ReadOnlySpan<ulong> mask = features.Mask(feature);
            bool isKept =
                RankingList.Differ(mask, best, worse, differing)
                && (recurring.Recurs(features.Keys[feature]) || (RankingList.Has(mask, best) && CountTwin() <= MostTwins));
            marks[feature] = isKept ? 0 : -1;
        }

        return marks;

        int CountTwin() =>
            ++CollectionsMarshal.GetValueRefOrAddDefault(twins, XxHash3.HashToUInt64(MemoryMarshal.AsBytes<ulong>(differing)), out _);
    }
}
