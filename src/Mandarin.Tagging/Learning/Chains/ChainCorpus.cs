using System.Runtime.InteropServices;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>A labelled sequence whose features are row numbers.</summary>
/// <param name="Rows">Every position's features, one position after another.</param>
/// <param name="Ends">For each position, where its core features end and where its extra ones do.</param>
/// <param name="Labels">The right labels.</param>
/// <param name="Weight">How much the sequence counts.</param>
internal sealed record Chain(int[] Rows, int[] Ends, byte[] Labels, float Weight)
{
    public ReadOnlySpan<int> Core(int position) => Rows.AsSpan((position == 0 ? 0 : Ends[(2 * position) - 1])..Ends[2 * position]);

    /// <summary>The features that count only where the core ones leave the label in doubt.</summary>
    public ReadOnlySpan<int> Extra(int position) => Rows.AsSpan(Ends[2 * position]..Ends[(2 * position) + 1]);
}

/// <summary>The training sequences of a linear-chain CRF, gathered position by position.</summary>
internal sealed class ChainCorpus
{
    private readonly FeatureIndex _features = new();
    private readonly List<bool> _needsRepeating = [];
    private readonly List<int> _rows = [];
    private readonly List<int> _ends = [];
    private readonly List<byte> _labels = [];

    public List<Chain> Chains { get; } = [];

    /// <summary>After <see cref="Finish"/>, the key of each row, commonest first.</summary>
    public ulong[] Keys { get; private set; } = [];

    /// <summary>Numbers features without using them yet, for a caller that will use the same ones many times.</summary>
    public int[] Number(ReadOnlySpan<ulong> keys)
    {
        Add(keys);
        int[] rows = [.. CollectionsMarshal.AsSpan(_rows)[^keys.Length..]];
        _rows.RemoveRange(_rows.Count - keys.Length, keys.Length);
        return rows;
    }

    public void Add(ReadOnlySpan<ulong> keys, bool onlyIfRepeated = false)
    {
        _features.Prefetch(keys);
        foreach (ulong key in keys)
        {
            _rows.Add(_features.Add(key));
            if (_features.Count > _needsRepeating.Count)
            {
                _needsRepeating.Add(onlyIfRepeated);
            }
        }
    }

    public void Add(ReadOnlySpan<int> rows) => _rows.AddRange(rows);

    /// <summary>Ends a position whose core features have been added. An extra feature gets weights only if it recurs.</summary>
    public void EndPosition(ReadOnlySpan<ulong> extraKeys, int label)
    {
        _ends.Add(_rows.Count);
        Add(extraKeys, onlyIfRepeated: true);
        _ends.Add(_rows.Count);
        _labels.Add((byte)label);
    }

    public void EndChain(float weight)
    {
        if (_labels.Count > 0)
        {
            Chains.Add(new Chain([.. _rows], [.. _ends], [.. _labels], weight));
        }

        _rows.Clear();
        _ends.Clear();
        _labels.Clear();
    }

    /// <summary>Drops features that had to be repeated and were not, and numbers the rest so that common ones lie together in memory.</summary>
    public void Finish(Job job)
    {
        int[] counts = new int[_features.Count];
        foreach (Chain chain in Chains)
        {
            foreach (int row in chain.Rows)
            {
                counts[row]++;
            }
        }

        int[] order = [.. Enumerable.Range(0, counts.Length).Where(feature => counts[feature] >= (_needsRepeating[feature] ? 2 : 1))];
        Array.Sort([.. order.Select(feature => ((long)-counts[feature] << 32) + feature)], order);
        Keys = [.. order.Select(feature => _features.Keys[feature])];
        int[] rowOf = new int[counts.Length];
        rowOf.AsSpan().Fill(-1);
        for (int row = 0; row < order.Length; row++)
        {
            rowOf[order[row]] = row;
        }

        job.For(Chains.Count, index => Renumber(CollectionsMarshal.AsSpan(Chains)[index], rowOf));
    }

    private static void Renumber(Chain chain, int[] rowOf)
    {
        for (int run = 0, read = 0, kept = 0; run < chain.Ends.Length; run++)
        {
            for (; read < chain.Ends[run]; read++)
            {
                chain.Rows[kept] = rowOf[chain.Rows[read]];
                kept += chain.Rows[kept] >= 0 ? 1 : 0;
            }

            chain.Ends[run] = kept;
        }
    }
}
