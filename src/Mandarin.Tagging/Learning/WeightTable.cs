using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Learning;

/// <summary>How a <see cref="WeightTable"/> keeps its rows. Stored models hold these values.</summary>
internal enum RowLayout
{
    /// <summary>A wide row with few weights is a list of pairs. Format 1 has only this.</summary>
    Mixed,

    /// <summary>Every row is whole and in steps of one size, so that adding one is a load and a sum. For 8 to 64 lanes.</summary>
    Dense,

    /// <summary>A row of four lies in its key's own cell, which saves a wait for memory.</summary>
    Inline,
}

/// <summary>
/// A row of weights, one for each label, for each feature key. Weights are bytes times a power of two for the row,
/// so a sum is the same on every processor.
/// </summary>
internal sealed class WeightTable
{
    /// <summary>Every weight is a whole multiple of this.</summary>
    public const float Quantum = 1f / 512;

    // A row's handle: its offset in fours of bytes, three bits that count its pairs (0 if dense), and three of exponent.
    internal const int OffsetShift = 6;
    internal const int PairsShift = 3;
    internal const int MostPairs = 7;
    internal const int WidestAlwaysDense = 16;
    internal const int LayoutShift = 16;

    /// <summary>The step of dense and inline rows, which are centred and so can span 8 nats.</summary>
    internal const float FixedQuantum = 1f / 32;

    private readonly RowLayout _layout;

    private readonly KeyTable<WideCell> _rows;
    private readonly Block<sbyte> _weights;
    private readonly uint _lastHandle;

    public WeightTable(SectionReader reader)
    {
        int shape = reader.Read<int>();
        (Width, _layout) = ((ushort)shape, (RowLayout)(shape >> LayoutShift));
        SectionReader.Require(Width is >= 4 and <= 1024 && _layout is >= RowLayout.Mixed and <= RowLayout.Inline);
        SectionReader.Require(
            _layout switch
            {
                RowLayout.Inline => Width == Row4.Width,
                RowLayout.Dense => Width is >= 8 and <= 64,
                _ => true,
            }
        );
        _rows = new KeyTable<WideCell>(reader);
        _weights = reader.ReadArray<sbyte>();
        SectionReader.Require(Width == Kernels.Pad(Width) && _weights.Length >= Width);
        _lastHandle = (uint)Math.Min(uint.MaxValue, ((((_weights.Length - Width) / 4) + 1L) << OffsetShift) - 1);
        if (_layout == RowLayout.Dense)
        {
            // A handle is a byte offset, and a row is read in whole vectors.
            SectionReader.Require(_weights.Length >= WideSum.Lanes);
            _lastHandle = (uint)(_weights.Length - WideSum.Lanes);
        }
    }

    public int Width { get; }

    private static ReadOnlySpan<float> Scales =>
        [Quantum, 2 * Quantum, 4 * Quantum, 8 * Quantum, 16 * Quantum, 32 * Quantum, 64 * Quantum, 128 * Quantum];

    /// <summary>Finds the features' rows and starts loading them. The more keys at once, the more waits for memory overlap.</summary>
    public void Find(ReadOnlySpan<ulong> keys, Span<uint> rows)
    {
        _rows.Find(keys, rows);
        if (_layout != RowLayout.Mixed)
        {
            PrefetchDense(_layout == RowLayout.Dense ? rows[..keys.Length] : []);
            return;
        }
        ref sbyte weights = ref MemoryMarshal.GetReference(_weights.Span);
        uint last = _lastHandle;
        foreach (uint handle in rows[..keys.Length])
        {
            // Checked here, once, so that even a forged handle never leads outside the table.
            SectionReader.Require(handle <= last);
            Prefetch.Line(in RowOf(ref weights, handle));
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
        if (_layout == RowLayout.Inline)
        {
            AddInline(rows, scores);
        }
        else if (_layout == RowLayout.Dense)
        {
            AddDense(rows, scores[..Width]);
        }
        else if (Width == Row16.Width)
        {
            AddSixteen(rows, scores);
        }
        else if (Width == Row4.Width)
        {
            AddFour(rows, scores);
        }
        else
        {
            AddAnyWidth(rows, scores[..Width]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Scale(uint handle) => Scales[(int)(handle & 7)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref sbyte RowOf(ref sbyte weights, uint handle) => ref Unsafe.Add(ref weights, (nuint)(handle >> OffsetShift) * 4);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddInline(ReadOnlySpan<uint> rows, Span<float> scores)
    {
        ref sbyte levels = ref Unsafe.As<uint, sbyte>(ref MemoryMarshal.GetReference(rows));
        Vector256<short> fours = default;
        int i = 0;
        for (; i + 4 <= rows.Length; i += 4)
        {
            fours += Widening.LoadSixteen(ref Unsafe.Add(ref levels, 4 * i));
        }

        (Vector128<int> low, Vector128<int> high) = Vector128.Widen(fours.GetLower() + fours.GetUpper());
        Vector128<float> sum = Vector128.ConvertToSingle(low + high);
        for (; i < rows.Length; i++)
        {
            sum += Widening.LoadFour(ref Unsafe.Add(ref levels, 4 * i));
        }

        ((sum * FixedQuantum) + Vector128.Create<float>(scores)).CopyTo(scores);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFour(ReadOnlySpan<uint> rows, Span<float> scores)
    {
        ref sbyte weights = ref MemoryMarshal.GetReference(_weights.Span);
        Vector128<float> sum = Vector128.Create<float>(scores);
        foreach (uint handle in rows)
        {
            sum = Vector128.MultiplyAddEstimate(Widening.LoadFour(ref RowOf(ref weights, handle)), Vector128.Create(Scale(handle)), sum);
        }

        sum.CopyTo(scores);
    }

    // Sixteen 16-bit sums fill one register. They stop at ±64 nats, where a label is long since certain or impossible.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSixteen(ReadOnlySpan<uint> rows, Span<float> scores)
    {
        ref float target = ref MemoryMarshal.GetReference(scores[..Row16.Width]);
        ref sbyte weights = ref MemoryMarshal.GetReference(_weights.Span);
        Vector256<short> quanta = default;
        foreach (uint handle in rows)
        {
            quanta = Vector256.AddSaturate(quanta, Widening.LoadSixteen(ref RowOf(ref weights, handle)) << (int)(handle & 7));
        }

        (Row16.Load(ref target) + Row16.Scale(quanta, Quantum)).Store(ref target);
    }

    private void PrefetchDense(Span<uint> rows)
    {
        ref sbyte weights = ref MemoryMarshal.GetReference(_weights.Span);
        (uint last, uint end) = (_lastHandle, (uint)Width - 1);
        foreach (uint handle in rows)
        {
            SectionReader.Require(handle <= last);
            Prefetch.Line(in Unsafe.Add(ref weights, handle));
            Prefetch.Line(in Unsafe.Add(ref weights, handle + end));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddDense(ReadOnlySpan<uint> rows, Span<float> scores)
    {
        ref sbyte weights = ref MemoryMarshal.GetReference(_weights.Span);
        WideSum sum = default;
        if (scores.Length <= 16)
        {
            sum.AddRows(ref weights, rows, vectors: 1);
        }
        else if (scores.Length <= 48)
        {
            sum.AddRows(ref weights, rows, vectors: 3);
        }
        else
        {
            sum.AddRows(ref weights, rows, vectors: 4);
        }

        sum.Store(FixedQuantum, scores, adds: true);
    }

    private void AddAnyWidth(ReadOnlySpan<uint> rows, Span<float> scores)
    {
        ref sbyte weights = ref MemoryMarshal.GetReference(_weights.Span);
        foreach (uint handle in rows)
        {
            ReadOnlySpan<sbyte> row = MemoryMarshal.CreateReadOnlySpan(ref RowOf(ref weights, handle), Width);
            int pairs = (int)(handle >> PairsShift) & MostPairs;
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
