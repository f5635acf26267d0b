using System.Runtime.CompilerServices;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>A trained linear-chain CRF, as stored.</summary>
internal sealed class ChainWeights
{
    public ChainWeights(SectionReader reader, int labels)
    {
        SettledLead = reader.Read<float>();
        Transitions = new Transitions(labels);
        Transitions.Set(reader.ReadArray<float>(Transitions.ParameterCount(labels)).Span);
        Table = new WeightTable(reader);
        SectionReader.Require(Table.Width == Transitions.Width);
    }

    public Transitions Transitions { get; }

    public WeightTable Table { get; }

    /// <summary>A position whose best label leads by this much on its core features goes without the extra ones, in training as in use.</summary>
    public float SettledLead { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsInDoubt(ReadOnlySpan<float> scores, float settledLead) => Kernels.CountAbove(scores, Kernels.Max(scores) - settledLead) > 1;

    /// <summary>Adds to the lattice the features of each of the positions, whose keys come <paramref name="each"/> at a time.</summary>
    public void Add(ReadOnlySpan<ulong> keys, int each, ReadOnlySpan<int> positions, ChainLattice lattice, ref uint[] scratch)
    {
        Span<uint> rows = Buffers.Take(ref scratch, positions.Length * each);
        Table.Find(keys[..rows.Length], rows);
        for (int i = 0; i < positions.Length; i++)
        {
            Table.Add(rows.Slice(i * each, each), lattice.Row(positions[i]));
        }
    }

    public static void Write(SectionWriter writer, ChainParameters weights, ulong[] keys, ChainSettings settings)
    {
        var table = new WeightTableBuilder(weights.Width, settings.Negligible);
        for (int row = 0; row < keys.Length; row++)
        {
            table.Add(keys[row], weights.Rows.Row(row, weights.Width));
        }

        writer.Write(settings.SettledLead);
        writer.WriteArray<float>(weights.Moves);
        table.Write(writer);
    }
}
