using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.Hmm;

/// <summary>Counts symbols in their contexts and smooths them into an <see cref="EmissionTable"/>.</summary>
/// <param name="labels">The number of labels, the boundary included.</param>
/// <param name="backsOffToUnigram">Whether P(symbol | label) backs off to an add-half unigram, or is the plain relative frequency.</param>
internal sealed class EmissionCounts(int labels, bool backsOffToUnigram)
{
    private const int LongestList = 4;
    private const int FieldBits = 12;
    private const int FieldMask = (1 << FieldBits) - 1;

    private readonly FeatureIndex _symbols = new();

    // Keyed by symbol, label, side and neighbour, packed so that sorting groups them in that order.
    private readonly Dictionary<long, double> _counts = new(new PackedComparer());
    private readonly double[] _labelTotals = new double[labels];
    private readonly double[,,] _contextTotals = new double[labels, 2, labels];

    public void Add(ulong key, int label, int left, int right, double weight)
    {
        long entry = (((long)_symbols.Add(key) << FieldBits) + label) << (FieldBits + 1);
        _counts.Tally(entry + left, weight);
        _counts.Tally(entry + (1 << FieldBits) + right, weight);
        _labelTotals[label] += weight;
        _contextTotals[label, 0, left] += weight;
        _contextTotals[label, 1, right] += weight;
    }

    public void Write(SectionWriter writer)
    {
        long[] keys = [.. _counts.Keys];
        double[] counts = [.. _counts.Values];
        Array.Sort(keys, counts);
        double unigramTotal = _labelTotals.Sum() + (0.5 * (_symbols.Count + 1));
        List<EmissionTable.Symbol> symbols = [new(0, Floor(0.5 / unigramTotal))];
        List<EmissionTable.Entry> entries = [];
        List<ushort> neighbours = [];
        List<float> scores = [];
        for (int cell = 0; cell < keys.Length;)
        {
            // Each use was counted once on either side.
            int symbolEnd = RunEnd(cell, (2 * FieldBits) + 1);
            double unigram = ((Sum(cell, symbolEnd) / 2) + 0.5) / unigramTotal;
            symbols.Add(new EmissionTable.Symbol(entries.Count, Floor(unigram)));
            while (cell < symbolEnd)
            {
                int label = (int)(keys[cell] >> (FieldBits + 1)) & FieldMask;
                int middle = RunEnd(cell, FieldBits),
                    end = RunEnd(middle, FieldBits);
                double count = Sum(cell, middle);
                double inLabel = backsOffToUnigram ? Counting.Thede(count, _labelTotals[label], unigram) : count / _labelTotals[label];
                entries.Add(
                    new EmissionTable.Entry(
                        label,
                        Backoff(inLabel),
                        AddSide(cell, middle, label, 0, inLabel),
                        AddSide(middle, end, label, 1, inLabel),
                        scores.Count
                    )
                );
                cell = end;
            }
        }

        KeyTable<WideCell>.Write(writer, _symbols.Numbered());
        writer.WriteArray<EmissionTable.Symbol>([.. symbols, new(entries.Count, 0)]);
        writer.WriteArray<EmissionTable.Entry>([.. entries]);
        writer.WriteArray<ushort>([.. neighbours]);
        writer.WriteArray<float>([.. scores]);

        int RunEnd(int start, int ignoredBits)
        {
            int end = start;
            while (end < keys.Length && keys[end] >> ignoredBits == keys[start] >> ignoredBits)
            {
                end++;
            }

            return end;
        }

        double Sum(int start, int end) => new ArraySegment<double>(counts, start, end - start).Sum();

        int AddSide(int start, int end, int label, int side, double inLabel)
        {
            int first = scores.Count;
            bool isDense = end - start > LongestList;
            scores.AddRange(Enumerable.Repeat(Backoff(inLabel), isDense ? labels : end - start));
            neighbours.AddRange(Enumerable.Repeat((ushort)0, scores.Count - first));
            for (int cell = start; cell < end; cell++)
            {
                int neighbour = (int)keys[cell] & FieldMask;
                int slot = first + (isDense ? neighbour : cell - start);
                neighbours[slot] = (ushort)neighbour;
                scores[slot] = (float)Math.Log(Counting.Thede(counts[cell], _contextTotals[label, side, neighbour], inLabel));
            }

            return first;
        }
    }

    private static float Backoff(double inLabel) => (float)Math.Log(Counting.Thede(0, 0, inLabel));

    private float Floor(double unigram) => backsOffToUnigram ? Backoff(Counting.Thede(0, 0, unigram)) : float.NegativeInfinity;

    // The default hash folds a key's halves together, and packed fields then collide.
    private sealed class PackedComparer : IEqualityComparer<long>
    {
        public bool Equals(long x, long y) => x == y;

        public int GetHashCode(long key) => (int)Numerics.Keys.Mix(1, (ulong)key);
    }
}
