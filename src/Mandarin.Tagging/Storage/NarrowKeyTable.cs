using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mandarin.Tagging.Storage;

/// <summary>
/// A <see cref="KeyTable"/> of half the size, for values of 14 bits. A cell keeps 18 bits of its key, so about one miss
/// in 260,000 finds a stranger's value: use it only for evidence that a model learns how far to trust.
/// </summary>
internal readonly struct NarrowKeyTable
{
    public const int ValueBits = 14;

    private const uint ValueMask = (1 << ValueBits) - 1;

    private readonly Block<ushort> _pilots;
    private readonly Block<uint> _cells;

    public NarrowKeyTable(SectionReader reader)
    {
        _pilots = reader.ReadArray<ushort>();
        _cells = reader.ReadArray<uint>();
        SectionReader.Require(_pilots.Length > 0 && _cells.Length > 0);
    }

    /// <summary>The value of a key, or 0 if the table lacks it.</summary>
    public uint this[ulong key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ValueFor(_cells[Slot(key)], key);
    }

    /// <summary>Writes a table of distinct keys. Higher bits of the values are dropped.</summary>
    public static void Write(SectionWriter writer, IReadOnlyList<(ulong Key, uint Value)> entries)
    {
        (ushort[] pilots, int slots) = PerfectHash.Build([.. entries.Select(entry => entry.Key)]);
        uint[] cells = new uint[slots];
        foreach ((ulong key, uint value) in entries)
        {
            cells[PerfectHash.Slot(key, pilots[PerfectHash.Bucket(key, pilots.Length)], slots)] =
                ((uint)key << ValueBits) | (value & ValueMask);
        }

        writer.WriteArray<ushort>(pilots);
        writer.WriteArray<uint>(cells);
    }

    /// <summary>Looks up many keys, which is faster than one at a time.</summary>
    public void Find(ReadOnlySpan<ulong> keys, Span<uint> values)
    {
        ref ushort pilots = ref MemoryMarshal.GetReference(_pilots.Span);
        ref uint cells = ref MemoryMarshal.GetReference(_cells.Span);
        (int buckets, int slots) = (_pilots.Length, _cells.Length);
        values = values[..keys.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            nuint slot = PerfectHash.Slot(keys[i], Unsafe.Add(ref pilots, PerfectHash.Bucket(keys[i], buckets)), slots);
            Numerics.Prefetch.Line(in Unsafe.Add(ref cells, slot));
            values[i] = (uint)slot;
        }

        for (int i = 0; i < keys.Length; i++)
        {
            uint value = ValueFor(Unsafe.Add(ref cells, values[i]), keys[i]);
            values[i] = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong key) => Numerics.Prefetch.Line(in _cells.Span[Slot(key)]);

    // If the fingerprints cancel, only the value is left, and the subtraction borrows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint ValueFor(uint cell, ulong key)
    {
        uint rest = cell ^ ((uint)key << ValueBits);
        return rest & (uint)((rest - (ValueMask + 1L)) >> 63);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Slot(ulong key) => (int)PerfectHash.Slot(key, _pilots[(int)PerfectHash.Bucket(key, _pilots.Length)], _cells.Length);
}
