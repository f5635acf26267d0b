using Mandarin.Tagging.Text;

namespace Mandarin.Tagging;

/// <summary>The words of a sentence, with its tags and dependency tree if it has them. Immutable.</summary>
public sealed class Sentence
{
    /// <summary>Makes a sentence from copies of the lists.</summary>
    /// <param name="words">The words, none of them empty.</param>
    /// <param name="tags">A tag for each word, or null for untagged text.</param>
    /// <param name="heads">For each word the number of its head, counted from 1, or 0 for the root.</param>
    /// <param name="relations">For each word its relation to its head.</param>
    /// <exception cref="ArgumentException">The lists differ in length, or a word or tag is empty.</exception>
    public Sentence(
        IEnumerable<string> words,
        IEnumerable<string>? tags = null,
        IEnumerable<int>? heads = null,
        IEnumerable<string>? relations = null
    )
    {
        ArgumentNullException.ThrowIfNull(words);
        Words = words.ToArray();
        Tags = tags?.ToArray();
        Heads = heads?.ToArray();
        Relations = relations?.ToArray();
        if (Words.Any(string.IsNullOrEmpty) || (Tags?.Any(string.IsNullOrWhiteSpace) ?? false))
        {
            throw new ArgumentException("A word or tag is empty.");
        }

        if (Differs(Tags) || Differs(Heads) || Differs(Relations))
        {
            throw new ArgumentException("Tags, heads and relations need one item for each word.");
        }

        bool Differs<T>(IReadOnlyList<T>? list) => list is not null && list.Count != Words.Count;
    }

    /// <summary>The words, exactly as they were written.</summary>
    public IReadOnlyList<string> Words { get; }

    /// <summary>A tag for each word, or null for untagged text.</summary>
    public IReadOnlyList<string>? Tags { get; }

    /// <summary>For each word the number of its head, counted from 1, or 0 for the root; null without a tree.</summary>
    public IReadOnlyList<int>? Heads { get; }

    /// <summary>For each word its relation to its head; null without a tree.</summary>
    public IReadOnlyList<string>? Relations { get; }

    internal Location Where { get; init; }

    internal CorpusFormat Format { get; init; }

    /// <summary>The column that the tags came from, in CoNLL-U.</summary>
    internal TagColumn? TagColumn { get; init; }

    /// <summary>The tags as read, if <see cref="Tags"/> has replaced them.</summary>
    internal IReadOnlyList<string>? OriginalTags { get; private init; }

    /// <summary>What stood between word and tag, in the tagged format.</summary>
    internal char? Separator { get; init; }

    /// <summary>The lines as read, for formats that hold more than this class does.</summary>
    internal IReadOnlyList<string>? SourceLines { get; init; }

    /// <summary>Whether white space follows each word in the running text, where the file says.</summary>
    internal IReadOnlyList<bool>? SpaceAfter { get; init; }

    /// <summary>The sentence as <c>word_TAG</c> tokens, or as words if it has no tags.</summary>
    public override string ToString() => string.Join(' ', Tags is null ? Words : Words.Zip(Tags, (word, tag) => $"{word}_{tag}"));

    /// <summary>A copy with other tags, which remembers these as its <see cref="OriginalTags"/>.</summary>
    internal Sentence Retagged(IEnumerable<string> tags) => Copy(Words, tags, originalTags: Tags);

    internal Sentence Respelled(IEnumerable<string> words) => Copy(words, Tags, OriginalTags);

    internal IReadOnlyList<string> RequireTags() => Tags ?? throw Where.Error("the sentence has no tags");

    /// <summary>The first <paramref name="count"/> words within their running text. Where the spacing is unknown, only Latin words and numbers are kept apart.</summary>
    internal WordBuffer ToRawText(int count, WordBuffer? buffer = null)
    {
        (buffer ??= new WordBuffer()).Reset([]);
        for (int i = 0; i < count; i++)
        {
            bool isSpaced =
                i > 0 && (SpaceAfter?[i - 1] ?? (char.IsAsciiLetterOrDigit(Words[i - 1][^1]) && char.IsAsciiLetterOrDigit(Words[i][0])));
            buffer.Append(Words[i], afterSpace: isSpaced);
        }

        return buffer;
    }

    private Sentence Copy(IEnumerable<string> words, IEnumerable<string>? tags, IReadOnlyList<string>? originalTags) =>
        new(words, tags, Heads, Relations)
        {
            Where = Where,
            Format = Format,
            Separator = Separator,
            SourceLines = SourceLines,
            SpaceAfter = SpaceAfter,
            OriginalTags = originalTags,
        };
}
