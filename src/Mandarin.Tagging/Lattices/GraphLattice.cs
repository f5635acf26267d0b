using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Lattices;

/// <summary>A lattice whose states and edges are listed one by one, for taggers whose scores follow no table.</summary>
internal sealed class GraphLattice : Lattice
{
    private int[] _layerStarts = [];
    private float[] _stateScores = [];
    private State[] _states = [];
    private float[] _edgeScores = [];
    private int _edgeCount;

    /// <summary>The number of states so far, which is also the index of the next.</summary>
    public int StateCount { get; private set; }

    public override Span<float> StateScores => _stateScores.AsSpan(0, StateCount);

    public void Reset()
    {
        Length = -1;
        StateCount = 0;
        _edgeCount = 0;
        AddState(0, 0, 0);
    }

    /// <summary>Opens the next position's layer. The last one opened holds just the end state.</summary>
    public void BeginLayer()
    {
        Buffers.Grow(ref _layerStarts, ++Length + 1);
        _layerStarts[Length] = StateCount;
    }

    /// <summary>Adds a state and returns the scores of its incoming edges, to be filled in.</summary>
    public Span<float> AddState(int tag, int firstPredecessor, int predecessors)
    {
        Buffers.Grow(ref _states, StateCount + 1);
        Buffers.Grow(ref _stateScores, StateCount + 1);
        Buffers.Grow(ref _edgeScores, _edgeCount + predecessors);
        _stateScores[StateCount] = 0;
        _states[StateCount++] = new State((byte)tag, firstPredecessor, predecessors, _edgeCount);
        _edgeCount += predecessors;
        return _edgeScores.AsSpan(_edgeCount - predecessors, predecessors);
    }

    public override int LayerStart(int position) => _layerStarts[position];

    public override byte TagOf(int position, int state) => _states[state].Tag;

    public Span<float> EdgeScores(int state) => _edgeScores.AsSpan(_states[state].FirstEdge, _states[state].Predecessors);

    public override Edges Into(int position, int state) => new(_states[state].FirstPredecessor, EdgeScores(state));

    private readonly record struct State(byte Tag, int FirstPredecessor, int Predecessors, int FirstEdge);
}
