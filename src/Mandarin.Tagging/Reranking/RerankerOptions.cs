namespace Mandarin.Tagging;

/// <summary>The variants of RankBoost in Huang, Harper and Wang (2007), section 3.</summary>
public enum Boosting
{
    /// <summary>Each feature is updated at most once.</summary>
    UpdateOnce,

    /// <summary>Collins and Koo's: a feature may be updated again and again.</summary>
    Collins,

    /// <summary>Large weights are penalised in the loss.</summary>
    Regularized,
}

/// <summary>The reranker's feature families.</summary>
[Flags]
public enum RerankFeatures
{
    /// <summary>No features.</summary>
    None = 0,

    /// <summary>Words and tags in a window of three.</summary>
    NGram = 1,

    /// <summary>The affixes of rare words, and the tags that those affixes have.</summary>
    Morphological = 2,

    /// <summary>The words and tags at both ends of each arc of a dependency parse.</summary>
    Dependency = 4,
}

/// <summary>Options of the RankBoost reranker.</summary>
public sealed record RerankerOptions
{
    /// <summary>The variant of the update.</summary>
    public Boosting Boosting { get; init; }

    /// <summary>The feature families.</summary>
    public RerankFeatures Features { get; init; } = RerankFeatures.NGram | RerankFeatures.Morphological;

    /// <summary>The values to try on dev of ε, or of β for <see cref="Boosting.Regularized"/>. If empty, one is chosen by the size of the corpus.</summary>
    public IReadOnlyList<double> Smoothing { get; init; } = [];

    /// <summary>The most boosting rounds; dev chooses where to stop.</summary>
    public int Rounds { get; init; } = 600_000;

    /// <summary>The folds of the jackknife that makes the training lists.</summary>
    public int Folds { get; init; } = 20;

    /// <summary>The length of the N-best lists.</summary>
    public int Candidates { get; init; } = 100;

    /// <summary>Whether tagging uses the reranker unless told not to.</summary>
    public bool ByDefault { get; init; } = true;

    /// <summary>Trees for the training and dev sentences from another parser. The model then holds no parser, and needs parses when it tags.</summary>
    public IReadOnlyList<Sentence>? Parses { get; init; }

    /// <summary>The values of <see cref="Smoothing"/> that the paper searched.</summary>
    public static IReadOnlyList<double> SearchRange(Boosting variant) =>
        variant == Boosting.Regularized
            ? [0.1, 0.25, 0.5, 0.75, 1]
            : [0.0001, 0.00025, 0.0005, 0.00075, 0.001, 0.0025, 0.005, 0.0075, 0.01];
}
