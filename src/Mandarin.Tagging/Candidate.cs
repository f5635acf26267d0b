namespace Mandarin.Tagging;

/// <summary>One tagging of a sentence.</summary>
/// <param name="Tags">A tag for each word.</param>
/// <param name="Score">The tagger's score for it, a natural logarithm.</param>
public sealed record Candidate(IReadOnlyList<string> Tags, double Score)
{
    /// <summary>Whether the scores are equal, and the tags one by one.</summary>
    public bool Equals(Candidate? other) => other is not null && Score.Equals(other.Score) && Tags.SequenceEqual(other.Tags);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Score, Tags.Count);

    /// <summary>The tags, then the score in brackets.</summary>
    public override string ToString() => FormattableString.Invariant($"{string.Join(' ', Tags)} ({Score:0.####})");
}
