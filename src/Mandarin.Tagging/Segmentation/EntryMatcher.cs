using System.Runtime.InteropServices;
using Mandarin.Tagging.Dictionaries;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>A run of a line's units that spells one of a user's entries.</summary>
internal readonly record struct EntryMatch(int Start, int End, bool IsForbidden);

/// <summary>Finds a user's entries in a line. One instance serves one thread.</summary>
internal sealed class EntryMatcher(CharacterLine line)
{
    private readonly List<EntryMatch> _matches = [];

    // The text folded, with one space for any white space, and for each place in it the unit that starts there, or −1.
    private char[] _folded = [];
    private int[] _unitAt = [];

    /// <summary>The matches in all the line's texts, by start and then by end. None cuts into an atom.</summary>
    public ReadOnlySpan<EntryMatch> Find(EntryTable table, ReadOnlySpan<WordBuffer> texts)
    {
        _matches.Clear();
        for (int text = 0; text < texts.Length; text++)
        {
            int length = Fold(texts[text].Text, line.Texts[text]);
            for (int start = 0; start < length; start++)
            {
                int lengths = table.LengthsFrom(_folded[start], _folded[start + 1]) & ~1;
                lengths |= table.HasSingles ? table.LengthsFrom(_folded[start], '\0') & 1 : 0;
                if (lengths != 0 && _unitAt[start] >= 0 && _folded[start] != ' ' && line[_unitAt[start]].Before != Gap.Join)
                {
                    AddFrom(table, start, Math.Min(length - start, table.Longest), lengths);
                }
            }
        }

        return CollectionsMarshal.AsSpan(_matches);
    }

    private void AddFrom(EntryTable table, int start, int longest, int lengths)
    {
        ulong key = WordForm.EmptyKey;
        for (int length = 1; length <= longest && EntryTable.BitOf(length) <= lengths; length++)
        {
            key = Keys.Mix(key, _folded[start + length - 1]);
            if (
                (lengths & EntryTable.BitOf(length)) != 0
                && _unitAt[start + length] is int end and >= 0
                && table[key] is int entry and not EntryTable.Absent
                && line[end].Before != Gap.Join
            )
            {
                _matches.Add(new EntryMatch(_unitAt[start], end, entry == EntryTable.Forbidden));
            }
        }
    }

    private int Fold(ReadOnlySpan<char> text, Range range)
    {
        Span<char> folded = Buffers.Take(ref _folded, text.Length + 1);
        Span<int> unitAt = Buffers.Take(ref _unitAt, text.Length + 1);
        ReadOnlySpan<Unit> units = line.Units;
        int length = 0;
        for (int index = range.Start.Value, end = 0; index < range.End.Value; end = units[index++].End)
        {
            ref readonly Unit unit = ref units[index];
            if (unit.Start > end && unit.Before == Gap.Break)
            {
                (folded[length], unitAt[length++]) = (' ', index);
            }

            (folded[length], unitAt[length++]) = (
                Characters.IsCommonHan(unit.Point) ? (char)unit.Point : Characters.FoldWithCase(text[unit.Start]),
                index
            );
            for (int place = unit.Start + 1; place < unit.End; place++)
            {
                (folded[length], unitAt[length]) = (Characters.FoldWithCase(text[place]), -1);
                length += Lookalikes.IsInvisible(text[place]) ? 0 : 1;
            }
        }

        (folded[length], unitAt[length]) = ('\0', range.End.Value);
        return length;
    }
}
