using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Text;

/// <summary>Reusable storage for one line of text and the words found in it.</summary>
internal sealed class WordBuffer
{
    private const int BlockLength = 64;

    private char[] _text = [];
    private WordBounds[] _bounds = [];
    private int _length;

    /// <summary>The number of words. Lowering it drops words from the end.</summary>
    public int Count { get; set; }

    public ReadOnlySpan<char> Text => _text.AsSpan(0, _length);

    public Words Words => new(_text, _bounds, 0, Count);

    /// <summary>Takes a copy of the text, with no words yet.</summary>
    public void Reset(ReadOnlySpan<char> text)
    {
        // The slack lets a block be read from anywhere in the text.
        text.CopyTo(Buffers.Take(ref _text, text.Length + BlockLength));
        _length = text.Length;
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int start, int end)
    {
        Buffers.Grow(ref _bounds, Count + 1);
        _bounds[Count++] = new WordBounds(start, end);
    }

    /// <summary>Room for more words, which count once <see cref="Count"/> is raised.</summary>
    public Span<WordBounds> Reserve(int words) => Buffers.Take(ref _bounds, Count + words)[Count..];

    /// <summary>Adds a word to the end of the text.</summary>
    public void Append(ReadOnlySpan<char> word, bool afterSpace)
    {
        int start = _length + (afterSpace ? 1 : 0);
        Buffers.Take(ref _text, start + word.Length + BlockLength)[_length] = ' ';
        word.CopyTo(_text.AsSpan(start));
        Add(start, _length = start + word.Length);
    }

    /// <summary>Adds a copy of some words, and empty ones after them.</summary>
    public void Append(Words words, int emptyWords)
    {
        ReadOnlySpan<char> text = words.Text;
        Span<WordBounds> copies = Reserve(words.Count + emptyWords);
        text.CopyTo(Buffers.Take(ref _text, _length + text.Length + BlockLength)[_length..]);
        int shift = words.Count == 0 ? 0 : _length - words.Bounds(0).Start;
        ReadOnlySpan<WordBounds> originals = words.AllBounds;
        for (int i = 0; i < originals.Length; i++)
        {
            copies[i] = new WordBounds(originals[i].Start + shift, originals[i].End + shift);
        }

        copies[words.Count..].Clear();
        _length += text.Length;
        Count += copies.Length;
    }

    /// <summary>Finds the words between runs of white space.</summary>
    public Words Split(ReadOnlySpan<char> text)
    {
        Reset(text);
        int count = 0,
            start = 0;

        // A block at a time, since a branch for each character would be mispredicted once for each word.
        for (int block = 0; block <= text.Length; block += BlockLength)
        {
            Span<WordBounds> bounds = Buffers.Take(ref _bounds, count + BlockLength);
            for (ulong spaces = FindSpaces(block); spaces != 0; spaces &= spaces - 1)
            {
                int end = block + (int)ulong.TrailingZeroCount(spaces);
                bounds[count] = new WordBounds(start, end);
                count += end > start ? 1 : 0;
                start = end + 1;
            }
        }

        Count = count;
        return Words;
    }

    /// <summary>Lays the words out with one space between them.</summary>
    public Words Load(IReadOnlyList<string> words)
    {
        Reset(string.Join(' ', words));
        Buffers.Grow(ref _bounds, words.Count);
        for (int i = 0, start = 0; i < words.Count; start += words[i++].Length + 1)
        {
            Add(start, start + words[i].Length);
        }

        return Words;
    }

    // A bit for each white-space character of a block, and one for the end of the text.
    private ulong FindSpaces(int block)
    {
        ReadOnlySpan<ushort> units = MemoryMarshal.Cast<char, ushort>(_text.AsSpan(block, BlockLength));
        ulong spaces = 0,
            others = 0;
        for (int i = 0; i < BlockLength; i += Vector256<byte>.Count)
        {
            Vector256<ushort> low = Vector256.Create(units[i..]),
                high = Vector256.Create(units[(i + Vector256<ushort>.Count)..]);
            spaces |=
                Bits(Vector256.Equals(low, Vector256.Create((ushort)' ')), Vector256.Equals(high, Vector256.Create((ushort)' '))) << i;

            // No white space lies above U+3000.
            others |=
                Bits(
                    Vector256.LessThanOrEqual(low, Vector256.Create((ushort)0x3000)),
                    Vector256.LessThanOrEqual(high, Vector256.Create((ushort)0x3000))
                ) << i;
        }

        ulong end = _length - block < BlockLength ? 1UL << (_length - block) : 0;
        for (others &= ~spaces & (end - 1); others != 0; others &= others - 1)
        {
            int i = (int)ulong.TrailingZeroCount(others);
            spaces |= char.IsWhiteSpace((char)units[i]) ? 1UL << i : 0;
        }

        return (spaces & (end - 1)) | end;

        static ulong Bits(Vector256<ushort> low, Vector256<ushort> high) =>
            low.ExtractMostSignificantBits() | (high.ExtractMostSignificantBits() << Vector256<ushort>.Count);
    }
}
