using System.Numerics;
using System.Runtime.CompilerServices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Dictionaries;

/// <summary>A user's entries by their folded spelling. An entry is a tag's number, <see cref="Untagged"/> or <see cref="Forbidden"/>.</summary>
internal sealed class EntryTable
{
    public const int Untagged = DictionaryEntries.NoTag;
    public const int Forbidden = -2;
    public const int Absent = -3;
    public const int MostTags = ushort.MaxValue + Absent;

    // The last bit of a mask stands for this length and all above it.
    private const int LongestCounted = 16;

    // Each slot holds an entry under the high 48 bits of its key, or 0.
    private readonly ArraySegment<ulong> _slots;

    // By a hash of two characters, a bit for each length of the entries that start with them. Most text stops here.
    private readonly ushort[] _lengths;
    private readonly bool _hasSpaces;

    public EntryTable(DictionaryEntries entries)
    {
        Count = entries.Count;
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)entries.Count * 4 / 3 + 16);
        (_slots = AlignedMemory.Allocate<ulong>(size)).AsSpan().Clear();
        _lengths = new ushort[Math.Clamp(8L * size, 1 << 12, 1 << 20)];
        Span<ulong> keys = stackalloc ulong[64];
        for (int first = 0; first < entries.Count; first += keys.Length)
        {
            int count = Math.Min(keys.Length, entries.Count - first);
            for (int i = 0; i < count; i++)
            {
                ReadOnlySpan<char> word = entries.Word(first + i);
                Prefetch.Line(in _slots.AsSpan()[Home(keys[i] = Extend(WordForm.EmptyKey, word))]);
                _lengths[StartOf(word)] |= (ushort)BitOf(word.Length);
                (Longest, HasSingles) = (Math.Max(Longest, word.Length), HasSingles || word.Length == 1);
                _hasSpaces |= word.Contains(' ');
            }

            for (int i = 0; i < count; i++)
            {
                ref ulong slot = ref Probe(keys[i]);
                int entry = entries.Frequency(first + i) == 0 ? Forbidden : entries.Tag(first + i);
                entry = entry == Untagged ? Math.Max(Untagged, EntryIn(slot)) : entry;
                slot = (keys[i] & ~(ulong)ushort.MaxValue) | (uint)(entry - Absent);
            }
        }
    }

    public int Count { get; }

    public int Longest { get; }

    public bool HasSingles { get; }

    public int this[ulong key] => EntryIn(Probe(key));

    /// <summary>The bit of <see cref="LengthsFrom"/> for a length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BitOf(int length) => (1 << Math.Min(length, LongestCounted)) >> 1;

    public static ulong Extend(ulong key, ReadOnlySpan<char> text)
    {
        foreach (char unit in text)
        {
            key = Keys.Mix(key, Characters.FoldWithCase(unit));
        }

        return key;
    }

    /// <summary>A bit for each length that an entry starting with two folded characters may have; the second is 0 for an entry of one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LengthsFrom(char first, char second) => _lengths[StartOf(first, second)];

    /// <summary>Writes the number of each word's tag, or −1. An entry with spaces gives its tag to each of its parts.</summary>
    public void FindTags(Words words, Span<int> tags)
    {
        for (int first = 0, next; first < words.Count; first = next)
        {
            ReadOnlySpan<char> word = words[first];
            bool mayBeEntry = (_lengths[StartOf(word)] & BitOf(word.Length)) != 0;
            (tags[first], next) = (mayBeEntry ? Math.Max(Untagged, this[Extend(WordForm.EmptyKey, word)]) : Untagged, first + 1);
            if (
                _hasSpaces
                && (word.Length == 1 ? LengthsFrom(Characters.FoldWithCase(word[0]), ' ') : _lengths[StartOf(word)])
                    > BitOf(Math.Min(word.Length, LongestCounted - 1))
            )
            {
                next = TagPhrase(words, first, tags);
            }
        }
    }

    private static int EntryIn(ulong slot) => (ushort)slot + Absent;

    // Returns the index after the longest tagged phrase from a word, or after that word.
    private int TagPhrase(Words words, int first, Span<int> tags)
    {
        (ulong key, int length, int end) = (Extend(WordForm.EmptyKey, words[first]), words[first].Length, first + 1);
        for (int last = first + 1; last < words.Count && (length += 1 + words[last].Length) <= Longest; last++)
        {
            if (this[key = Extend(Keys.Mix(key, ' '), words[last])] is int tag and >= 0)
            {
                tags[first..(end = last + 1)].Fill(tag);
            }
        }

        return end;
    }

    private int StartOf(ReadOnlySpan<char> word) =>
        word.IsEmpty ? 0 : StartOf(Characters.FoldWithCase(word[0]), word.Length > 1 ? Characters.FoldWithCase(word[1]) : '\0');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOf(char first, char second) => (int)(((uint)((first << 16) | second) * 0x9E37_79B1u) >> 12) & (_lengths.Length - 1);

    private int Home(ulong key) => (int)(key >> 32) & (_slots.Count - 1);

    private ref ulong Probe(ulong key)
    {
        Span<ulong> slots = _slots;
        int place = Home(key);
        while (slots[place] != 0 && (slots[place] ^ key) > ushort.MaxValue)
        {
            place = (place + 1) & (slots.Length - 1);
        }

        return ref slots[place];
    }
}
