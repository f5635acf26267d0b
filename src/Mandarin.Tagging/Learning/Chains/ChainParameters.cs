using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>The weights of a CRF in training.</summary>
internal sealed class ChainParameters(int labels, int features)
{
    public int Labels => labels;

    public int Width { get; } = Kernels.Pad(labels);

    /// <summary>A row of label weights for each feature.</summary>
    public float[] Rows { get; } = new float[checked(features * Kernels.Pad(labels))];

    /// <summary>In the layout of <see cref="Transitions.Outgoing"/>.</summary>
    public float[] Moves { get; } = new float[Transitions.ParameterCount(labels)];
}
