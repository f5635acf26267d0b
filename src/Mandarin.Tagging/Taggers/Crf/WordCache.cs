using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>
/// For each word met so far, its traits and a row of bytes for each <see cref="Role"/>: with 16 tags, one cache line.
/// Threads share it without locks. A slot is reserved, filled and only then published, and it never changes after that.
/// </summary>
internal sealed class WordCache
{
    /// <summary>Holds the empty word, and stands for a word that is not there.</summary>
    public const int BoundarySlot = 0;

    private const int Capacity = 1 << 16;
    private const int Places = 4 * Capacity;
    private const int IndexLength = Places * sizeof(ushort);

    private readonly int _width;
    private readonly int _entryLength;

    // The index, then the entries, which are left uninitialised so that only the pages in use are ever touched.
    private readonly ArraySegment<byte> _memory;
    private long _reserved = 1;

    public WordCache(int width)
    {
        (_width, _entryLength) = (width, HeaderLength + (CrfFeatures.Roles * width));
        _memory = AlignedMemory.Allocate<byte>(IndexLength + (Capacity * _entryLength));
        Index.Clear();
        Traits(BoundarySlot) = WordTraits.Boundary;
    }

    private static int HeaderLength => Unsafe.SizeOf<WordTraits>();

    private Span<ushort> Index
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<byte, ushort>(ref _memory.Array![_memory.Offset]), Places);
    }

    /// <summary>Writes each key's slot, and lists the positions of those that have none; returns their number.</summary>
    public int Find(ReadOnlySpan<ulong> keys, Span<int> slots, Span<int> missing)
    {
        // Each loop starts loading what the next one needs.
        ReadOnlySpan<ushort> index = Index;
        slots = slots[..keys.Length];
        foreach (ulong key in keys)
        {
            Prefetch.Line(in index[Home(key)]);
        }

        for (int i = 0; i < keys.Length; i++)
        {
            Prefetch.Line(in Entry(slots[i] = Volatile.Read(in index[Home(keys[i])])));
        }

        int count = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            if (Traits(slots[i]).Key != keys[i] && (slots[i] = Probe(keys[i], out _)) == BoundarySlot && keys[i] != WordTraits.Boundary.Key)
            {
                missing[count++] = i;
            }
        }

        return count;
    }

    /// <summary>Reserves consecutive slots; false if the cache is full.</summary>
    public bool TryReserve(int count, out int first)
    {
        long end = Interlocked.Add(ref _reserved, count);
        first = (int)(end - count);
        return end <= Capacity;
    }

    /// <summary>Lets a filled slot be found, unless another thread has published the same word.</summary>
    public void Publish(int slot)
    {
        while (
            Probe(Traits(slot).Key, out int place) == BoundarySlot
            && Interlocked.CompareExchange(ref Index[place], (ushort)slot, BoundarySlot) != BoundarySlot
        )
        {
            // Another thread took the place first; look on.
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref WordTraits Traits(int slot) => ref Unsafe.As<byte, WordTraits>(ref Entry(slot));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<sbyte> Row(int slot, Role role) => MemoryMarshal.CreateSpan(ref RowStart(slot, role, _width), _width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row16 Row16At(int slot, Role role) => Row16.Load(ref RowStart(slot, role, Row16.Width));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Home(ulong key) => (int)(key >> 32) & (Places - 1);

    private int Probe(ulong key, out int place)
    {
        for (place = Home(key); ; place = (place + 1) & (Places - 1))
        {
            int slot = Volatile.Read(in Index[place]);
            if (slot == BoundarySlot || Traits(slot).Key == key)
            {
                return slot;
            }
        }
    }

    // Any 16-bit number is a slot, so nothing needs checking.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref byte Entry(int slot) =>
        ref Unsafe.Add(
            ref MemoryMarshal.GetArrayDataReference(_memory.Array!),
            (uint)(_memory.Offset + IndexLength + ((ushort)slot * _entryLength))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref sbyte RowStart(int slot, Role role, int width) =>
        ref Unsafe.As<byte, sbyte>(ref Unsafe.Add(ref Entry(slot), HeaderLength + ((int)role * width)));
}
