using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Taggers.LatentHmm;

/// <summary>How many latent states each tag has, and where the transitions between two tags lie in one flat array.</summary>
internal sealed class StateLayout
{
    private readonly int[] _blockStarts;

    /// <summary>The last count is the sentence boundary's, which is always 1.</summary>
    public StateLayout(int[] states)
    {
        States = states;
        _blockStarts = new int[(states.Length * states.Length) + 1];
        for (int block = 0; block < _blockStarts.Length - 1; block++)
        {
            _blockStarts[block + 1] = checked(_blockStarts[block] + (states[block / states.Length] * Width(block % states.Length)));
        }
    }

    public int[] States { get; }

    public int Boundary => States.Length - 1;

    public int TransitionCount => _blockStarts[^1];

    /// <summary>The padded length of a vector over a tag's states.</summary>
    public int Width(int tag) => Kernels.Pad(States[tag]);

    /// <summary>The matrix [state of <paramref name="from"/>, state of <paramref name="to"/>].</summary>
    public Range Block(int from, int to) => _blockStarts[(from * States.Length) + to].._blockStarts[(from * States.Length) + to + 1];
}
