using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>
/// Tells, from the scores of the core features, which positions need the extra ones too: those whose best label leads by
/// less than <paramref name="settledLead"/> nats. Training and tagging must use the same rule. One instance serves one thread.
/// </summary>
internal sealed class Doubts(Transitions transitions, float settledLead)
{
    private float[] _best = [];

    /// <summary>Lists the positions in doubt, in order, and returns their number. <paramref name="scores"/> has a row for each position.</summary>
    public int FindByRows(ReadOnlySpan<float> scores, Span<int> positions) =>
        transitions.Width == Row16.Width ? Find<Row16>(scores, positions)
        : transitions.Width == Row4.Width ? Find<Row4>(scores, positions)
        : FindAnyWidth(scores, positions);

    /// <summary>The same for one chain of up to four labels, by the best path through each label, which settles far more positions.</summary>
    public int FindByPaths(ReadOnlySpan<float> scores, Span<int> positions)
    {
        Span<float> best = Buffers.Take(ref _best, scores.Length);
        NarrowViterbi<Row4>.Forward(scores, transitions, best);
        NarrowViterbi<Row4>.AddRest(scores, transitions, best);
        return Find<Row4>(best, positions);
    }

    private int Find<TRow>(ReadOnlySpan<float> scores, Span<int> positions)
        where TRow : struct, IRow<TRow>
    {
        ref float rows = ref MemoryMarshal.GetReference(scores);
        (int count, float lead) = (0, settledLead);
        for (int i = 0, length = scores.Length / TRow.Width; i < length; i++)
        {
            positions[count] = i;
            count += uint.PopCount(TRow.Load(ref rows, (nuint)(i * TRow.Width)).Near(lead)) > 1 ? 1 : 0;
        }

        return count;
    }

    private int FindAnyWidth(ReadOnlySpan<float> scores, Span<int> positions)
    {
        (int count, nuint width) = (0, (nuint)transitions.Width);
        for (int i = 0, length = scores.Length / transitions.Width; i < length; i++)
        {
            ref float row = ref Unsafe.Add(ref MemoryMarshal.GetReference(scores), (nuint)i * width);
            var floor = Vector256.Create(Kernels.Max(MemoryMarshal.CreateReadOnlySpan(ref row, (int)width)) - settledLead);
            uint near = 0;
            for (nuint lane = 0; lane < width; lane += 8)
            {
                near += uint.PopCount(Vector256.GreaterThan(Vector256.LoadUnsafe(ref row, lane), floor).ExtractMostSignificantBits());
            }

            positions[count] = i;
            count += near > 1 ? 1 : 0;
        }

        return count;
    }
}
