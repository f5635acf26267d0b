namespace Mandarin.Tagging.Corpora;

/// <summary>A phrase, or a tagged word if it has no children.</summary>
internal sealed record Tree(string Label, IReadOnlyList<Tree> Children, string? Word = null);
