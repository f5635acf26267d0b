using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Lattices;

/// <summary>
/// A second-order lattice over each position's candidate labels. A state is a pair (previous, current), and edges are
/// read from a table of trigram scores when they are needed, so memory grows with the square of the candidates, not the cube.
/// </summary>
/// <param name="labels">The number of labels; label <paramref name="labels"/> − 1 is the sentence boundary.</param>
/// <param name="trigrams">Scores indexed by [current, previous, the one before].</param>
/// <param name="tagOfLabel">The tag that each label shows.</param>
internal sealed class TrigramLattice(int labels, Block<float> trigrams, Block<byte> tagOfLabel) : Lattice
{
    // Two boundaries stand before position 0, and one after the last word.
    private const int Padding = 2;

    private int[] _candidates = [];
    private int[] _candidateStarts = [];
    private int[] _layerStarts = [];
    private float[] _scores = [];
    private float[] _edges = [];

    public int Boundary => labels - 1;

    public override Span<float> StateScores => _scores.AsSpan(0, EndState + 1);

    /// <summary>The scores of ending the sentence after each candidate of the last word.</summary>
    public Span<float> EndScores => _scores.AsSpan(EndState + 1, Candidates(Length - 1).Length);

    public void Reset()
    {
        Length = -Padding;
        Buffers.Take(ref _layerStarts, 1)[0] = 1;
        Buffers.Take(ref _candidateStarts, 1)[0] = 0;
        Append([Boundary]);
        Append([Boundary]);
    }

    /// <summary>Adds a position.</summary>
    public void Append(ReadOnlySpan<int> candidates)
    {
        int start = _candidateStarts[Length + Padding];
        Buffers.Grow(ref _candidates, start + candidates.Length);
        Buffers.Grow(ref _candidateStarts, Length + Padding + 2);
        candidates.CopyTo(_candidates.AsSpan(start));
        _candidateStarts[Length + Padding + 1] = start + candidates.Length;
        if (Length >= 0)
        {
            Buffers.Grow(ref _layerStarts, Length + 2);
            _layerStarts[Length + 1] = _layerStarts[Length] + (candidates.Length * Candidates(Length - 1).Length);
        }

        Length++;
    }

    /// <summary>Closes the sentence, with every pair's score zero.</summary>
    public void Finish()
    {
        Append([Boundary]);
        Length--;
        Buffers.TakeCleared(ref _scores, EndState + 1 + labels);
    }

    /// <summary>The candidate labels, for positions −2 to <see cref="Lattice.Length"/>.</summary>
    public ReadOnlySpan<int> Candidates(int position) =>
        _candidates.AsSpan(
            _candidateStarts[position + Padding],
            _candidateStarts[position + Padding + 1] - _candidateStarts[position + Padding]
        );

    /// <summary>The scores of a position's pairs, indexed by [current candidate, previous candidate].</summary>
    public Span<float> Pairs(int position) =>
        position == Length ? EndScores : _scores.AsSpan(_layerStarts[position].._layerStarts[position + 1]);

    public override int LayerStart(int position) => _layerStarts[position];

    public override byte TagOf(int position, int state) =>
        tagOfLabel[Candidates(position)[(state - _layerStarts[position]) / Candidates(position - 1).Length]];

    public override Edges Into(int position, int state)
    {
        ReadOnlySpan<int> previous = Candidates(position - 1);
        ReadOnlySpan<int> before = Candidates(position - 2);
        int first = position == 0 ? 0 : _layerStarts[position - 1];
        if (position < Length)
        {
            (int current, int chosen) = Math.DivRem(state - _layerStarts[position], previous.Length);
            Gather(Candidates(position)[current], previous[chosen], before, 0, Buffers.Take(ref _edges, before.Length));
            return new Edges(first + (chosen * before.Length), _edges.AsSpan(0, before.Length));
        }

        Span<float> edges = Buffers.Take(ref _edges, previous.Length * before.Length);
        for (int i = 0; i < previous.Length; i++)
        {
            Gather(Boundary, previous[i], before, EndScores[i], edges[(i * before.Length)..]);
        }

        return new Edges(first, edges);
    }

    protected override void FindBest(Span<float> best, Span<byte> tags)
    {
        ReadOnlySpan<float> table = trigrams.Span;
        for (int position = 0, state = 1; position < Length; position++)
        {
            ReadOnlySpan<int> previous = Candidates(position - 1);
            ReadOnlySpan<int> before = Candidates(position - 2);
            ReadOnlySpan<float> layer = best[(position == 0 ? 0 : _layerStarts[position - 1])..];
            foreach (int current in Candidates(position))
            {
                for (int p = 0, from = 0; p < previous.Length; p++, state++)
                {
                    int row = ((current * labels) + previous[p]) * labels;
                    float greatest = float.NegativeInfinity;
                    foreach (int label in before)
                    {
                        greatest = float.MaxNative(greatest, layer[from++] + table[row + label]);
                    }

                    best[state] = _scores[state] + greatest;
                }
            }
        }

        int last = BestPredecessor(Length, EndState);
        Edges ending = Into(Length, EndState);
        best[EndState] = best[last] + ending.Scores[last - ending.First];
        Backtrack(tags);
    }

    private void Gather(int current, int previous, ReadOnlySpan<int> before, float extra, Span<float> edges)
    {
        ReadOnlySpan<float> row = trigrams.Row((current * labels) + previous, labels);
        for (int i = 0; i < before.Length; i++)
        {
            edges[i] = row[before[i]] + extra;
        }
    }
}
