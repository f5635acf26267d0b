using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mandarin.Tagging.Bytes;

/// <summary>
/// Decodes UTF-8 whose characters have one byte or three, a vector at a time. The runtime's decoder branches wherever
/// the two kinds meet, which in segmented text is at every word.
/// </summary>
internal static class ChineseUtf8
{
    /// <summary>How far beyond the text's length both buffers must reach.</summary>
    public const int Slack = Block + 2;

    private const int Block = 16;

    // For each set of eight 16-bit lanes, the shuffle that moves its members to the front.
    private static readonly Vector128<byte>[] Packings = ListPackings();

    /// <summary>Decodes the first <paramref name="length"/> bytes. False for any other text, sound or damaged, or if the slack is missing.</summary>
    public static bool TryDecode(ReadOnlySpan<byte> bytes, int length, Span<char> chars, out int count)
    {
        count = 0;
        if (Math.Min(bytes.Length, chars.Length) - Slack < length)
        {
            return false;
        }

        ref byte source = ref MemoryMarshal.GetReference(bytes);
        ref ushort target = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<char, ushort>(chars));
        Vector128<byte>[] packings = Packings;

        // Masks have a bit for each byte of the block; "owed" marks those that an earlier lead byte needs as its trail.
        (uint written, uint owed, uint faults) = (0, 0, 0);
        for (int start = 0; start < length; start += Block)
        {
            uint inside = (1u << Math.Min(Block, length - start)) - 1;
            Vector128<byte> first = Vector128.LoadUnsafe(ref source, (uint)start);
            Vector128<byte> second = Vector128.LoadUnsafe(ref source, (uint)start + 1);
            Vector128<byte> third = Vector128.LoadUnsafe(ref source, (uint)start + 2);
            Vector128<byte> isLead = Has(first, 0xF0, 0xE0);
            uint leads = isLead.ExtractMostSignificantBits() & inside;
            uint trails = Has(first, 0xC0, 0x80).ExtractMostSignificantBits() & inside;
            uint asciis = ~first.ExtractMostSignificantBits() & inside;

            // Every byte is decoded as if a character began there: 1110hhhh 10hhhhll 10llllll.
            Vector128<byte> high = ((first << 4) | ((second >> 2) & Vector128.Create((byte)0x0F))) & isLead;
            Vector128<byte> low = Vector128.ConditionalSelect(isLead, (second << 6) | (third & Vector128.Create((byte)0x3F)), first);
            uint overlongOrSurrogate = (Has(high, 0xF8, 0) | Has(high, 0xF8, 0xD8)).ExtractMostSignificantBits() & leads;
            owed |= (leads << 1) | (leads << 2);
            faults |= (ushort)(owed ^ trails) | (inside ^ (leads | trails | asciis)) | overlongOrSurrogate;
            owed >>= Block;

            uint starts = leads | asciis;
            Vector128<ushort> front = Vector128.WidenLower(low) | (Vector128.WidenLower(high) << 8);
            Vector128<ushort> back = Vector128.WidenUpper(low) | (Vector128.WidenUpper(high) << 8);
            Vector128.ShuffleNative(front.AsByte(), packings[(byte)starts]).AsUInt16().StoreUnsafe(ref target, written);
            written += uint.PopCount((byte)starts);
            Vector128.ShuffleNative(back.AsByte(), packings[starts >> 8]).AsUInt16().StoreUnsafe(ref target, written);
            written += uint.PopCount(starts >> 8);
        }

        count = (int)written;
        return (faults | owed) == 0;
    }

    private static Vector128<byte> Has(Vector128<byte> bytes, byte mask, byte value) =>
        Vector128.Equals(bytes & Vector128.Create(mask), Vector128.Create(value));

    private static Vector128<byte>[] ListPackings()
    {
        var packings = new Vector128<byte>[256];
        for (int members = 0; members < packings.Length; members++)
        {
            Span<ushort> bytePairs = MemoryMarshal.Cast<Vector128<byte>, ushort>(packings.AsSpan(members, 1));
            for (int rest = members, packed = 0; rest != 0; rest &= rest - 1)
            {
                bytePairs[packed++] = (ushort)(0x0100 + (0x0202 * int.TrailingZeroCount(rest)));
            }
        }

        return packings;
    }
}
