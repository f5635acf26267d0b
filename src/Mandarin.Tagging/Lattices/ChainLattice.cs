using System.Runtime.CompilerServices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Lattices;

/// <summary>A first-order lattice with every label at every position, worked a whole row at a time.</summary>
internal sealed class ChainLattice(Transitions transitions) : Lattice
{
    private readonly int _width = transitions.Width;
    private readonly int _labels = transitions.Labels;
    private readonly float[] _beta = new float[transitions.Width];
    private readonly float[] _weighted = new float[transitions.Width];
    private readonly PrunedViterbi _pruned = new(transitions);
    private float[] _scores = [];
    private float[] _emissions = [];
    private float[] _alpha = [];
    private float[] _inverseSums = [];

    public override Span<float> StateScores => _scores.AsSpan(0, EndState + 1);

    /// <summary>Every <see cref="Row"/>, one after another.</summary>
    public Span<float> Rows => _scores.AsSpan(1, Length * _width);

    /// <summary>Sizes the lattice. Each <see cref="Row"/> must then be filled.</summary>
    public void Reset(int length)
    {
        Length = length;
        Buffers.Take(ref _scores, EndState + 1)[EndState] = 0;
    }

    /// <summary>The label scores of a position. Padding lanes may hold any score up to the row's best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Row(int position) => _scores.AsSpan(LayerStart(position), _width);

    /// <summary>After <see cref="ForwardBackward"/>, P(label | sentence) at a position.</summary>
    public Span<float> Marginals(int position) => _alpha.Row(position, _width);

    public override int LayerStart(int position) => 1 + (position * _width);

    public override byte TagOf(int position, int state) => (byte)(state - LayerStart(position));

    public override Edges Into(int position, int state)
    {
        int label = state - LayerStart(position);
        return position == Length ? new Edges(LayerStart(position - 1), transitions.Outgoing.Row(transitions.EndRow, _width))
            : position == 0 ? new Edges(0, transitions.Outgoing.Row(transitions.StartRow, _width).Slice(label, 1))
            : new Edges(LayerStart(position - 1), transitions.Incoming.Row(label, _width));
    }

    /// <summary>The forward pass. Each row of α is scaled to sum to one, and the logarithms of the scales add up to log Z.</summary>
    public override double LogPartition()
    {
        Buffers.Grow(ref _emissions, Length * _width);
        Buffers.Grow(ref _inverseSums, Length);
        Buffers.TakeCleared(ref _alpha, Length * _width);
        double logZ = 0,
            product = 1;
        for (int position = 0; position < Length; position++)
        {
            Span<float> emission = _emissions.Row(position, _width);
            Span<float> alpha = _alpha.Row(position, _width);
            float shift = Kernels.Max(Row(position));
            Kernels.Exp(Row(position), shift, emission);
            if (position == 0)
            {
                transitions.ExpOutgoing.Row(transitions.StartRow, _width).CopyTo(alpha);
            }
            else
            {
                MatrixKernels.AddProduct(_alpha.AsSpan((position - 1) * _width, _labels), transitions.ExpOutgoing, alpha);
            }

            float sum = Kernels.Dot(alpha, emission);
            Kernels.Multiply(alpha, emission, _inverseSums[position] = 1 / sum, alpha);
            logZ += shift;
            product *= sum;
            if (product is < 1e-200 or > 1e200)
            {
                logZ += Math.Log(product);
                product = 1;
            }
        }

        return logZ + Math.Log(product * EndMass());
    }

    /// <summary>
    /// Fills <see cref="Marginals"/> and returns log Z. If given, <paramref name="pairMass"/>[from, to] gains each move's
    /// expected count divided by exp(its score), times <paramref name="weight"/>.
    /// </summary>
    public double ForwardBackward(Span<float> pairMass = default, float weight = 1)
    {
        double logZ = LogPartition();
        _beta.AsSpan().Clear();
        Kernels.AddScaled(transitions.ExpOutgoing.Row(transitions.EndRow, _width), 1 / EndMass(), _beta);
        for (int position = Length - 1; position >= 0; position--)
        {
            Kernels.Multiply(_beta, _emissions.Row(position, _width), _inverseSums[position], _weighted);
            Kernels.Multiply(Marginals(position), _beta, 1, Marginals(position));
            if (position == 0)
            {
                break;
            }

            ReadOnlySpan<float> before = _alpha.AsSpan((position - 1) * _width, _labels);
            for (int from = 0; from < _labels && !pairMass.IsEmpty; from++)
            {
                // Most of many labels are all but ruled out.
                if (_width == Row4.Width || before[from] > 1e-7f)
                {
                    Kernels.AddScaled(_weighted, weight * before[from], pairMass.Slice(from * _width, _width));
                }
            }

            _beta.AsSpan().Clear();
            MatrixKernels.AddProduct(_weighted.AsSpan(0, _labels), transitions.ExpIncoming, _beta);
        }

        return logZ;
    }

    public override void Posteriors(Span<float> posteriors, int tagCount)
    {
        ForwardBackward();
        for (int position = 0; position < Length; position++)
        {
            Marginals(position)[..tagCount].CopyTo(posteriors[(position * tagCount)..]);
        }
    }

    public override bool MayHaveRival(ReadOnlySpan<byte> bestTags, float margin) =>
        _width != Row4.Width || NarrowViterbi<Row4>.HasRival(Best[1..], transitions, bestTags[..Length], margin);

    protected override void FindBest(Span<float> best, Span<byte> tags)
    {
        if (_width == Row16.Width)
        {
            NarrowViterbi<Row16>.Forward(Rows, transitions, best[1..]);
            NarrowViterbi<Row16>.Backtrack(best[1..], transitions, tags[..Length]);
        }
        else if (_width == Row4.Width)
        {
            NarrowViterbi<Row4>.Forward(Rows, transitions, best[1..]);
            NarrowViterbi<Row4>.Backtrack(best[1..], transitions, tags[..Length]);
        }
        else if (_width <= PrunedViterbi.Widest)
        {
            _pruned.Decode(Rows, best[1..], tags[..Length]);
        }
        else
        {
            Forward(Rows, best[1..]);
            Backtrack(tags);
        }

        best[EndState] =
            best[EndState - _width + tags[Length - 1]] + transitions.Outgoing[(transitions.EndRow * _width) + tags[Length - 1]];
    }

    private void Forward(ReadOnlySpan<float> scores, Span<float> best)
    {
        scores.CopyTo(best);
        Kernels.AddScaled(transitions.Outgoing.Row(transitions.StartRow, _width), 1, best[.._width]);
        for (int row = _width; row < scores.Length; row += _width)
        {
            MatrixKernels.AddMaxPlus(best.Slice(row - _width, _labels), transitions.Outgoing, best.Slice(row, _width));
        }
    }

    private float EndMass() => Kernels.Dot(_alpha.Row(Length - 1, _width), transitions.ExpOutgoing.Row(transitions.EndRow, _width));
}
