using System.Runtime.InteropServices;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.LatentHmm;

/// <summary>
/// Max-rule-product decoding (Petrov and Klein 2007): forward-backward sums the latent states away, and the lattice's
/// edges are the log posteriors of pairs of visible tags.
/// </summary>
internal sealed class LatentDecoder(LatentTagger model) : TagDecoder(model.Layout.Boundary)
{
    private const float Least = 1e-30f;

    private readonly StateLayout _layout = model.Layout;
    private readonly bool _isPlainBigram = model.Layout.States.All(count => count == 1);
    private readonly GraphLattice _lattice = new();

    // One node for each lattice state, in the same order; a layer for each word, and one for either boundary.
    private readonly List<Node> _nodes = [];
    private readonly List<int> _layerStarts = [];
    private float[] _emissions = [];
    private float[] _forward = [];
    private float[] _backward = [];
    private float[] _inverseSums = [];
    private float[] _posteriors = [];
    private int _used;

    public override Lattice Fill(Words words)
    {
        Lay(words);
        Forward();
        Backward();
        return _lattice;
    }

    // The edges are posteriors already, so they have to be worked out again under the pins.
    protected override void Pin(Lattice lattice, ReadOnlySpan<int> pins)
    {
        for (int position = 0; position < pins.Length; position++)
        {
            int pin = pins[position];
            if (_nodes.FindIndex(_layerStarts[position + 1], Layer(position + 1).Length, node => node.Tag == pin) >= 0)
            {
                foreach (Node node in Layer(position + 1))
                {
                    _emissions.AsSpan(node.Start, node.Tag == pin ? 0 : node.Width).Clear();
                }
            }
        }

        Forward();
        Backward();
    }

    // The lattice's own marginals would count each word's evidence twice.
    protected override void Posteriors(Lattice lattice, Span<float> posteriors)
    {
        posteriors.Clear();
        for (int position = 0; position < lattice.Length; position++)
        {
            for (int node = _layerStarts[position + 1]; node < _layerStarts[position + 2]; node++)
            {
                posteriors[(position * TagCount) + _nodes[node].Tag] = _posteriors[node];
            }
        }
    }

    private void Lay(Words words)
    {
        _nodes.Clear();
        _layerStarts.Clear();
        _lattice.Reset();
        _used = 0;
        ReadOnlySpan<StateRow> boundary = [new(_layout.Boundary, 0, 1)];
        AddLayer(boundary).Fill(1);
        for (int i = 0; i < words.Count; i++)
        {
            ReadOnlySpan<StateRow> readings = model.Readings(words[i], out bool isKnown);
            model.Emit(words[i], isKnown, readings, AddLayer(readings));
        }

        AddLayer(boundary).Fill(1);
        _layerStarts.Add(_nodes.Count);
    }

    private Span<float> AddLayer(ReadOnlySpan<StateRow> readings)
    {
        int start = _used,
            layer = _layerStarts.Count;
        _layerStarts.Add(_nodes.Count);
        if (layer > 0)
        {
            _lattice.BeginLayer();
        }

        foreach (StateRow reading in readings)
        {
            _nodes.Add(new Node(reading.Tag, _used, _layout.Width(reading.Tag), _layout.States[reading.Tag]));
            _used += _nodes[^1].Width;
            if (layer > 0)
            {
                _lattice.AddState(reading.Tag, _layerStarts[layer - 1], _layerStarts[layer] - _layerStarts[layer - 1]);
            }
        }

        Buffers.Grow(ref _emissions, _used);
        return _emissions.AsSpan(start.._used);
    }

    private void Forward()
    {
        Buffers.TakeCleared(ref _forward, _used)[0] = 1;
        Buffers.Grow(ref _inverseSums, _layerStarts.Count);
        for (int layer = 1; layer < _layerStarts.Count - 1; layer++)
        {
            foreach (Node to in Layer(layer))
            {
                foreach (Node from in Layer(layer - 1))
                {
                    MatrixKernels.AddProduct(
                        _forward.AsSpan(from.Start, from.States),
                        Block(from, to),
                        _forward.AsSpan(to.Start, to.Width)
                    );
                }
            }

            Span<float> forward = _forward.AsSpan(Cells(layer)),
                emissions = _emissions.AsSpan(Cells(layer));
            Kernels.Multiply(forward, emissions, _inverseSums[layer] = 1 / Math.Max(Least, Kernels.Dot(forward, emissions)), forward);
        }
    }

    private void Backward()
    {
        Buffers.TakeCleared(ref _backward, _used)[_nodes[^1].Start] = 1;
        Buffers.TakeCleared(ref _posteriors, _nodes.Count);
        for (int layer = _layerStarts.Count - 2; layer > 0; layer--)
        {
            Span<float> inside = _backward.AsSpan(Cells(layer));
            Kernels.Multiply(inside, _emissions.AsSpan(Cells(layer)), _inverseSums[layer], inside);
            for (int node = _layerStarts[layer]; node < _layerStarts[layer + 1]; node++)
            {
                Span<float> edges = _lattice.EdgeScores(node);
                for (int i = 0; i < edges.Length; i++)
                {
                    float pair = PairPosterior(Layer(layer - 1)[i], _nodes[node]);
                    _posteriors[node] += pair;
                    edges[i] = MathF.Log(Math.Clamp(pair, Least, 1));
                }

                // With no latent states, dividing by each tag's posterior makes a path's score exactly log P(tags | words).
                _lattice.StateScores[node] = _isPlainBigram ? -MathF.Log(Math.Clamp(_posteriors[node], 1e-20f, 1)) : 0;
            }
        }
    }

    // Also passes the backward message from one node to the other.
    private float PairPosterior(Node from, Node to)
    {
        ReadOnlySpan<float> block = Block(from, to),
            inside = _backward.AsSpan(to.Start, to.Width);
        float posterior = 0;
        for (int state = 0; state < from.States; state++)
        {
            float message = Kernels.Dot(inside, block[(state * to.Width)..]);
            _backward[from.Start + state] += message;
            posterior += _forward[from.Start + state] * message;
        }

        return posterior;
    }

    private ReadOnlySpan<float> Block(Node from, Node to) => model.Transitions.Span[_layout.Block(from.Tag, to.Tag)];

    private ReadOnlySpan<Node> Layer(int layer) => CollectionsMarshal.AsSpan(_nodes)[_layerStarts[layer].._layerStarts[layer + 1]];

    private Range Cells(int layer) => Layer(layer)[0].Start..(Layer(layer)[^1].Start + Layer(layer)[^1].Width);

    /// <summary>A tag at a position, and where its states lie in the flat vectors.</summary>
    private readonly record struct Node(int Tag, int Start, int Width, int States);
}
