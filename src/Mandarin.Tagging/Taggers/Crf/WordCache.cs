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

    private const int MostWords = 1 << 16;
    private const int MostBytes = 9 << 20;
    private const int Places = 4 * MostWords;
    private const int IndexLength = Places * sizeof(ushort);

    private readonly int _width;
    private readonly int _capacity;

    // The index, then the entries, which are left uninitialised so that only the pages in use are ever touched.
    private readonly ArraySegment<byte> _memory;
    private long _reserved = 1;

    public WordCache(int width)
    {
        (_width, _capacity) = (width, Math.Min(MostWords, MostBytes / EntryLength(width)));
        _memory = AlignedMemory.Allocate<byte>(IndexLength + (_capacity * EntryLength(width)) + WideSum.Lanes);
        Index.Clear();
        Traits(BoundarySlot) = WordTraits.Boundary;
    }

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
        Entries entries = View(_width);
        int length = EntryLength(_width);
        slots = slots[..keys.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            Prefetch.Line(in index[Home(keys[i])]);
        }

        for (int i = 0; i < keys.Length; i++)
        {
            int slot = Volatile.Read(in index[Home(keys[i])]);
            for (int line = 0; line < length; line += AlignedMemory.CacheLine)
            {
                Prefetch.Line(in Unsafe.AddByteOffset(ref entries[slot], line));
            }
            slots[i] = slot;
        }

        int astray = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            missing[astray] = i;
            astray += entries[slots[i]].Key != keys[i] ? 1 : 0;
        }

        int count = 0;
        foreach (int i in missing[..astray])
        {
            if ((slots[i] = Probe(keys[i], out _)) == BoundarySlot && keys[i] != WordTraits.Boundary.Key)
            {
                missing[count++] = i;
            }
        }

        return count;
    }

    /// <summary>For rows of 16: writes each word's traits, and the sum of its own row and its neighbours'. Slots has one more at each end.</summary>
    public void SumSixteen(ReadOnlySpan<int> slots, float quantum, Span<WordTraits> traits, Span<float> scores)
    {
        Entries entries = View(Row16.Width);
        ref float target = ref MemoryMarshal.GetReference(scores[..(traits.Length * Row16.Width)]);
        ref WordTraits previous = ref entries[slots[0]];
        ref WordTraits own = ref entries[slots[1]];
        slots = slots.Slice(2, traits.Length);
        for (int i = 0; i < traits.Length; i++)
        {
            ref WordTraits next = ref entries[slots[i]];
            traits[i] = own;
            Row16
                .SumOfThree(
                    ref RowStart(ref previous, Role.Previous, Row16.Width),
                    ref RowStart(ref own, Role.Own, Row16.Width),
                    ref RowStart(ref next, Role.Next, Row16.Width),
                    quantum
                )
                .Store(ref target);
            target = ref Unsafe.Add(ref target, Row16.Width);
            previous = ref own;
            own = ref next;
        }
    }

    /// <summary>The same for rows of 8 to 48.</summary>
    public void SumWide(ReadOnlySpan<int> slots, float quantum, Span<WordTraits> traits, Span<float> scores)
    {
        int width = _width;
        Entries entries = View(width);
        for (int i = 0; i < traits.Length; i++)
        {
            traits[i] = entries[slots[i + 1]];
            WideSum sum = default;
            sum.Add(ref RowStart(ref entries[slots[i]], Role.Previous, width), vectors: 3);
            sum.Add(ref RowStart(ref entries[slots[i + 1]], Role.Own, width), vectors: 3);
            sum.Add(ref RowStart(ref entries[slots[i + 2]], Role.Next, width), vectors: 3);
            sum.Store(quantum, scores.Slice(i * width, width), adds: false);
        }
    }

    /// <summary>Reserves consecutive slots; false if the cache is full.</summary>
    public bool TryReserve(int count, out int first)
    {
        long end = Interlocked.Add(ref _reserved, count);
        first = (int)(end - count);
        return end <= _capacity;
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
    public ref WordTraits Traits(int slot) => ref View(_width)[slot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<sbyte> Row(int slot, Role role) => MemoryMarshal.CreateSpan(ref RowStart(ref Traits(slot), role, _width), _width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EntryLength(int width) => Unsafe.SizeOf<WordTraits>() + (CrfFeatures.Roles * width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref sbyte RowStart(ref WordTraits entry, Role role, int width) =>
        ref Unsafe.Add(ref Unsafe.As<WordTraits, sbyte>(ref Unsafe.Add(ref entry, 1)), (int)role * width);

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Entries View(int width) =>
        new(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_memory.Array!), _memory.Offset + IndexLength), EntryLength(width));

    /// <summary>Each entry is a word's traits and then its rows. Slots come only from the cache itself, so nothing needs checking.</summary>
    private readonly ref struct Entries(ref byte start, int entryLength)
    {
        private readonly ref byte _start = ref start;

        public ref WordTraits this[int slot]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => ref Unsafe.As<byte, WordTraits>(ref Unsafe.Add(ref _start, (uint)((ushort)slot * entryLength)));
        }
    }
}
