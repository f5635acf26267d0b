using Mandarin.Tagging.Corpora.Writing;

namespace Mandarin.Tagging;

/// <summary>A word with its tag.</summary>
/// <param name="Word">The word, exactly as it was written.</param>
/// <param name="Tag">Its tag.</param>
public sealed record Token(string Word, string Tag)
{
    /// <summary>Where the word starts, as a string index into the raw text, or into the words joined by single spaces.</summary>
    public int Start { get; init; }

    /// <summary>Where the word ends, exclusive.</summary>
    public int End { get; init; }

    /// <summary>P(tag | sentence), if <see cref="TaggingOptions.Probabilities"/> or a threshold was set.</summary>
    public double? Probability { get; init; }

    /// <summary>With a <see cref="TaggingOptions.Threshold"/>, every tag kept for the word, <see cref="Tag"/> first; otherwise empty.</summary>
    public IReadOnlyList<TagProbability> Alternatives { get; init; } = [];

    /// <summary>Whether all members are equal, the alternatives one by one.</summary>
    public bool Equals(Token? other) =>
        other is not null
        && (Word, Tag, Start, End, Probability).Equals((other.Word, other.Tag, other.Start, other.End, other.Probability))
        && Alternatives.SequenceEqual(other.Alternatives);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Word, Tag, Start);

    /// <summary>The token as <c>word_TAG</c>.</summary>
    public override string ToString() => $"{Word}_{Tag}";

    internal static Token[] AllOf(Annotation sentence)
    {
        var tokens = new Token[sentence.Words.Count];
        for (int i = 0; i < tokens.Length; i++)
        {
            tokens[i] = new Token(sentence.Source?.Words[i] ?? sentence.Words[i].ToString(), sentence.Tag(i))
            {
                Start = sentence.Words.Bounds(i).Start,
                End = sentence.Words.Bounds(i).End,
                Probability = sentence.HasProbabilities ? sentence.Probability(i) : null,
                Alternatives = sentence.HasAlternatives ? sentence.Alternatives(i).ToArray() : [],
            };
        }

        return tokens;
    }
}
