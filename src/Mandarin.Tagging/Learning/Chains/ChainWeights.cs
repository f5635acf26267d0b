using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>A trained linear-chain CRF, as stored.</summary>
internal sealed class ChainWeights
{
    private readonly float _settledLead;

    public ChainWeights(SectionReader reader, int labels)
    {
        _settledLead = reader.Read<float>();
        Transitions = new Transitions(labels);
        Transitions.Set(reader.ReadArray<float>(Transitions.ParameterCount(labels)).Span);
        Table = new WeightTable(reader);
        SectionReader.Require(Table.Width == Transitions.Width);
    }

    public Transitions Transitions { get; }

    public WeightTable Table { get; }

    public Doubts CreateDoubts() => new(Transitions, _settledLead);

    /// <summary>Adds to a matrix of scores the features of each of the positions, whose keys end where <paramref name="ends"/> says.</summary>
    public void Add(ReadOnlySpan<ulong> keys, ReadOnlySpan<int> ends, ReadOnlySpan<int> positions, Span<float> scores, ref uint[] scratch)
    {
        Span<uint> rows = Buffers.Take(ref scratch, ends.IsEmpty ? 0 : ends[^1]);
        Table.Find(keys[..rows.Length], rows);
        WeightTable table = Table;
        for (int i = 0, start = 0; i < positions.Length; start = ends[i++])
        {
            table.Add(rows[start..ends[i]], scores[(positions[i] * table.Width)..]);
        }
    }

    public static void Write(SectionWriter writer, FeatureRows rows, float[] moves, ChainSettings settings)
    {
        var table = new WeightTableBuilder(settings.Width, settings.Negligible, settings.Layout);
        for (int row = 1; row < rows.Count; row++)
        {
            table.Add(rows.KeyOf(row), rows.Average(row));
        }

        writer.Write(settings.SettledLead);
        writer.WriteArray<float>(moves);
        table.Write(writer);
    }
}
