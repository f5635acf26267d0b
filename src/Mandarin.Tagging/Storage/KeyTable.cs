using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mandarin.Tagging.Storage;

/// <summary>
/// A stored map from well-mixed 64-bit keys to non-zero values, by <see cref="PerfectHash"/>. A key has one
/// possible cell, which holds a value and part of its key. A hit and a miss run the same few instructions.
/// </summary>
internal readonly struct KeyTable<TCell>
    where TCell : unmanaged, IKeyCell<TCell>
{
    // Enough look-ups to overlap their waits for memory, and few enough that their lines stay in the nearest cache.
    private const int Run = 256;

    private readonly Block<ushort> _pilots;
    private readonly Block<TCell> _cells;

    public KeyTable(SectionReader reader)
    {
        _pilots = reader.ReadArray<ushort>();
        _cells = reader.ReadArray<TCell>();
        SectionReader.Require(_pilots.Length > 0 && _cells.Length > 0);
    }

    /// <summary>The value of a key, or 0 if the table lacks it.</summary>
    public uint this[ulong key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => CellAt(Slot(key)).ValueFor(key);
    }

    /// <summary>Looks up many keys, which is faster than one at a time.</summary>
    public void Find(ReadOnlySpan<ulong> keys, Span<uint> values)
    {
        for (int start = 0; start < keys.Length; start += Run)
        {
            int length = Math.Min(Run, keys.Length - start);
            FindRun(keys.Slice(start, length), values.Slice(start, length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong key) => Numerics.Prefetch.Line(in CellAt(Slot(key)));

    /// <summary>Writes a table. Of entries with the same key, the first counts.</summary>
    public static void Write(SectionWriter writer, IReadOnlyList<(ulong Key, uint Value)> entries)
    {
        (ushort[] pilots, int slots) = PerfectHash.Build([.. entries.Select(entry => entry.Key)]);
        var cells = new TCell[slots];
        foreach ((ulong key, uint value) in entries.Reverse())
        {
            cells[PerfectHash.Slot(key, pilots[PerfectHash.Bucket(key, pilots.Length)], slots)] = TCell.Of(key, value);
        }

        writer.WriteArray<ushort>(pilots);
        writer.WriteArray<TCell>(cells);
    }

    // Slot and CellAt, with their fields held in locals: the compiler would read them again for every key.
    private void FindRun(ReadOnlySpan<ulong> keys, Span<uint> values)
    {
        ref ushort pilots = ref MemoryMarshal.GetReference(_pilots.Span);
        ref TCell cells = ref MemoryMarshal.GetReference(_cells.Span);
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
            uint value = Unsafe.Add(ref cells, values[i]).ValueFor(keys[i]);
            values[i] = value;
        }
    }

    // Buckets and slots are in range whatever the file holds, so neither is checked.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nuint Slot(ulong key) =>
        PerfectHash.Slot(
            key,
            Unsafe.Add(ref MemoryMarshal.GetReference(_pilots.Span), PerfectHash.Bucket(key, _pilots.Length)),
            _cells.Length
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref TCell CellAt(nuint slot) => ref Unsafe.Add(ref MemoryMarshal.GetReference(_cells.Span), slot);
}
