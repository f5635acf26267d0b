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
        for (int position = labels.Length - 1; position >= 0; position--)
        {
            TRow row = TRow.Load(ref reach, (uint)(position * TRow.Width));
            int label = (row + edges).ArgMax(),
                guess = TRow.Width > Row4.Width ? row.ArgMax() : label;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref float Start(ReadOnlySpan<float> values, int length) => ref MemoryMarshal.GetReference(values[..length]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TRow Load(float[] matrix, int row) => TRow.Load(ref MemoryMarshal.GetReference(matrix.Row(row, TRow.Width)));
}
