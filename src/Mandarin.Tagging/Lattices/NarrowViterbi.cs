using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Lattices;

/// <summary>The Viterbi passes of a <see cref="ChainLattice"/> whose rows fit in registers. Spans hold a row for each position.</summary>
internal static class NarrowViterbi<TRow>
    where TRow : struct, IRow<TRow>
{
    /// <summary>Writes the score of the best path from the start to each label, its own score included.</summary>
    public static void Forward(ReadOnlySpan<float> scores, Transitions transitions, Span<float> best)
    {
        nuint width = (nuint)TRow.Width;
        ref float moves = ref Start(transitions.Between.Span, TRow.Width * TRow.Width),
            own = ref Start(scores, TRow.Width),
            reach = ref Start(best, scores.Length);
        TRow row = TRow.Load(ref own) + Load(transitions.Outgoing, transitions.StartRow);
        row.Store(ref reach);
        for (nuint offset = width; offset < (nuint)scores.Length; offset += width)
        {
            row = TRow.MaxPlus(row, ref moves) + TRow.Load(ref own, offset);
            row.Store(ref reach, offset);
        }
    }

    /// <summary>
    /// <see cref="Forward"/> for each of several chains, given as ranges of the spans. A step must wait for the one
    /// before it, so two chains advance side by side.
    /// </summary>
    public static void ForwardAll(ReadOnlySpan<float> scores, ReadOnlySpan<Range> chains, Transitions transitions, Span<float> best)
    {
        // Each chain runs beside the rows that an earlier one has still to fill; the longer of the two leaves its rest to the next.
        (int Start, int End) left = default;
        foreach (Range chain in chains)
        {
            (int start, int length) = chain.GetOffsetAndLength(scores.Length);
            if (length > 0)
            {
                Forward(scores.Slice(start, TRow.Width), transitions, best[start..]);
                (int Start, int End) own = (start + TRow.Width, start + length);
                int shared = Math.Min(own.End - own.Start, left.End - left.Start);
                Advance(scores, own.Start, left.Start, shared, transitions, best);
                left = left.Start + shared < left.End ? (left.Start + shared, left.End) : (own.Start + shared, own.End);
            }
        }

        Advance(scores, left.Start, left.Start, left.End - left.Start, transitions, best);
    }

    /// <summary>Adds to what <see cref="Forward"/> wrote the best score from each label on to the end.</summary>
    public static void AddRest(ReadOnlySpan<float> scores, Transitions transitions, Span<float> best)
    {
        ref float moves = ref Start(transitions.Incoming, TRow.Width * TRow.Width),
            own = ref Start(scores, TRow.Width),
            reach = ref Start(best, scores.Length);
        TRow rest = Load(transitions.Outgoing, transitions.EndRow);
        for (nint offset = scores.Length - TRow.Width; offset >= 0; offset -= TRow.Width)
        {
            (TRow.Load(ref reach, (nuint)offset) + rest).Store(ref reach, (nuint)offset);
            rest = TRow.MaxPlus(rest + TRow.Load(ref own, (nuint)offset), ref moves);
        }
    }

    /// <summary>Traces the best path back through what <see cref="Forward"/> wrote.</summary>
    public static void Backtrack(ReadOnlySpan<float> best, Transitions transitions, Span<byte> labels)
    {
        ref float reach = ref Start(best, labels.Length * TRow.Width),
            incoming = ref Start(transitions.Incoming, TRow.Width * TRow.Width);
        TRow edges = Load(transitions.Outgoing, transitions.EndRow);
        if (TRow.Width == Row4.Width && labels.Length > 0)
        {
            labels[^1] = (byte)(TRow.Load(ref reach, (uint)((labels.Length - 1) * TRow.Width)) + edges).ArgMax();
            BacktrackFour(ref reach, transitions, labels);
            return;
        }

        for (int position = labels.Length - 1; position >= 0; position--)
        {
            TRow row = TRow.Load(ref reach, (uint)(position * TRow.Width));
            int label = (row + edges).ArgMax();
            int guess = row.ArgMax();
            labels[position] = (byte)label;

            // Among many labels the guess is nearly always right, and a predicted branch lets the next position start at once.
            edges = TRow.Load(ref incoming, (uint)(guess * TRow.Width));
            if (label != guess)
            {
                edges = TRow.Load(ref incoming, (uint)(label * TRow.Width));
            }
        }
    }

    /// <summary>Whether another path scores within a margin of the best one, whose labels are given.</summary>
    public static bool HasRival(ReadOnlySpan<float> best, Transitions transitions, ReadOnlySpan<byte> labels, float margin)
    {
        ref float reach = ref Start(best, labels.Length * TRow.Width);
        TRow edges = Load(transitions.Outgoing, transitions.EndRow);
        uint rivals = 0;
        for (int position = labels.Length - 1; position >= 0; position--)
        {
            uint near = (TRow.Load(ref reach, (uint)(position * TRow.Width)) + edges).Near(margin);
            rivals |= near & (near - 1);
            edges = Load(transitions.Incoming, labels[position]);
        }

        return rivals != 0;
    }

    // The way into every label is found at once, so that a step need not wait for the label that follows it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void BacktrackFour(ref float reach, Transitions transitions, Span<byte> labels)
    {
        ref float moves = ref Start(transitions.Between.Span, Row4.Width * Row4.Width);
        for (int position = labels.Length - 2, label = labels[^1]; position >= 0; position--)
        {
            uint winners = Row4.Winners(ref Unsafe.Add(ref reach, position * Row4.Width), ref moves);
            label = (int)uint.TrailingZeroCount((winners >> label) & 0x1111) >> 2;
            labels[position] = (byte)label;
        }
    }

    // Fills two stretches of rows, each of which follows a row that is already filled.
    private static void Advance(ReadOnlySpan<float> scores, int first, int second, int length, Transitions transitions, Span<float> best)
    {
        if (length == 0)
        {
            return;
        }

        ref float moves = ref Start(transitions.Between.Span, TRow.Width * TRow.Width);
        ref float own = ref Start(scores, Math.Max(first, second) + length);
        ref float reach = ref Start(best, scores.Length);
        TRow one = TRow.Load(ref reach, (uint)(first - TRow.Width));
        TRow other = TRow.Load(ref reach, (uint)(second - TRow.Width));
        for (int end = first + length; first < end; first += TRow.Width, second += TRow.Width)
        {
            one = TRow.MaxPlus(one, ref moves) + TRow.Load(ref own, (uint)first);
            one.Store(ref reach, (uint)first);
            other = TRow.MaxPlus(other, ref moves) + TRow.Load(ref own, (uint)second);
            other.Store(ref reach, (uint)second);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref float Start(ReadOnlySpan<float> values, int length) => ref MemoryMarshal.GetReference(values[..length]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TRow Load(float[] matrix, int row) => TRow.Load(ref MemoryMarshal.GetReference(matrix.Row(row, TRow.Width)));
}
