namespace Mandarin.Tagging;

/// <summary>Options of the maximum-entropy tagger.</summary>
public sealed record MaxEntOptions
{
    /// <summary>1, or 2 for a second pass that sees the first one's tags to the right.</summary>
    public int Stages { get; init; } = 2;

    /// <summary>The variance σ² of the Gaussian prior on each weight.</summary>
    public double PriorVariance { get; init; } = 5;

    /// <summary>The most iterations of L-BFGS for each stage.</summary>
    public int Iterations { get; init; } = 400;

    /// <summary>The number of tag histories kept at each word.</summary>
    public int Beam { get; init; } = 10;
}
