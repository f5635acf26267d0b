using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>
/// Scores tokens by the features of single words. Their weights are summed once for each word, into a <see cref="WordCache"/>,
/// so that a token costs three row additions, not fifty look-ups. One instance serves one thread.
/// </summary>
/// <param name="features">The templates.</param>
/// <param name="weights">Their weights.</param>
/// <param name="shared">The model's cache. A full one is replaced, so memory is bounded.</param>
internal sealed class WordScorer(CrfFeatures features, ChainWeights weights, StrongBox<WordCache?> shared)
{
    // The step of a stored sum. Sums are kept relative to the best tag's, down to 16 below it.
    private const float Quantum = 1f / 16;

    private const int WordsAtOnce = 32;

    private readonly int _width = weights.Transitions.Width;
    private readonly float[] _noScores =
    [
        .. Enumerable.Range(0, weights.Transitions.Width).Select(lane => lane < weights.Transitions.Labels ? 0 : -1000f),
    ];
    private readonly float[] _sums = new float[weights.Transitions.Width];
    private ulong[] _wordKeys = [];
    private int[] _slots = [];
    private int[] _missing = [];
    private ulong[] _newKeys = [];
    private int[] _firstUses = [];
    private int[] _ends = [];
    private ulong[] _featureKeys = [];
    private uint[] _rows = [];

    /// <summary>Writes each word's traits, and its row of scores from itself and its neighbours.</summary>
    public void Score(Words words, Span<WordTraits> traits, Span<float> scores)
    {
        Span<ulong> keys = Buffers.Take(ref _wordKeys, words.Count);
        Span<int> slots = Buffers.Take(ref _slots, words.Count + 2);
        WordForm.KeysOf(words, keys);
        slots[0] = slots[^1] = WordCache.BoundarySlot;
        WordCache cache = Volatile.Read(ref shared.Value) ?? Replace(null);
        while (!TryFind(cache, words, keys, slots[1..]))
        {
            cache = Replace(cache);
        }

        if (_width == Row16.Width)
        {
            cache.SumSixteen(slots, Quantum, traits, scores);
            return;
        }

        if (_width is >= 8 and <= 48)
        {
            cache.SumWide(slots, Quantum, traits, scores);
            return;
        }

        for (int i = 0; i < traits.Length; i++)
        {
            traits[i] = cache.Traits(slots[i + 1]);
            Span<float> row = scores.Slice(i * _width, _width);
            Kernels.SumOfThree(
                cache.Row(slots[i], Role.Previous),
                cache.Row(slots[i + 1], Role.Own),
                cache.Row(slots[i + 2], Role.Next),
                Quantum,
                row
            );
        }
    }

    private WordCache Replace(WordCache? old)
    {
        lock (shared)
        {
            if (shared.Value == old)
            {
                var cache = new WordCache(_width);
                ReadOnlySpan<ulong> keys = CrfFeatures.DescribeBoundary(Buffers.Take(ref _featureKeys, CrfFeatures.MostKeys));
                weights.Table.Find(keys, Buffers.Take(ref _rows, keys.Length));
                Store(cache, WordCache.BoundarySlot, _rows.AsSpan(0, keys.Length));
                Volatile.Write(ref shared.Value, cache);
            }

            return shared.Value!;
        }
    }

    private bool TryFind(WordCache cache, Words words, ReadOnlySpan<ulong> keys, Span<int> slots)
    {
        Span<int> missing = Buffers.Take(ref _missing, keys.Length);
        missing = missing[..cache.Find(keys, slots, missing)];
        Span<ulong> newKeys = Buffers.Take(ref _newKeys, missing.Length);
        Span<int> firstUses = Buffers.Take(ref _firstUses, missing.Length);
        int count = 0;
        foreach (int position in missing)
        {
            if ((slots[position] = newKeys[..count].IndexOf(keys[position])) < 0)
            {
                (slots[position], newKeys[count], firstUses[count]) = (count, keys[position], position);
                features.Prefetch(words[position], newKeys[count++]);
            }
        }

        int first = 0;
        if (count > 0 && !cache.TryReserve(count, out first))
        {
            return false;
        }

        foreach (int position in missing)
        {
            slots[position] += first;
        }

        for (int start = 0; start < count; start += WordsAtOnce)
        {
            Add(cache, first + start, words, firstUses[start..Math.Min(count, start + WordsAtOnce)], keys);
        }

        return true;
    }

    // The new words' features are looked up together, so that their waits for memory overlap.
    private void Add(WordCache cache, int firstSlot, Words words, ReadOnlySpan<int> positions, ReadOnlySpan<ulong> wordKeys)
    {
        Span<int> ends = Buffers.Take(ref _ends, positions.Length);
        int count = 0;
        for (int i = 0; i < positions.Length; i++)
        {
            Span<ulong> storage = Buffers.Take(ref _featureKeys, count + CrfFeatures.MostKeys)[count..];
            ends[i] = count += features
                .Describe(words[positions[i]], wordKeys[positions[i]], storage, out cache.Traits(firstSlot + i))
                .Length;
        }

        Span<uint> rows = Buffers.Take(ref _rows, count);
        weights.Table.Find(_featureKeys.AsSpan(0, count), rows);
        for (int i = 0; i < positions.Length; i++)
        {
            Store(cache, firstSlot + i, rows[(i == 0 ? 0 : ends[i - 1])..ends[i]]);
        }

        for (int i = 0; i < positions.Length; i++)
        {
            cache.Publish(firstSlot + i);
        }
    }

    private void Store(WordCache cache, int slot, ReadOnlySpan<uint> rows)
    {
        for (Role role = Role.Own; role <= Role.Next; role++)
        {
            _noScores.CopyTo(_sums);
            weights.Table.Add(rows[CrfFeatures.KeysOf(role, rows.Length)], _sums);
            Kernels.Quantise(_sums, Quantum, cache.Row(slot, role));
        }
    }
}
