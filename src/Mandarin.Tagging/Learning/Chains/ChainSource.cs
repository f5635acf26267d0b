namespace Mandarin.Tagging.Learning.Chains;

/// <summary>
/// The labelled sequences that a linear-chain CRF learns from. Features are made afresh for each pass, so that memory
/// follows the size of the text and not of its features.
/// </summary>
internal abstract class ChainSource
{
    /// <summary>The most core features, and the most extra ones, that a position may have.</summary>
    public const int MostKeys = 96;

    /// <summary>How much each chain counts. One that counts several times is shown that often.</summary>
    public abstract IReadOnlyList<float> Weights { get; }

    /// <summary>About how many positions the chains have together.</summary>
    public abstract long Positions { get; }

    /// <summary>Which of a position's core features, and of its extra ones, name its own word, and so affect no other word.</summary>
    public virtual (Range Core, Range Extra) OwnFeatures => (Range.All, Range.All);

    /// <summary>Makes a chain the one that the other members describe, and returns its right labels.</summary>
    public abstract ReadOnlySpan<byte> Load(int chain);

    /// <summary>Writes the scores that the model being trained adds to, a row a position.</summary>
    public virtual void WriteBaseScores(Span<float> scores) => scores.Clear();

    /// <summary>Writes the features that always count at a position, and returns their number.</summary>
    public abstract int Core(int position, Span<ulong> keys);

    /// <summary>Writes the features that count only where the core ones leave doubt, and where each position's end.</summary>
    public abstract void Extra(ReadOnlySpan<int> positions, Span<ulong> keys, Span<int> ends);
}
