using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Learning.Chains;

/// <summary>The settings of one run of <see cref="ChainTrainer"/>.</summary>
/// <param name="Labels">The number of labels.</param>
/// <param name="Epochs">The passes over the corpus.</param>
/// <param name="Rate">AdaGrad's step size.</param>
/// <param name="Dropout">The share of features left out at random.</param>
/// <param name="SettledLead">See <see cref="Doubts"/>.</param>
/// <param name="Negligible">A feature with no weight above this is not stored.</param>
internal sealed record ChainSettings(int Labels, int Epochs, float Rate, float Dropout, float SettledLead, float Negligible)
{
    /// <summary>What a stored feature's cell takes, with the perfect hash's pilots and slack.</summary>
    public const double CellBytes = 9.6;

    /// <summary>The transitions to start from, laid out as <see cref="Transitions.Outgoing"/>; −∞ forbids one. Null means zeros.</summary>
    public float[]? FirstMoves { get; init; }

    /// <summary>AdaGrad's step size for transitions.</summary>
    public float MoveRate { get; init; } = 0.1f;

    /// <summary>Whether doubt is judged by <see cref="Doubts.FindByPaths"/>.</summary>
    public bool DoubtsByPaths { get; init; }

    /// <summary>With doubt by paths, the share of chains that get no extra features, so that the core ones learn to be sure alone.</summary>
    public float CoreOnlyShare { get; init; } = 0.5f;

    /// <summary>Whether an extra feature needs two uses to get weights. Most have one, and would only learn that sentence by heart.</summary>
    public bool ExtrasMustRecur { get; init; } = true;

    /// <summary>A position whose squared residual is smaller is left alone: most are soon right, and a step would change nothing.</summary>
    public float NegligibleResidual { get; init; } = 1e-3f;

    /// <summary>Added to the AdaGrad history of all but <see cref="ChainSource.OwnFeatures"/>. It needs a dropout of 0.</summary>
    public float SharedHistory { get; init; }

    /// <summary>The most features to store. Choosing them a third of the way through lets those that stay make up for the rest.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    /// <summary>The memory for weights in training. When it is full, the less useful half of the features make room.</summary>
    public long WorkingBytes { get; init; } = 320 << 20;

    public int Width => Kernels.Pad(Labels);

    /// <summary>Whole rows are faster to add, and up to 64 labels not much larger.</summary>
    public RowLayout Layout =>
        Width == Row4.Width ? RowLayout.Inline
        : Width <= WideSum.Lanes ? RowLayout.Dense
        : RowLayout.Mixed;

    /// <summary>
    /// These settings, for learning corrections to a guide's scores. What the guide has right is left alone, and a
    /// correction counts even if it was made only once.
    /// </summary>
    public ChainSettings Correcting(float[] guideMoves) =>
        this with
        {
            FirstMoves = guideMoves,
            MoveRate = 0.005f,
            Dropout = 0,
            ExtrasMustRecur = false,
            NegligibleResidual = 0.1f,
            Negligible = 0.01f,
        };

    /// <summary>These settings, with as many features as fit in some bytes beside the transitions.</summary>
    public ChainSettings Within(long? bytes) =>
        bytes is long most
            ? this with
            {
                MostRows = (int)
                    Math.Clamp(
                        (most - (4L * Transitions.ParameterCount(Labels))) / (CellBytes + (Layout == RowLayout.Inline ? 0 : Width)),
                        1,
                        int.MaxValue
                    ),
            }
            : this;
}
