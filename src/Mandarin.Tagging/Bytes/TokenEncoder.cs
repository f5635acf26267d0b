using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Bytes;

/// <summary>Writes tagged words as UTF-8, a vector for each word and one for its tag.</summary>
internal static class TokenEncoder
{
    private const int ShortWordsAtOnce = 256;

    /// <summary>Appends each word with the ending that its number picks.</summary>
    public static void AppendWords(this Utf8Buffer output, Words words, ReadOnlySpan<int> numbers, ReadOnlySpan<Ending> endings)
    {
        ReadOnlySpan<WordBounds> bounds = words.AllBounds;
        for (int i = 0; (i += AppendShortWords(output, words.Buffer, bounds[i..], numbers[i..], endings)) < bounds.Length; i++)
        {
            output.Append(words[i]);
            output.Write(endings[numbers[i]].Bytes);
        }
    }

    // Returns how many words it wrote, stopping before the first that does not suit it.
    private static int AppendShortWords(
        Utf8Buffer output,
        ReadOnlySpan<char> text,
        ReadOnlySpan<WordBounds> words,
        ReadOnlySpan<int> numbers,
        ReadOnlySpan<Ending> endings
    )
    {
        ref byte free = ref MemoryMarshal.GetReference(
            output.GetSpan(2 * Vector128<byte>.Count * Math.Min(words.Length, ShortWordsAtOnce))
        );
        words = words[..Math.Min(words.Length, ShortWordsAtOnce)];
        numbers = numbers[..words.Length];
        nuint written = 0;
        int i = 0;
        for (; i < words.Length; i++)
        {
            ref readonly Ending ending = ref endings[numbers[i]];
            if (
                !TryEncodeShort(text.Slice(words[i].Start, Vector128<ushort>.Count), words[i].Length, out Vector128<byte> encoded)
                || ending.Length > Vector128<byte>.Count
            )
            {
                break;
            }

            encoded.StoreUnsafe(ref free, written);
            ending.Vector.StoreUnsafe(ref free, written += (uint)(3 * words[i].Length));
            written += (uint)ending.Length;
        }

        output.Advance((int)written);
        return i;
    }

    // Up to four characters of three bytes each, as nearly every Chinese word is, with no branch on the length.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryEncodeShort(ReadOnlySpan<char> text, int length, out Vector128<byte> bytes)
    {
        Vector128<uint> units = Vector128.WidenLower(Vector128.Create(MemoryMarshal.Cast<char, ushort>(text)));
        Vector128<uint> block = units >> 11;
        uint misfits = (
            Vector128.Equals(block, Vector128<uint>.Zero) | Vector128.Equals(block, Vector128.Create(0xD800u >> 11))
        ).ExtractMostSignificantBits();
        Vector128<uint> encoded =
            (units >> 12)
            | ((units << 2) & Vector128.Create(0x3F00u))
            | ((units << 16) & Vector128.Create(0x3F_0000u))
            | Vector128.Create(0x80_80E0u);
        bytes = Vector128.Shuffle(encoded.AsByte(), Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0));
        return (uint)length <= uint.TrailingZeroCount(misfits | 16);
    }

    /// <summary>Bytes that follow many words, kept also as one vector for the usual case that they fit in it.</summary>
    internal readonly struct Ending(byte[] bytes)
    {
        public byte[] Bytes { get; } = bytes;

        public int Length { get; } = bytes.Length;

        public Vector128<byte> Vector { get; } = Vector128.Create<byte>([.. bytes, .. new byte[Vector128<byte>.Count]]);
    }
}
