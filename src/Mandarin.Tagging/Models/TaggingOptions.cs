using Mandarin.Tagging.Parsing;

namespace Mandarin.Tagging;

/// <summary>The ways to decide which tags to keep for a word.</summary>
public enum MultiTagging
{
    /// <summary>Those whose posterior is at least the threshold times the best one's.</summary>
    Posteriors,

    /// <summary>Those on any path whose probability is at least the threshold times the best path's.</summary>
    Paths,
}

/// <summary>How to tag.</summary>
public sealed record TaggingOptions
{
    private readonly IReadOnlyList<Sentence>? _parses;

    /// <summary>Whether to apply the model's reranker. Null does as the model was trained to, except that a <see cref="Threshold"/> turns it off.</summary>
    public bool? Rerank { get; init; }

    /// <summary>Whether to work out each tag's probability.</summary>
    public bool Probabilities { get; init; }

    /// <summary>If set, above 0 and up to 1, each word also gets every tag within this ratio of its best.</summary>
    public double? Threshold
    {
        get;
        init =>
            field = value is null or (> 0 and <= 1)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), "The threshold must be above 0 and at most 1.");
    }

    /// <summary>What <see cref="Threshold"/> compares.</summary>
    public MultiTagging MultiTagging { get; init; }

    /// <summary>For raw text, how many segmentations of each clause may be tagged to choose among them; 1 takes the segmenter's best.</summary>
    public int JointCandidates
    {
        get;
        init =>
            field = value is >= 1 and <= Limits.Candidates
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), "The number must be from 1 to 10,000.");
    } = 4;

    /// <summary>Words to find in raw text, and tags to force. A forced tag has probability 1.</summary>
    public UserDictionary? Dictionary { get; init; }

    /// <summary>How far the <see cref="Dictionary"/> overrules the segmenter.</summary>
    public DictionaryMode DictionaryMode { get; init; }

    /// <summary>Whether to give Treebank or People's Daily tags as universal (UPOS) ones. Probabilities of tags that merge are added.</summary>
    public bool UniversalTags { get; init; }

    /// <summary>Trees from another parser for the sentences to be reranked, used in place of the model's own parser.</summary>
    /// <exception cref="InputException">One of the sentences has no tree.</exception>
    public IReadOnlyList<Sentence>? Parses
    {
        get => _parses;
        init => (_parses, ParseBank) = (value, value is null ? null : new ParseBank(value));
    }

    internal ParseBank? ParseBank { get; private init; }
}
