using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>A grapheme cluster, known by its first code point, folded.</summary>
/// <param name="Point">The folded code point.</param>
/// <param name="Start">Where it starts in the text.</param>
/// <param name="End">Where it ends.</param>
/// <param name="Class">Its class.</param>
/// <param name="Before">What may happen between it and the one before.</param>
internal record struct Unit(int Point, int Start, int End, CharacterClass Class, Gap Before);

/// <summary>A run of a line's units, from one of its texts, that is decoded by itself.</summary>
internal readonly record struct Clause(int Text, int Start, int Length)
{
    /// <summary>A longer one, which only a single atom can make, gets no joint decoding.</summary>
    public const int Longest = 500;

    /// <summary>Its rows among the line's scores.</summary>
    public Range Rows => (Start * Segmenter.Labels)..((Start + Length) * Segmenter.Labels);
}

/// <summary>Raw texts as one line of the units that the segmenter labels. White space is no unit; it forces a boundary.</summary>
internal sealed class CharacterLine
{
    /// <summary>The empty units before and after each text.</summary>
    public const int Margin = 2;

    // The inside of a longer atom tells the model nothing, so it becomes one unit.
    private const int LongestJoinedRun = 16;

    private readonly List<Range> _ranges = [];
    private readonly List<Clause> _clauses = [];
    private Unit[] _units = [];
    private Gap[] _gaps = [];
    private ulong[] _shortKeys = [];

    public int Count { get; private set; }

    /// <summary>A unit, for indexes from −<see cref="Margin"/>.</summary>
    public ref Unit this[int index] => ref _units[index + Margin];

    /// <summary>The units, and the empty ones after them.</summary>
    public ReadOnlySpan<Unit> Units => _units.AsSpan(Margin, Count + Margin);

    public ReadOnlySpan<Clause> Clauses => CollectionsMarshal.AsSpan(_clauses);

    /// <summary>The key of each unit as a word, then of each with the next.</summary>
    public ReadOnlySpan<ulong> ShortKeys => _shortKeys.AsSpan(0, 2 * Count);

    /// <summary>The key of a word with one more unit, or if a boundary comes between them, a key that no word has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Extend(ulong key, in Unit unit) => Keys.Mix(key, unit.Point | -(unit.Before == Gap.Break ? 1 : 0));

    /// <summary>The five units around one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Unit> Window(int index) => _units.AsSpan(index, (2 * Margin) + 1);

    /// <summary>Which units each text gave.</summary>
    public ReadOnlySpan<Range> Texts => CollectionsMarshal.AsSpan(_ranges);

    public void Load(ReadOnlySpan<WordBuffer> texts, AtomKinds keptWhole)
    {
        bool isTyped = keptWhole.HasFlag(AtomKinds.TypedText);
        _ranges.Clear();
        int end = 0;
        foreach (WordBuffer buffer in texts)
        {
            ReadOnlySpan<char> text = buffer.Text;
            Span<Gap> gaps = Buffers.TakeCleared(ref _gaps, text.Length + 1);
            Atoms.Mark(text, keptWhole, gaps);
            gaps[0] = Gap.Break;
            Span<Unit> own = Buffers.Take(ref _units, end + text.Length + (2 * Margin))[(end + Margin)..];
            Count = end + Split(text, gaps, own, isTyped);
            Marks.Separate(own[..(isTyped ? Count - end : 0)]);
            this[end - 2] = this[end - 1] = this[Count] = this[Count + 1] = new Unit(0, 0, 0, CharacterClass.Other, Gap.Break);
            _ranges.Add(end..Count);
            end = Count + Margin;
        }

        ReadOnlySpan<Unit> units = Units;
        Span<ulong> singles = Buffers.Take(ref _shortKeys, 2 * Count)[..Count],
            pairs = _shortKeys.AsSpan(Count, Count);
        for (int i = 0; i < singles.Length; i++)
        {
            pairs[i] = Extend(singles[i] = Keys.Mix(WordForm.EmptyKey, units[i].Point), units[i + 1]);
        }

        ListClauses();
    }

    /// <summary>Cuts the texts into <see cref="Clauses"/>; call it again after joining units.</summary>
    public void ListClauses()
    {
        _clauses.Clear();
        for (int text = 0; text < _ranges.Count; text++)
        {
            for (int start = _ranges[text].Start.Value, end = _ranges[text].End.Value; start < end; start += _clauses[^1].Length)
            {
                _clauses.Add(new Clause(text, start, ClauseLength(Units[start..end])));
            }
        }
    }

    private static int ClauseLength(ReadOnlySpan<Unit> units)
    {
        int length = 1;
        while (
            length < units.Length
            && ((length < Clause.Longest - 50 && !EndsClause(units[length - 1], units[length])) || units[length].Before == Gap.Join)
        )
        {
            length++;
        }

        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool EndsClause(in Unit last, in Unit next) =>
        last.Class == CharacterClass.Punctuation && last.Point is ',' or '。' or '!' or '?' or ';' && Characters.IsCommonHan(next.Point);

    private static int Split(ReadOnlySpan<char> text, Span<Gap> gaps, Span<Unit> units, bool isTyped)
    {
        int count = 0;
        for (int start = 0, end, run = 0; start < text.Length; start = end)
        {
            char first = text[start];
            end = start + 1;
            bool isAlone = end == text.Length || IsPlain(text[end]);
            if (Characters.IsCommonHan(first) && isAlone && gaps[start] != Gap.Join)
            {
                int han = Characters.Fold(first);
                (units[count++], run) = (new Unit(han, start, end, Characters.Classify(han), gaps[start]), 0);
                continue;
            }

            if (char.IsWhiteSpace(first) || (isTyped && Lookalikes.IsInvisible(first)))
            {
                // An invisible character is passed over, and leaves the gap as it was.
                gaps[end] = char.IsWhiteSpace(first) || gaps[start] == Gap.Break ? Gap.Break : gaps[end];
                continue;
            }

            int afterPoint = start;
            int point = Characters.Next(text, ref afterPoint);
            point = Characters.Fold(isTyped && point <= char.MaxValue ? Lookalikes.Plain((char)point) : point);
            end = IsPlain(first) && isAlone ? end : start + ClusterLength(text[start..]);
            if (isTyped ? Emoji.Starts(text[start..end]) : point is (>= 0x1F000 and <= 0x1FAFF) or (>= 0x2600 and <= 0x27BF))
            {
                // Only a keycap can lie in an atom, as the last digit of a number.
                gaps[start] = gaps[start] == Gap.Join && !isTyped ? Gap.Join : Gap.Break;
                gaps[end] = gaps[end] == Gap.Join && !isTyped ? Gap.Join : Gap.Break;
            }

            run = gaps[start] == Gap.Join ? run + 1 : 0;
            int unitStart = run > LongestJoinedRun ? units[--count].Start : start;
            units[count++] = new Unit(point, unitStart, end, Characters.Classify(point), gaps[start]);
        }

        return count;
    }

    // Characters that never form a cluster with one another.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlain(char unit) =>
        unit is (>= '\u4E00' and <= '\u9FFF') or < '\u0300' or (>= '\u3000' and <= '\u3029') or (>= '！' and <= '～');

    private static int ClusterLength(ReadOnlySpan<char> text)
    {
        int length = StringInfo.GetNextTextElementLength(text);
        for (int i = 1; i < length; i++)
        {
            length = char.IsWhiteSpace(text[i]) ? i : length;
        }

        return length;
    }
}
