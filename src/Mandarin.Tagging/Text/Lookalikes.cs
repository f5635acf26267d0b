using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mandarin.Tagging.Text;

/// <summary>
/// Characters that cannot be seen, or that look like others: text from a PDF has Kangxi radicals where Han characters
/// belong. From format 2, models look words up without them.
/// </summary>
internal static class Lookalikes
{
    /// <summary>Whether a character takes no room: a format character, or a variation selector.</summary>
    public static bool IsInvisible(char unit) =>
        unit is '\u00AD' or (>= '\u200B' and <= '\u200F') or (>= '\u202A' and <= '\u202E') or (>= '\u2060' and <= '\u206F')
        || unit is (>= '\uFE00' and <= '\uFE0F') or '\uFEFF';

    /// <summary>The Han character that a radical or a compatibility form stands for; any other as it is.</summary>
    public static char Plain(char unit) =>
        unit is (>= '\u2E80' and <= '\u2FDF') or (>= '\uF900' and <= '\uFAFF') ? Table.Plain.GetValueOrDefault(unit, unit) : unit;

    public static bool AreIn(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<ushort> units = MemoryMarshal.Cast<char, ushort>(text);
        int checkedUpTo = 0;
        for (; units.Length >= Vector256<ushort>.Count && checkedUpTo < units.Length; checkedUpTo += Vector256<ushort>.Count)
        {
            Vector256<ushort> block = Vector256.Create(units[Math.Min(checkedUpTo, units.Length - Vector256<ushort>.Count)..]);
            Vector256<ushort> suspects =
                Within(block, '\u00AD', '\u00AD')
                | Within(block, '\u200B', '\u200F')
                | Within(block, '\u202A', '\u206F')
                | Within(block, '\u2E80', '\u2FDF')
                | Within(block, '\uF900', '\uFEFF');
            if (suspects != Vector256<ushort>.Zero)
            {
                break;
            }
        }

        foreach (char unit in text[Math.Min(checkedUpTo, text.Length)..])
        {
            if (!Characters.IsCommonHan(unit) && (IsInvisible(unit) || Plain(unit) != unit))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Copies the words into a buffer in their plain form. A word of nothing visible stays as it is.</summary>
    public static Words Replace(Words words, WordBuffer buffer) =>
        buffer.Load([
            .. words
                .ToStrings()
                .Select(word => word.All(IsInvisible) ? word : string.Concat(word.Where(unit => !IsInvisible(unit)).Select(Plain))),
        ]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> Within(Vector256<ushort> units, char first, char last) =>
        Vector256.LessThanOrEqual(units - Vector256.Create((ushort)first), Vector256.Create((ushort)(last - first)));

    private static class Table
    {
        public static readonly Dictionary<char, char> Plain = Resources
            .ReadCharacters("lookalikes.txt")
            .Chunk(2)
            .ToDictionary(pair => pair[0], pair => pair[1]);
    }
}
