using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Text;

/// <summary>Reusable storage for one line of text and the words found in it.</summary>
internal sealed class WordBuffer
{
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
        // The slack lets the last block be read whole.
        text.CopyTo(Buffers.Take(ref _text, text.Length + Vector256<ushort>.Count));
        _length = text.Length;
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int start, int end)
    {
        Buffers.Grow(ref _bounds, Count + 1);
        _bounds[Count++] = new WordBounds(start, end);
    }

    /// <summary>Finds the words between runs of white space.</summary>
    public Words Split(ReadOnlySpan<char> text)
    {
        Reset(text);
        int start = 0;

        // A block at a time, since a branch for each character would be mispredicted once for each word. No white space lies above U+3000.
        for (int block = 0; block < text.Length; block += Vector256<ushort>.Count)
        {
            Vector256<ushort> units = Vector256.Create(MemoryMarshal.Cast<char, ushort>(_text.AsSpan(block)));
            uint maybeSpaces = Vector256.LessThanOrEqual(units, Vector256.Create((ushort)'\u3000')).ExtractMostSignificantBits();
            for (int i; maybeSpaces != 0 && (i = block + (int)uint.TrailingZeroCount(maybeSpaces)) < text.Length; maybeSpaces &= maybeSpaces - 1)
            {
                if (text[i] == ' ' || char.IsWhiteSpace(text[i]))
                {
                    if (i > start)
                    {
                        Add(start, i);
                    }

                    start = i + 1;
                }
            }
        }

        if (start < text.Length)
        {
            Add(start, text.Length);
        }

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
}
