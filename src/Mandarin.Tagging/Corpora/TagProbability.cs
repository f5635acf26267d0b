namespace Mandarin.Tagging;

/// <summary>A tag that a word might have.</summary>
/// <param name="Tag">The tag.</param>
/// <param name="Probability">P(tag | sentence).</param>
public readonly record struct TagProbability(string Tag, double Probability);
