using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>
/// For each word met lately, its traits and the sum of its features' weights in each role, a byte a tag: with 16 tags,
/// one cache line. A token then costs three row additions, not sixty look-ups. When full it starts again, so memory is bounded.
/// </summary>
internal sealed class WordCache
{
    /// <summary>The step of a stored sum. Sums are kept relative to the best tag's, down to 16 below it.</summary>
    public const float Quantum = 1f / 16;

    public const int BoundarySlot = 0;

    private const int Capacity = 1 << 16;
    private static readonly int HeaderLength = Unsafe.SizeOf<WordTraits>();

    private readonly CrfFeatures _features;
    private readonly WeightTable _weights;
    private readonly int _tagCount;
    private readonly int _entryLength;
    private readonly float[] _scores;

    // Left uninitialised, so that only the pages in use are ever touched.
    private readonly ArraySegment<byte> _storage;
    private ushort[] _index = new ushort[1 << 12];
    private ulong[] _keys = [];
    private int _count;

    public WordCache(CrfFeatures features, WeightTable weights, int tagCount)
    {
        (_features, _weights, _tagCount, _scores) = (features, weights, tagCount, new float[weights.Width]);
        _entryLength = HeaderLength + (CrfFeatures.Roles * weights.Width);
        _storage = Block.AllocateAligned(Capacity * _entryLength);
        Store(WordTraits.Boundary, CrfFeatures.DescribeBoundary(stackalloc ulong[CrfFeatures.MostKeys]));
    }

    /// <summary>Valid for slots that the last <see cref="Find"/> gave.</summary>
    public Rows Sums => new(MemoryMarshal.Cast<byte, sbyte>(_storage.AsSpan())[HeaderLength..], _entryLength, _weights.Width);

    public void Find(Words words, Span<int> slots, Span<WordTraits> traits)
    {
        MakeRoom(words.Count);
        Span<ulong> keys = Buffers.Take(ref _keys, words.Count);
        ReadOnlySpan<byte> entries = _storage.AsSpan();
        int mask = _index.Length - 1;
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = WordForm.Key(words[i]);
            Prefetch.Line(in entries[_index[(int)(keys[i] >> 32) & mask] * _entryLength]);
        }

        for (int i = 0; i < keys.Length; i++)
        {
            int place = Probe(entries, keys[i]);
            slots[i] = _index[place] != BoundarySlot ? _index[place] : Insert(words[i], keys[i], place);
            traits[i] = Traits(entries, slots[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WordTraits Traits(ReadOnlySpan<byte> entries, int slot) => MemoryMarshal.Read<WordTraits>(entries[(slot * _entryLength)..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Probe(ReadOnlySpan<byte> entries, ulong key)
    {
        int mask = _index.Length - 1;
        int place = (int)(key >> 32) & mask;
        while (_index[place] != BoundarySlot && Traits(entries, _index[place]).Key != key)
        {
            place = (place + 1) & mask;
        }

        return place;
    }

    private int Insert(ReadOnlySpan<char> word, ulong key, int place)
    {
        ReadOnlySpan<ulong> keys = _features.Describe(word, key, stackalloc ulong[CrfFeatures.MostKeys], out WordTraits traits);
        return _index[place] = (ushort)Store(traits, keys);
    }

    private int Store(WordTraits traits, ReadOnlySpan<ulong> keys)
    {
        Span<uint> rows = stackalloc uint[CrfFeatures.MostKeys];
        Span<byte> entry = _storage.AsSpan().Slice(_count * _entryLength, _entryLength);
        _weights.Find(keys, rows);
        MemoryMarshal.Write(entry, traits);
        for (Role role = Role.Own; role <= Role.Next; role++)
        {
            _scores.AsSpan().Clear();
            _weights.Add(rows[CrfFeatures.KeysOf(role, keys.Length)], _scores);
            _scores.AsSpan(_tagCount).Fill(-1000);
            Kernels.Quantise(_scores, Quantum, MemoryMarshal.Cast<byte, sbyte>(entry.Slice(HeaderLength + ((int)role * _scores.Length), _scores.Length)));
        }

        return _count++;
    }

    private void MakeRoom(int words)
    {
        if (_count + words > Capacity)
        {
            _index.AsSpan().Clear();
            _count = 1;
        }

        if (4 * (_count + words) > _index.Length)
        {
            _index = new ushort[8 * _index.Length];
            for (int slot = 1; slot < _count; slot++)
            {
                _index[Probe(_storage.AsSpan(), Traits(_storage.AsSpan(), slot).Key)] = (ushort)slot;
            }
        }
    }

    internal readonly ref struct Rows(ReadOnlySpan<sbyte> sums, int entryLength, int width)
    {
        private readonly ReadOnlySpan<sbyte> _sums = sums;

        public ReadOnlySpan<sbyte> this[int slot, Role role]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => _sums.Slice((slot * entryLength) + ((int)role * width), width);
        }
    }
}
