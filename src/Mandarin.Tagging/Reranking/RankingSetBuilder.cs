using System.Numerics;
using Mandarin.Tagging.Learning;

namespace Mandarin.Tagging.Reranking;

/// <summary>
/// Extracts and numbers features. Most occur in one list only, and there only in wrong candidates; such a feature can
/// teach next to nothing, and leaving them out saves most of the memory.
/// </summary>
internal sealed class RankingSetBuilder(RerankFeatures families, Job job)
{
    private const int ListsPerBatch = 256;

    public FeatureIndex Index { get; } = new();

    public RankingSet BuildTraining(IReadOnlyList<(Example Gold, RerankInput Input)> lists)
    {
        var recurring = new RecurrenceFilter(lists.Sum(list => (long)list.Gold.Length) * 1024);
        job.For(
            lists.Count,
            () => new CandidateFeatures(),
            (index, features) =>
            {
                FeatureFamilies.Extract(families, lists[index].Input, features);
                foreach (ulong key in features.Keys)
                {
                    recurring.Add(key);
                }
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
            job.For(count, i => numbers[i] = Select(lists[first + i], batch[i], recurring));
            for (int i = 0; i < count; i++)
            {
                for (int feature = 0; feature < numbers[i].Length; feature++)
                {
                    numbers[i][feature] = numbers[i][feature] < 0 ? -1 : Index.Add(batch[i].Keys[feature]);
                }
            }

            job.For(count, i => built[first + i] = ToList(lists[first + i], isTraining: true, numbers[i], batch[i]));
            job.Report("Reranker: extracting features", first + count, lists.Count);
        }

        return new RankingSet(built, Index.Count);
    }

    public RankingSet BuildDev(IReadOnlyList<(Example Gold, RerankInput Input)> lists)
    {
        var built = new RankingList[lists.Count];
        job.For(
            lists.Count,
            () => new CandidateFeatures(),
            (index, features) =>
            {
                FeatureFamilies.Extract(families, lists[index].Input, features);
                built[index] = ToList(lists[index], isTraining: false, [.. features.Keys.ToArray().Select(Index.Find)], features);
            }
        );
        return new RankingSet(built, Index.Count);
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
        int[] marks = new int[features.Keys.Length];
        for (int feature = 0; feature < marks.Length; feature++)
        {
            marks[feature] = RankingList.Has(features.Mask(feature), best) || recurring.Recurs(features.Keys[feature]) ? 0 : -1;
        }

        return marks;
    }

    /// <summary>Two bits a hash slot: seen, and seen again. A collision only lets a rare feature through, in any order of adding.</summary>
    private sealed class RecurrenceFilter(long slots)
    {
        private readonly uint[] _bits = new uint[BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(slots / 16, 1, 1 << 26))];

        public void Add(ulong key)
        {
            ref uint word = ref _bits[(key >> 32) & (uint)(_bits.Length - 1)];
            uint seen = 1u << (2 * (int)(key & 15));
            if ((word & (seen << 1)) == 0 && (Interlocked.Or(ref word, seen) & seen) != 0)
            {
                Interlocked.Or(ref word, seen << 1);
            }
        }

        public bool Recurs(ulong key) => (_bits[(key >> 32) & (uint)(_bits.Length - 1)] & (2u << (2 * (int)(key & 15)))) != 0;
    }
}
