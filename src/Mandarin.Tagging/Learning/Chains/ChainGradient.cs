using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>The gradient of −log P(labels | features) for one chain, with some features dropped at random.</summary>
internal sealed class ChainGradient
{
    // When doubt is judged by paths, this share of the chains gets no extra features, so that the core ones learn to be sure alone.
    private const float CoreOnlyShare = 0.5f;

    private readonly ChainParameters _weights;
    private readonly Transitions _transitions;
    private readonly ChainLattice _lattice;
    private readonly SeededRandom _random = new(1);
    private readonly ChainSettings _settings;
    private readonly Doubts _doubts;
    private readonly uint _dropBelow;

    // The value of a kept feature, which makes up for the dropped ones.
    private readonly float _boost;
    private readonly float[] _pairMass;
    private int[] _rows = [];
    private (Range Core, Range Extra)[] _kept = [];
    private int[] _doubtful = [];
    private int _keptCount;

    public ChainGradient(ChainParameters weights, ChainSettings settings)
    {
        (_weights, _settings) = (weights, settings);
        _transitions = new Transitions(weights.Labels);
        _lattice = new ChainLattice(_transitions);
        _doubts = new Doubts(_transitions, settings.SettledLead);
        _dropBelow = (uint)(settings.Dropout * 256);
        _boost = 256f / (256 - _dropBelow);
        Moves = new float[weights.Moves.Length];
        _pairMass = new float[Moves.Length];
    }

    /// <summary>The gradient of the transitions, summed over the chains since it was cleared.</summary>
    public float[] Moves { get; }

    /// <summary>The core features that were kept at a position.</summary>
    public ReadOnlySpan<int> CoreAt(int position) => _rows.AsSpan(_kept[position].Core);

    /// <summary>The extra features that were kept there.</summary>
    public ReadOnlySpan<int> ExtraAt(int position) => _rows.AsSpan(_kept[position].Extra);

    /// <summary>The gradient of a position's label scores: the model's distribution minus the truth.</summary>
    public Span<float> Residual(int position) => _lattice.Marginals(position);

    /// <summary>Takes in the transitions after they have changed.</summary>
    public void Refresh() => _transitions.Set(_weights.Moves);

    /// <summary>Returns the weighted loss.</summary>
    public double Compute(Chain chain)
    {
        int width = _weights.Width;
        Score(chain);
        Span<float> pairMass = _pairMass;
        pairMass.Clear();
        double loss = _lattice.ForwardBackward(pairMass, chain.Weight);
        Kernels.Multiply(pairMass, _transitions.ExpOutgoing, 1, pairMass);
        Kernels.AddScaled(pairMass, 1, Moves);
        int previous = _transitions.StartRow;
        for (int position = 0; position < chain.Labels.Length; position++)
        {
            int label = chain.Labels[position];
            loss -= _lattice.Row(position)[label] + _weights.Moves[(previous * width) + label];
            Moves[(previous * width) + label] -= position == 0 ? 0 : chain.Weight;
            Span<float> residual = Residual(position);
            residual[label] -= 1;
            Kernels.AddScaled(residual, chain.Weight - 1, residual);
            previous = label;
        }

        Kernels.AddScaled(Residual(0), 1, Moves.Row(_transitions.StartRow, width));
        Kernels.AddScaled(Residual(chain.Labels.Length - 1), 1, Moves.Row(_transitions.EndRow, width));
        return chain.Weight * (loss - _weights.Moves[(_transitions.EndRow * width) + previous]);
    }

    private void Score(Chain chain)
    {
        int width = _weights.Width;
        _lattice.Reset(chain.Labels.Length);
        Buffers.Grow(ref _rows, chain.Rows.Length);
        Buffers.Grow(ref _kept, chain.Labels.Length);
        foreach (int row in chain.Rows.AsSpan(0, chain.Ends[^1]))
        {
            Prefetch.Line(in _weights.Rows[row * width]);
        }

        _keptCount = 0;
        Span<int> doubtful = Buffers.Take(ref _doubtful, chain.Labels.Length);
        for (int position = 0; position < chain.Labels.Length; position++)
        {
            Span<float> scores = _lattice.Row(position);
            scores.Clear();
            scores[_weights.Labels..].Fill(float.NegativeInfinity);
            Range core = AddSurvivors(chain.Core(position), scores);
            bool isInDoubt = !_settings.DoubtsByPaths && _doubts.FindByRows(scores, doubtful) > 0;
            _kept[position] = (core, isInDoubt ? AddSurvivors(chain.Extra(position), scores) : default);
        }

        if (_settings.DoubtsByPaths && _random.NextFraction() >= CoreOnlyShare)
        {
            foreach (int position in doubtful[.._doubts.FindByPaths(_lattice.Rows, doubtful)])
            {
                _kept[position].Extra = AddSurvivors(chain.Extra(position), _lattice.Row(position));
            }
        }
    }

    private Range AddSurvivors(ReadOnlySpan<int> rows, Span<float> scores)
    {
        int start = _keptCount,
            kept = start;
        ulong dice = 0;
        for (int i = 0; i < rows.Length; i++, dice >>= 8)
        {
            dice = i % 8 == 0 ? _random.NextBits() : dice;
            _rows[kept] = rows[i];
            kept += (byte)dice >= _dropBelow ? 1 : 0;
        }

        MatrixKernels.AddRows(_weights.Rows, _rows.AsSpan(start..kept), _boost, scores);
        return start..(_keptCount = kept);
    }
}
