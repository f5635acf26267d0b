using System.Runtime.CompilerServices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Learning;

/// <summary>Numbers well-mixed keys in order of first sight, and counts them.</summary>
internal sealed class FeatureIndex
{
    // Each slot holds a number plus one, or 0.
    private int[] _slots = new int[1024];
    private ulong[] _keys = [];
    private int[] _counts = [];

    public int Count { get; private set; }

    public ReadOnlySpan<ulong> Keys => _keys.AsSpan(0, Count);

    public ReadOnlySpan<int> Counts => _counts.AsSpan(0, Count);

    /// <summary>The key's number, or −1.</summary>
    public int Find(ulong key) => _slots[Probe(key)] - 1;

    public int CountOf(ulong key) => Find(key) is int index and >= 0 ? _counts[index] : 0;

    public void Prefetch(ReadOnlySpan<ulong> keys)
    {
        foreach (ulong key in keys)
        {
            Numerics.Prefetch.Line(in _slots[(int)(key >> 32) & (_slots.Length - 1)]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ulong key)
    {
        int slot = Probe(key);
        int index = _slots[slot] > 0 ? _slots[slot] - 1 : Insert(key, slot);
        _counts[index]++;
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Probe(ulong key)
    {
        int mask = _slots.Length - 1;
        int slot = (int)(key >> 32) & mask;
        while (_slots[slot] != 0 && _keys[_slots[slot] - 1] != key)
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }

    private int Insert(ulong key, int slot)
    {
        Buffers.Grow(ref _keys, Count + 1);
        Buffers.Grow(ref _counts, Count + 1);
        _keys[Count] = key;
        _slots[slot] = ++Count;
        if (Count * 2 > _slots.Length)
        {
            _slots = new int[_slots.Length * 2];
            for (int index = 0; index < Count; index++)
            {
                _slots[Probe(_keys[index])] = index + 1;
            }
        }

        return Count - 1;
    }
}
