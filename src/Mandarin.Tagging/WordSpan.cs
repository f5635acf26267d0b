namespace Mandarin.Tagging;

/// <summary>Where a word lies in a text.</summary>
/// <param name="Start">The string index at which it starts.</param>
/// <param name="End">Where it ends, exclusive.</param>
/// <param name="Tag">Its tag, if tags were asked for. A part has that of its whole.</param>
/// <param name="IsPart">Whether it is a shorter word inside the last one that is not.</param>
public readonly record struct WordSpan(int Start, int End, string? Tag, bool IsPart);

/// <summary>What <see cref="Tagger.FindWords"/> gives besides the places of words.</summary>
[Flags]
public enum WordDetails
{
    /// <summary>Nothing more.</summary>
    None = 0,

    /// <summary>Each word's tag.</summary>
    Tags = 1,

    /// <summary>After each long word, the shorter ones inside it, for a search index.</summary>
    Parts = 2,
}
