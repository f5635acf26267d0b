using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Lattices;

/// <summary>The edges into a state: they come from consecutive states, starting at <see cref="First"/>.</summary>
internal readonly ref struct Edges(int first, ReadOnlySpan<float> scores)
{
    public int First { get; } = first;

    public ReadOnlySpan<float> Scores { get; } = scores;
}

/// <summary>
/// The taggings of one sentence as a layered graph. State 0 is the start, each position has a layer of states, and
/// one end state follows at position <see cref="Length"/>. A path's score is the sum of its states' and edges' scores,
/// all natural logarithms, and different paths have different tags.
/// </summary>
internal abstract class Lattice
{
    private float[] _best = [];
    private double[] _forward = [];
    private double[] _backward = [];

    public int Length { get; protected set; }

    public int EndState => LayerStart(Length);

    /// <summary>After <see cref="Viterbi"/>, the score of the best path from the start to each state.</summary>
    public ReadOnlySpan<float> Best => _best;

    /// <summary>The first state of a position's layer, for positions 0 to <see cref="Length"/>.</summary>
    public abstract int LayerStart(int position);

    public abstract byte TagOf(int position, int state);

    /// <summary>The scores of all states, the end state included.</summary>
    public abstract Span<float> StateScores { get; }

    /// <summary>The edges into a state; valid until the next call.</summary>
    public abstract Edges Into(int position, int state);

    /// <summary>Writes the best path's tags and returns its score.</summary>
    public float Viterbi(Span<byte> tags)
    {
        Span<float> best = Buffers.Take(ref _best, EndState + 1);
        best[0] = 0;
        FindBest(best, tags);
        return best[EndState];
    }

    public int BestPredecessor(int position, int state)
    {
        Edges edges = Into(position, state);
        return edges.First + Kernels.ArgMaxOfSum(Best.Slice(edges.First, edges.Scores.Length), edges.Scores);
    }

    /// <summary>After <see cref="Viterbi"/>, false only if no other path scores within the margin of the best.</summary>
    public virtual bool MayHaveRival(ReadOnlySpan<byte> bestTags, float margin) => true;

    /// <summary>Steers every path through one tag, if the position offers it.</summary>
    public void Pin(int position, int tag)
    {
        const float Penalty = 25;
        for (int state = LayerStart(position); state < LayerStart(position + 1); state++)
        {
            StateScores[state] -= TagOf(position, state) == tag ? 0 : Penalty;
        }
    }

    /// <summary>The logarithm of the sum of exp(score) over all paths.</summary>
    public virtual double LogPartition()
    {
        Span<double> forward = Buffers.Take(ref _forward, EndState + 1);
        ReadOnlySpan<float> scores = StateScores;
        forward[0] = 0;
        for (int position = 0, state = 1; position <= Length; position++)
        {
            // α(s) = score(s) + log Σ exp(α(p) + edge(p, s)), taken relative to the layer before so that nothing underflows.
            double shift = Greatest(forward[(position == 0 ? 0 : LayerStart(position - 1))..state]);
            for (int end = LayerEnd(position); state < end; state++)
            {
                Edges edges = Into(position, state);
                double sum = 0;
                for (int i = 0; i < edges.Scores.Length; i++)
                {
                    sum += Math.Exp(forward[edges.First + i] + edges.Scores[i] - shift);
                }

                forward[state] = scores[state] + shift + Math.Log(sum);
            }
        }

        return forward[EndState];
    }

    /// <summary>Forward-backward: writes P(tag | sentence) in one row of <paramref name="tagCount"/> a position.</summary>
    public virtual void Posteriors(Span<float> posteriors, int tagCount)
    {
        LogPartition();
        ReadOnlySpan<float> scores = StateScores;

        // The share of all paths that pass each state, handed back along its edges in proportion to their part in α.
        Span<double> shares = Buffers.TakeCleared(ref _backward, EndState + 1);
        shares[EndState] = 1;
        posteriors[..(Length * tagCount)].Clear();
        for (int position = Length; position >= 0; position--)
        {
            for (int state = LayerStart(position); state < LayerEnd(position); state++)
            {
                if (shares[state] < 1e-30)
                {
                    continue;
                }

                if (position < Length)
                {
                    posteriors[(position * tagCount) + TagOf(position, state)] += (float)shares[state];
                }

                Edges edges = Into(position, state);
                for (int i = 0; i < edges.Scores.Length; i++)
                {
                    shares[edges.First + i] +=
                        shares[state] * Math.Exp(_forward[edges.First + i] + edges.Scores[i] + scores[state] - _forward[state]);
                }
            }
        }
    }

    /// <summary>Writes, for each position and tag, exp(score of the best path through that tag − score of the best path).</summary>
    public void PathRatios(Span<float> ratios, int tagCount, Span<byte> bestTags)
    {
        double top = Viterbi(bestTags);
        Span<double> rest = Buffers.Take(ref _backward, EndState + 1);
        rest.Fill(double.NegativeInfinity);
        rest[EndState] = 0;
        ratios[..(Length * tagCount)].Clear();
        for (int position = Length; position >= 0; position--)
        {
            for (int state = LayerStart(position); state < LayerEnd(position); state++)
            {
                if (double.IsNegativeInfinity(Best[state] + rest[state]))
                {
                    continue;
                }

                if (position < Length)
                {
                    ref float ratio = ref ratios[(position * tagCount) + TagOf(position, state)];
                    ratio = Math.Max(ratio, (float)Math.Exp(Best[state] + rest[state] - top));
                }

                Edges edges = Into(position, state);
                for (int i = 0; i < edges.Scores.Length; i++)
                {
                    rest[edges.First + i] = Math.Max(rest[edges.First + i], rest[state] + StateScores[state] + edges.Scores[i]);
                }
            }
        }
    }

    /// <summary>Fills in best(s) = score(s) + max over p of best(p) + edge(p, s), and traces the best path back.</summary>
    protected virtual void FindBest(Span<float> best, Span<byte> tags)
    {
        ReadOnlySpan<float> scores = StateScores;
        for (int position = 0, state = 1; position <= Length; position++)
        {
            for (int end = LayerEnd(position); state < end; state++)
            {
                Edges edges = Into(position, state);
                float greatest = float.NegativeInfinity;
                for (int i = 0; i < edges.Scores.Length; i++)
                {
                    greatest = float.MaxNative(greatest, best[edges.First + i] + edges.Scores[i]);
                }

                best[state] = scores[state] + greatest;
            }
        }

        Backtrack(tags);
    }

    protected void Backtrack(Span<byte> tags)
    {
        for (int position = Length, state = EndState; position > 0; position--)
        {
            state = BestPredecessor(position, state);
            tags[position - 1] = TagOf(position - 1, state);
        }
    }

    private static double Greatest(ReadOnlySpan<double> values)
    {
        double greatest = double.NegativeInfinity;
        foreach (double value in values)
        {
            greatest = Math.Max(greatest, value);
        }

        return greatest;
    }

    private int LayerEnd(int position) => position == Length ? EndState + 1 : LayerStart(position + 1);
}
