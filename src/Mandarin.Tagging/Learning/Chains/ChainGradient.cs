using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>The gradient of −log P(labels | features) for one chain, with some features dropped at random.</summary>
internal sealed class ChainGradient
{
    private readonly FeatureRows _weights;
    private readonly float[] _moveWeights;
    private readonly Transitions _transitions;
    private readonly ChainLattice _lattice;
    private readonly SeededRandom _random = new(1);
    private readonly ChainSettings _settings;
    private readonly Doubts _doubts;
    private readonly uint _dropBelow;

    // The value of a kept feature, which makes up for the dropped ones.
    private readonly float _boost;
    private readonly float[] _pairMass;
    private ulong[] _keys = [];
    private int[] _rows = [];
    private (Range Core, Range Extra)[] _kept = [];
    private int[] _doubtful = [];
    private int[] _ends = [];

    public ChainGradient(FeatureRows weights, float[] moveWeights, ChainSettings settings)
    {
        (_weights, _moveWeights, _settings) = (weights, moveWeights, settings);
        _transitions = new Transitions(settings.Labels);
        _lattice = new ChainLattice(_transitions);
        _doubts = new Doubts(_transitions, settings.SettledLead);
        _dropBelow = (uint)(settings.Dropout * 256);
        _boost = 256f / (256 - _dropBelow);
        Moves = new float[moveWeights.Length];
        _pairMass = new float[Moves.Length];
        Refresh();
    }

    /// <summary>The gradient of the transitions, summed over the chains since it was cleared.</summary>
    public float[] Moves { get; }

    /// <summary>The features that were kept.</summary>
    public ReadOnlySpan<ulong> Keys => _keys;

    /// <summary>The row of each of the <see cref="Keys"/>.</summary>
    public ReadOnlySpan<int> Rows => _rows;

    /// <summary>Which of the <see cref="Keys"/> belong to a position.</summary>
    public (Range Core, Range Extra) KeptAt(int position) => _kept[position];

    /// <summary>The gradient of a position's label scores: the model's distribution minus the truth.</summary>
    public Span<float> Residual(int position) => _lattice.Marginals(position);

    /// <summary>Takes in the transitions after they have changed.</summary>
    public void Refresh() => _transitions.Set(_moveWeights);

    /// <summary>Returns the weighted loss of the chain that the source has loaded.</summary>
    public double Compute(ChainSource source, ReadOnlySpan<byte> labels, float weight)
    {
        int width = _settings.Width;
        Score(source, labels.Length);
        Span<float> pairMass = _pairMass;
        pairMass.Clear();
        double loss = _lattice.ForwardBackward(pairMass, weight);
        Kernels.Multiply(pairMass, _transitions.ExpOutgoing, 1, pairMass);
        Kernels.AddScaled(pairMass, 1, Moves);

        int previous = _transitions.StartRow;
        for (int position = 0; position < labels.Length; position++)
        {
            int label = labels[position];
            loss -= _lattice.Row(position)[label] + _moveWeights[(previous * width) + label];
            Moves[(previous * width) + label] -= position == 0 ? 0 : weight;
            Span<float> residual = Residual(position);
            residual[label] -= 1;
            Kernels.AddScaled(residual, weight - 1, residual);
            previous = label;
        }

        Kernels.AddScaled(Residual(0), 1, Moves.Row(_transitions.StartRow, width));
        Kernels.AddScaled(Residual(labels.Length - 1), 1, Moves.Row(_transitions.EndRow, width));
        return weight * (loss - _moveWeights[(_transitions.EndRow * width) + previous]);
    }

    private void Score(ChainSource source, int length)
    {
        _lattice.Reset(length);
        source.WriteBaseScores(_lattice.Rows);
        Buffers.Grow(ref _kept, length);
        int count = 0;
        for (int position = 0; position < length; position++)
        {
            Buffers.Grow(ref _keys, count + ChainSource.MostKeys);
            _kept[position] = (Drop(count, count + source.Core(position, _keys.AsSpan(count)), ref count), default);
        }

        FindRows(0, count);
        for (int position = 0; position < length; position++)
        {
            MatrixKernels.AddRows(_weights.Weights, _rows.AsSpan(_kept[position].Core), _boost, _lattice.Row(position));
            _lattice.Row(position)[_settings.Labels..].Fill(float.NegativeInfinity);
        }

        Span<int> doubtful = Buffers.Take(ref _doubtful, length);
        int doubts =
            !_settings.DoubtsByPaths ? _doubts.FindByRows(_lattice.Rows, doubtful)
            : _random.NextFraction() >= _settings.CoreOnlyShare ? _doubts.FindByPaths(_lattice.Rows, doubtful)
            : 0;
        AddExtras(source, doubtful[..doubts], count);
    }

    private void AddExtras(ChainSource source, ReadOnlySpan<int> positions, int first)
    {
        Span<int> ends = Buffers.Take(ref _ends, positions.Length);
        source.Extra(positions, Buffers.Take(ref _keys, first + (positions.Length * ChainSource.MostKeys))[first..], ends);
        int count = first;
        for (int i = 0; i < positions.Length; i++)
        {
            _kept[positions[i]].Extra = Drop(first + (i == 0 ? 0 : ends[i - 1]), first + ends[i], ref count);
        }

        FindRows(first, count);
        foreach (int position in positions)
        {
            MatrixKernels.AddRows(_weights.Weights, _rows.AsSpan(_kept[position].Extra), _boost, _lattice.Row(position));
        }
    }

    private void FindRows(int start, int end) => _weights.Find(_keys.AsSpan(start..end), Buffers.Take(ref _rows, end)[start..]);

    // Moves the keys that survive dropout down to the count so far, and returns where they now lie.
    private Range Drop(int start, int end, ref int count)
    {
        (int first, int kept, ulong dice) = (count, count, 0);
        Span<ulong> keys = _keys;
        for (int i = 0; i < end - start; i++, dice >>= 8)
        {
            dice = i % 8 == 0 ? _random.NextBits() : dice;
            keys[kept] = keys[start + i];
            kept += (byte)dice >= _dropBelow ? 1 : 0;
        }

        return first..(count = kept);
    }
}
