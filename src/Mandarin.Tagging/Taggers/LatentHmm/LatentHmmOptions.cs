namespace Mandarin.Tagging;

/// <summary>Options of the latent-annotation HMM.</summary>
public sealed record LatentHmmOptions
{
    /// <summary>The rounds of splitting and merging, from 0 (a plain bigram HMM) to 8. Null lets dev accuracy choose.</summary>
    public int? Splits { get; init; }

    /// <summary>The seed of the noise that tells the halves of a split state apart.</summary>
    public int Seed { get; init; }
}
