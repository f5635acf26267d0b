namespace Mandarin.Tagging.Lucene;

/// <summary>Options of the <see cref="MandarinAnalyzer"/> and the <see cref="MandarinTokenizer"/>.</summary>
public sealed record MandarinOptions
{
    /// <summary>Whether the shorter words inside a long one are tokens too, at its position. Use it for indexing, and not for queries.</summary>
    public bool Search { get; init; }

    /// <summary>Whether punctuation gives tokens. Emoji and other symbols always do.</summary>
    public bool KeepPunctuation { get; init; }

    /// <summary>How to segment and tag, such as with a <see cref="TaggingOptions.Dictionary"/>.</summary>
    public TaggingOptions Tagging { get; init; } = new();

    /// <summary>For the analyzer: if set, only words with these tags are kept.</summary>
    public IReadOnlyCollection<string>? Only { get; init; }

    /// <summary>For the analyzer: words to leave out, in either letter case.</summary>
    public IReadOnlyCollection<string>? StopWords { get; init; }
}
