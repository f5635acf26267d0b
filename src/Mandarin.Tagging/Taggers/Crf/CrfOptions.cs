namespace Mandarin.Tagging;

/// <summary>Options of the CRF tagger.</summary>
public sealed record CrfOptions
{
    /// <summary>The number of passes over the training text.</summary>
    public int Epochs { get; init; } = 10;
}
