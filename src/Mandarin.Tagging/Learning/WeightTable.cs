using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Learning;

/// <summary>
/// A row of weights, one for each label, for each feature key. Weights are bytes times a power of two for the row,
/// so every sum is exact in floats and the same in any order. A wide row with few weights is stored as (label, weight) pairs.
/// </summary>
internal sealed class WeightTable
{
    /// <summary>Every weight is a whole multiple of this.</summary>
    public const float Quantum = 1f / 512;

    // A row's handle: its offset in fours of bytes, three bits of exponent, and three that count its pairs (0 if dense).
    internal const int OffsetShift = 6;
    internal const int ExponentShift = 3;
    internal const int MostPairs = 7;
    internal const int WidestAlwaysDense = 16;

    private readonly KeyTable _rows;
    private readonly Block<sbyte> _weights;
    private readonly uint _lastOffset;

    public WeightTable(SectionReader reader)
    {
        Width = reader.ReadCount(4, 1024);
        _rows = new KeyTable(reader);
        _weights = reader.ReadArray<sbyte>();
        SectionReader.Require(Width == Kernels.Pad(Width) && _weights.Length >= Width);
        _lastOffset = (uint)(_weights.Length - Width);
    }

    public int Width { get; }

    /// <summary>Finds the features' rows and starts loading them. The more keys at once, the more waits for memory overlap.</summary>
    public void Find(ReadOnlySpan<ulong> keys, Span<uint> rows)
    {
        (KeyTable table, uint last) = (_rows, _lastOffset);
        ref sbyte weights = ref MemoryMarshal.GetReference(_weights.Span);
        rows = rows[..keys.Length];
        foreach (ulong key in keys)
        {
            table.Prefetch(key);
        }

        for (int i = 0; i < keys.Length; i++)
        {
            Prefetch.Line(in RowOf(ref weights, rows[i] = table[keys[i]], last));
        }
    }

    /// <summary>Adds the weights of a few features to <paramref name="scores"/>.</summary>
    public void Add(ReadOnlySpan<ulong> keys, Span<float> scores)
    {
        Span<uint> rows = stackalloc uint[keys.Length];
        Find(keys, rows);
        Add(rows, scores);
    }

    /// <summary>Adds rows that <see cref="Find"/> gave. A missing feature has the zero row at offset 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<uint> rows, Span<float> scores)
    {
        if (Width == 16)
        {
            AddSixteen(rows, scores[..16]);
        }
        else if (Width == 4)
        {
            AddFour(rows, scores[..4]);
        }
        else
        {
            AddAnyWidth(rows, scores[..Width]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Scale(uint handle) => BitConverter.UInt32BitsToSingle((((handle >> ExponentShift) & 7) << 23) + BitConverter.SingleToUInt32Bits(Quantum));

    // Clamping keeps even a forged handle inside the table.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref sbyte RowOf(ref sbyte weights, uint handle, uint lastOffset) => ref Unsafe.Add(ref weights, Math.Min((handle >> OffsetShift) * 4, lastOffset));

    private void AddFour(ReadOnlySpan<uint> rows, Span<float> scores)
    {
        Vector128<float> sum = Vector128.Create<float>(scores);
        ref sbyte weights = ref MemoryMarshal.GetReference(_weights.Span);
        foreach (uint handle in rows)
        {
            sum += Widening.LoadFour(ref RowOf(ref weights, handle, _lastOffset)) * Scale(handle);
        }

        sum.CopyTo(scores);
    }

    private void AddSixteen(ReadOnlySpan<uint> rows, Span<float> scores)
    {
        Vector256<float> low = Vector256.Create<float>(scores), high = Vector256.Create<float>(scores[8..]);
        ref sbyte weights = ref MemoryMarshal.GetReference(_weights.Span);
        foreach (uint handle in rows)
        {
            ref sbyte row = ref RowOf(ref weights, handle, _lastOffset);
            Vector256<float> scale = Vector256.Create(Scale(handle));
            low = Vector256.MultiplyAddEstimate(Widening.LoadEight(ref row), scale, low);
            high = Vector256.MultiplyAddEstimate(Widening.LoadEight(ref Unsafe.Add(ref row, 8)), scale, high);
        }

        low.CopyTo(scores);
        high.CopyTo(scores[8..]);
    }

    private void AddAnyWidth(ReadOnlySpan<uint> rows, Span<float> scores)
    {
        ref sbyte weights = ref MemoryMarshal.GetReference(_weights.Span);
        foreach (uint handle in rows)
        {
            ReadOnlySpan<sbyte> row = MemoryMarshal.CreateReadOnlySpan(ref RowOf(ref weights, handle, _lastOffset), Width);
            int pairs = (int)(handle & MostPairs);
            if (handle != 0 && pairs == 0)
            {
                Kernels.AddScaled(row, Scale(handle), scores);
            }

            for (int i = 0; i < pairs; i++)
            {
                scores[(byte)row[2 * i]] += row[(2 * i) + 1] * Scale(handle);
            }
        }
    }
}
