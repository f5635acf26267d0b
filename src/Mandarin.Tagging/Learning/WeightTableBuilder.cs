using System.Runtime.InteropServices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Learning;

/// <summary>Quantises rows of weights into a <see cref="WeightTable"/>.</summary>
/// <param name="width">The padded length of a row.</param>
/// <param name="negligible">A row with no weight above this is dropped, and in a wide row so is each such weight.</param>
/// <param name="layout">How to keep the rows.</param>
internal sealed class WeightTableBuilder(int width, float negligible = 0, RowLayout layout = RowLayout.Mixed)
{
    private readonly List<(ulong Key, uint Handle)> _rows = [];
    private readonly List<sbyte> _weights = [.. new sbyte[width]];

    public void Add(ulong key, ReadOnlySpan<float> row)
    {
        float greatest = 0;
        int filled = 0;
        foreach (float weight in row)
        {
            greatest = Math.Max(greatest, Math.Abs(weight));
            filled += Math.Abs(weight) > negligible ? 1 : 0;
        }

        if (filled == 0)
        {
            return;
        }

        if (_weights.Count / 4 >= 1 << (32 - WeightTable.OffsetShift))
        {
            throw new InputException("the corpus has more features than a model can hold (256 MiB of weights); train on less text");
        }

        if (layout != RowLayout.Mixed)
        {
            AddFixed(key, row);
            return;
        }

        int exponent = 0;
        while (exponent < 7 && greatest > sbyte.MaxValue * WeightTable.Quantum * (1 << exponent))
        {
            exponent++;
        }

        bool isSparse = width is > WeightTable.WidestAlwaysDense and <= 256 && filled <= WeightTable.MostPairs;
        _rows.Add(
            (
                key,
                (uint)(((_weights.Count / 4) << WeightTable.OffsetShift) | ((isSparse ? filled : 0) << WeightTable.PairsShift) | exponent)
            )
        );
        for (int label = 0; label < width; label++)
        {
            sbyte level = (sbyte)
                Math.Clamp(MathF.Round(row[label] / (WeightTable.Quantum * (1 << exponent))), -sbyte.MaxValue, sbyte.MaxValue);
            if (!isSparse)
            {
                _weights.Add(level);
            }
            else if (Math.Abs(row[label]) > negligible)
            {
                _weights.AddRange([(sbyte)label, level]);
            }
        }

        while (_weights.Count % 4 != 0)
        {
            _weights.Add(0);
        }
    }

    public void Write(SectionWriter writer)
    {
        writer.Write(width | ((int)layout << WeightTable.LayoutShift));
        KeyTable<WideCell>.Write(writer, _rows);

        // The padding lets the last row be read at full width.
        writer.WriteArray<sbyte>([.. CollectionsMarshal.AsSpan(_weights), .. new sbyte[Math.Max(width, WideSum.Lanes)]]);
    }

    // Only differences between labels matter, so a row too tall for its bytes is moved to fit, and loses its lowest values first.
    private void AddFixed(ulong key, ReadOnlySpan<float> row)
    {
        float shift = Math.Min(0, sbyte.MaxValue - MathF.Round(Kernels.Max(row) / WeightTable.FixedQuantum));
        Span<sbyte> levels = stackalloc sbyte[width];
        for (int label = 0; label < width; label++)
        {
            levels[label] = (sbyte)Math.Max(sbyte.MinValue, MathF.Round(row[label] / WeightTable.FixedQuantum) + shift);
        }

        _rows.Add((key, layout == RowLayout.Inline ? MemoryMarshal.Read<uint>(MemoryMarshal.AsBytes(levels)) : (uint)_weights.Count));
        _weights.AddRange(layout == RowLayout.Inline ? [] : levels);
    }
}
