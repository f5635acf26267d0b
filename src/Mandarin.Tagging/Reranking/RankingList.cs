using System.IO.Hashing;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Reranking;

/// <summary>
/// One sentence's candidates, each paired with a reference candidate. Features that tell the same pairs apart form a
/// group, which stores their mask once.
/// </summary>
internal sealed class RankingList
{
    private readonly ulong[] _masks;
    private readonly int[] _groupEnds;
    private readonly int[] _features;

    /// <summary>Groups the features; a negative number drops one.</summary>
    /// <param name="baseScores">The base tagger's scores.</param>
    /// <param name="goodness">Each candidate's count of right tags, times the sentence's weight.</param>
    /// <param name="isTraining">If so, the reference is the best candidate and ties with it are dropped; if not, it is the first.</param>
    /// <param name="numbers">Each feature's number.</param>
    /// <param name="maskOf">The candidates that have each feature.</param>
    public RankingList(
        ReadOnlySpan<float> baseScores,
        float[] goodness,
        bool isTraining,
        ReadOnlySpan<int> numbers,
        Func<int, ReadOnlySpan<ulong>> maskOf
    )
    {
        (BaseScores, Goodness) = (baseScores.ToArray(), goodness);
        Reference = isTraining ? Array.IndexOf(goodness, goodness.Max()) : 0;
        MaskLength = (goodness.Length + 63) / 64;
        ulong[] pairs = Where(goodness, value => !isTraining || value < goodness[Reference]);
        ulong[] differing = new ulong[MaskLength];

        Dictionary<UInt128, int> groups = [];
        List<ulong> masks = [];
        List<long> members = new(numbers.Length);
        for (int feature = 0; feature < numbers.Length; feature++)
        {
            if (numbers[feature] >= 0 && Differ(maskOf(feature), Reference, pairs, differing))
            {
                bool referenceHasIt = Has(maskOf(feature), Reference);
                ref int group = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    groups,
                    XxHash128.HashToUInt128(MemoryMarshal.AsBytes<ulong>(differing)),
                    out bool exists
                );
                group = exists ? group : groups.Count - 1;
                masks.AddRange(exists ? [] : differing);
                members.Add(((long)group << 32) | (uint)((numbers[feature] << 1) | (referenceHasIt ? 0 : 1)));
            }
        }

        members.Sort();
        (_masks, _features, _groupEnds) = ([.. masks], [.. members.Select(member => (int)member)], new int[groups.Count]);
        for (int i = 0; i < members.Count; i++)
        {
            _groupEnds[members[i] >> 32] = i + 1;
        }
    }

    public float[] BaseScores { get; }

    public float[] Goodness { get; }

    public int Reference { get; }

    public int MaskLength { get; }

    public int GroupCount => _groupEnds.Length;

    public static bool Has(ReadOnlySpan<ulong> mask, int rank) => ((mask[rank / 64] >> rank) & 1) != 0;

    /// <summary>The mask of the candidates whose goodness passes a test.</summary>
    public static ulong[] Where(float[] goodness, Func<float, bool> test)
    {
        ulong[] mask = new ulong[(goodness.Length + 63) / 64];
        for (int rank = 0; rank < goodness.Length; rank++)
        {
            mask[rank / 64] |= test(goodness[rank]) ? 1UL << rank : 0;
        }

        return mask;
    }

    /// <summary>Writes which of some candidates differ from the reference on a feature, and returns whether any does.</summary>
    public static bool Differ(ReadOnlySpan<ulong> feature, int reference, ulong[] candidates, ulong[] differing)
    {
        (ulong flip, ulong any) = (Has(feature, reference) ? ulong.MaxValue : 0, 0);
        for (int i = 0; i < feature.Length; i++)
        {
            any |= differing[i] = (feature[i] ^ flip) & candidates[i];
        }

        return any != 0;
    }

    /// <summary>The candidates that differ from the reference on a group's features.</summary>
    public ReadOnlySpan<ulong> Mask(int group) => _masks.Row(group, MaskLength);

    /// <summary>A group's features as 2 · number, plus 1 where the reference lacks the feature.</summary>
    public Span<int> Features(int group) => _features.AsSpan((group == 0 ? 0 : _groupEnds[group - 1]).._groupEnds[group]);
}
