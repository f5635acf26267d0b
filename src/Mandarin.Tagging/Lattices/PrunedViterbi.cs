using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Lattices;

/// <summary>
/// Exact Viterbi for rows of 8 to 64 lanes. A label that trails the best by more than any transition can make up leads
/// nowhere, so only the few others are expanded. One instance serves one thread.
/// </summary>
internal sealed class PrunedViterbi(Transitions transitions)
{
    public const int Widest = 64;

    // For each position, a bit for each label that is still in the race.
    private ulong[] _alive = [];

    /// <summary>Writes the score of the best path to each label, and the labels of the best path of all.</summary>
    public void Decode(ReadOnlySpan<float> scores, Span<float> best, Span<byte> labels)
    {
        int width = transitions.Width;
        Span<ulong> alive = Buffers.Take(ref _alive, labels.Length);
        Forward(scores[..(labels.Length * width)], best[..(labels.Length * width)], alive);
        ReadOnlySpan<float> edges = transitions.Outgoing.Row(transitions.EndRow, width);
        for (int position = labels.Length - 1; position >= 0; position--)
        {
            ReadOnlySpan<float> row = best.Slice(position * width, width);
            int label = BitOperations.TrailingZeroCount(alive[position]);
            float greatest = row[label] + edges[label];
            for (ulong rest = alive[position] & (alive[position] - 1); rest != 0; rest &= rest - 1)
            {
                int rival = BitOperations.TrailingZeroCount(rest);
                float score = row[rival] + edges[rival];
                label += (rival - label) & -(score > greatest ? 1 : 0);
                greatest = float.MaxNative(greatest, score);
            }

            labels[position] = (byte)label;
            edges = transitions.Incoming.Row(label, width);
        }
    }

    private void Forward(ReadOnlySpan<float> scores, Span<float> best, Span<ulong> alive)
    {
        nuint width = (nuint)transitions.Width;
        ref float moves = ref MemoryMarshal.GetArrayDataReference(transitions.Outgoing);
        ref float between = ref MemoryMarshal.GetReference(transitions.Between.Span);
        ref float gains = ref MemoryMarshal.GetArrayDataReference(transitions.CatchUps);
        ref float own = ref MemoryMarshal.GetReference(scores);
        ref float row = ref MemoryMarshal.GetReference(best);
        ref float lead = ref Unsafe.Add(ref moves, (nuint)transitions.StartRow * width);
        (float reach, ulong rivals, ulong real) = (0, 0, ulong.MaxValue >> (64 - transitions.Labels));
        for (int position = 0; position < alive.Length; position++)
        {
            Vector256<float> top = Vector256.Create(float.NegativeInfinity);
            for (nuint j = 0; j < width; j += 8)
            {
                Vector256<float> sum = Vector256.LoadUnsafe(ref lead, j) + Vector256.Create(reach) + Vector256.LoadUnsafe(ref own, j);
                sum.StoreUnsafe(ref row, j);
                top = Vector256.MaxNative(top, sum);
            }

            for (; rivals != 0; rivals &= rivals - 1)
            {
                nuint rival = (nuint)BitOperations.TrailingZeroCount(rivals);
                Vector256<float> start = Vector256.Create(Unsafe.Add(ref Unsafe.Subtract(ref row, width), rival));
                ref float onward = ref Unsafe.Add(ref between, rival * width);
                for (nuint j = 0; j < width; j += 8)
                {
                    Vector256<float> sum = Vector256.LoadUnsafe(ref onward, j) + start + Vector256.LoadUnsafe(ref own, j);
                    Vector256.MaxNative(Vector256.LoadUnsafe(ref row, j), sum).StoreUnsafe(ref row, j);
                    top = Vector256.MaxNative(top, sum);
                }
            }

            top = Vector256.Create(Row4.Greatest(Vector128.MaxNative(top.GetLower(), top.GetUpper())));
            ulong leaders = 0;
            for (nuint j = 0; j < width; j += 8)
            {
                leaders |= (ulong)Vector256.Equals(Vector256.LoadUnsafe(ref row, j), top).ExtractMostSignificantBits() << (int)j;
            }

            nuint leader = (nuint)BitOperations.TrailingZeroCount((leaders & real) == 0 ? 1 : leaders);
            ref float gain = ref Unsafe.Add(ref gains, leader * width);

            // The slack covers rounding, which grows with the scores.
            Vector256<float> bar = top - (Vector256.Abs(top) * 1e-6f) - Vector256.Create(1e-4f);
            for (nuint j = 0; j < width; j += 8)
            {
                Vector256<float> hope = Vector256.LoadUnsafe(ref row, j) + Vector256.LoadUnsafe(ref gain, j);
                rivals |= (ulong)Vector256.GreaterThan(hope, bar).ExtractMostSignificantBits() << (int)j;
            }

            alive[position] = (rivals & real) | (1UL << (int)leader);
            (reach, rivals) = (top.ToScalar(), alive[position] ^ (1UL << (int)leader));
            lead = ref Unsafe.Add(ref between, leader * width);
            own = ref Unsafe.Add(ref own, width);
            row = ref Unsafe.Add(ref row, position + 1 < alive.Length ? width : 0);
        }
    }
}
