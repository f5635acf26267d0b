using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>
/// The weights of a CRF's features in training. A feature gets a row at its first step, and may lose it again.
/// Row 0 stays zero, and stands for every feature that has none.
/// </summary>
/// <param name="width">The padded number of labels.</param>
/// <param name="capacity">The most rows; under 2²⁴.</param>
internal sealed class FeatureRows(int width, int capacity)
{
    private const ulong RowMask = (1 << 24) - 1;

    // Each slot holds a row's number under the high bits of its key, or 0.
    private ArraySegment<ulong> _slots = new ulong[16];
    private ArraySegment<float> _weights = new float[width];
    private ulong[] _keys = [0];
    private float[] _history = [0];
    private float[] _average = [];

    public int Count { get; private set; } = 1;

    public bool IsFull => Count >= capacity;

    public ReadOnlySpan<float> Weights => _weights;

    public ulong KeyOf(int row) => _keys[row];

    public Span<float> Row(int row) => _weights.AsSpan(row * width, width);

    /// <summary>The sum of a row's squared gradients so far.</summary>
    public ref float History(int row) => ref _history[row];

    public ReadOnlySpan<float> Average(int row) => _average.Row(row, width);

    /// <summary>Finds the features' rows and starts loading them.</summary>
    public void Find(ReadOnlySpan<ulong> keys, Span<int> rows)
    {
        Span<ulong> slots = _slots;
        ref float weights = ref MemoryMarshal.GetReference(Weights);
        foreach (ulong key in keys)
        {
            Prefetch.Line(in slots[(int)key & (slots.Length - 1)]);
        }

        for (int i = 0; i < keys.Length; i++)
        {
            int row = rows[i] = (int)(Probe(slots, keys[i]) & RowMask);
            for (int lane = 0; lane < width; lane += 16)
            {
                Prefetch.Line(in Unsafe.Add(ref weights, (row * width) + lane));
            }
        }
    }

    /// <summary>The feature's row, new if need be; 0 if there is no room.</summary>
    public int Add(ulong key)
    {
        if (Count == _keys.Length && !IsFull)
        {
            Enlarge();
        }

        ref ulong slot = ref Probe(_slots, key);
        if (slot == 0 && !IsFull)
        {
            (slot, _keys[Count], _history[Count]) = ((key & ~RowMask) | (uint)Count, key, 0);
            Row(Count++).Clear();
        }

        return (int)(slot & RowMask);
    }

    /// <summary>Adds a share of the present weights to <see cref="Average"/>.</summary>
    public void AddToAverage(float share)
    {
        Buffers.Grow(ref _average, Count * width);
        Kernels.AddScaled(Weights, share, _average.AsSpan(0, Count * width));
    }

    /// <summary>Keeps the features whose loss would cost most: a row's squared length times its history estimates that.</summary>
    public void KeepBest(int features)
    {
        if (features >= Count - 1)
        {
            return;
        }

        float[] merits = [.. Enumerable.Range(0, Count).Select(row => Kernels.Dot(Row(row), Row(row)) * _history[row])];
        float[] ranked = [.. merits];
        Array.Sort(ranked);
        (float least, int kept) = (ranked[^features], 1);
        int ties = ranked.AsSpan(^features).Count(least);
        Buffers.Grow(ref _average, _average.Length == 0 ? 0 : Count * width);
        for (int row = 1; row < Count; row++)
        {
            if (merits[row] > least || (merits[row] == least && ties-- > 0))
            {
                (_keys[kept], _history[kept]) = (_keys[row], _history[row]);
                Row(row).CopyTo(Row(kept));
                if (_average.Length > 0)
                {
                    Average(row).CopyTo(_average.Row(kept, width));
                }

                kept++;
            }
        }

        _average.AsSpan(Math.Min(_average.Length, kept * width)).Clear();
        Count = kept;
        Index(_slots);
    }

    /// <summary>Shrinks the index to the present rows, which speeds up look-ups. No row may be added afterwards.</summary>
    public void Close()
    {
        capacity = Count;
        Index(AlignedMemory.Allocate<ulong>((int)BitOperations.RoundUpToPowerOf2(3 * (uint)Count)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref ulong Probe(Span<ulong> slots, ulong key)
    {
        int place = (int)key & (slots.Length - 1);
        while (slots[place] != 0 && (slots[place] ^ key) > RowMask)
        {
            place = (place + 1) & (slots.Length - 1);
        }

        return ref slots[place];
    }

    private void Enlarge()
    {
        // Pages that are not yet touched cost nothing, so large steps waste less than many copies would.
        int rows = (int)Math.Min(capacity, Math.Max(1024, 8L * Count));
        ArraySegment<float> weights = AlignedMemory.Allocate<float>(rows * width);
        _weights.CopyTo(weights);
        _weights = weights;
        Array.Resize(ref _keys, rows);
        Array.Resize(ref _history, rows);
        Index(AlignedMemory.Allocate<ulong>((int)BitOperations.RoundUpToPowerOf2((uint)(rows + (rows / 2)))));
    }

    private void Index(ArraySegment<ulong> slots)
    {
        (_slots = slots).AsSpan().Clear();
        for (int row = 1; row < Count; row++)
        {
            Probe(slots, _keys[row]) = (_keys[row] & ~RowMask) | (uint)row;
        }
    }
}
