using System.Runtime.InteropServices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>A sentence and its tags on their way out. One instance is refilled for each sentence.</summary>
internal sealed class Annotation
{
    private readonly List<TagProbability> _alternatives = [];
    private int[] _alternativeEnds = [];
    private int[] _tags = [];
    private float[] _probabilities = [];

    /// <summary>The line that the words lie in.</summary>
    public WordBuffer Line { get; set; } = new();

    /// <summary>The sentence: all of the line's words, or a run of them.</summary>
    public Words Words { get; private set; }

    public Location Where { get; set; }

    /// <summary>The sentence's number in the output, from 1.</summary>
    public long Number { get; set; }

    /// <summary>The sentence as it was read, unless it came from a plain line.</summary>
    public Sentence? Source { get; set; }

    /// <summary>Whether the line is running text, whose spacing is worth keeping.</summary>
    public bool IsRaw { get; set; }

    public bool HasTags { get; private set; }

    public bool HasProbabilities { get; private set; }

    public bool HasAlternatives => _alternatives.Count > 0;

    /// <summary>What <see cref="TagNumbers"/> index. From one model, it is the same array each time.</summary>
    public string[] TagNames { get; private set; } = [];

    public ReadOnlySpan<int> TagNumbers => _tags.AsSpan(0, Words.Count);

    public string Tag(int index) => TagNames[_tags[index]];

    public float Probability(int index) => _probabilities[index];

    /// <summary>The tags kept for a word, its chosen tag first.</summary>
    public ReadOnlySpan<TagProbability> Alternatives(int index) =>
        CollectionsMarshal.AsSpan(_alternatives)[(index == 0 ? 0 : _alternativeEnds[index - 1]).._alternativeEnds[index]];

    public void Reset(Words words)
    {
        Words = words;
        HasTags = HasProbabilities = false;
        _alternatives.Clear();
    }

    public void Load(Sentence sentence)
    {
        Reset(Line.Load(sentence.Words));
        (Source, Where, IsRaw) = (sentence, sentence.Where, false);
        if (sentence.Tags is not null)
        {
            Span<int> tags = SetTags([.. sentence.Tags]);
            for (int i = 0; i < tags.Length; i++)
            {
                tags[i] = i;
            }
        }
    }

    /// <summary>Takes a model's tags, and returns them for any changes.</summary>
    public Span<int> SetTags(string[] names, ReadOnlySpan<byte> chosen)
    {
        Span<int> tags = SetTags(names);
        for (int i = 0; i < tags.Length; i++)
        {
            tags[i] = chosen[i];
        }

        return tags;
    }

    public Span<float> SetProbabilities()
    {
        HasProbabilities = true;
        return Buffers.Take(ref _probabilities, Words.Count);
    }

    /// <summary>Keeps a tag for a word. Words must come in order, each with at least one.</summary>
    public void Keep(int index, TagProbability alternative)
    {
        _alternatives.Add(alternative);
        Buffers.Grow(ref _alternativeEnds, index + 1);
        _alternativeEnds[index] = _alternatives.Count;
    }

    private Span<int> SetTags(string[] names)
    {
        (TagNames, HasTags) = (names, true);
        return Buffers.Take(ref _tags, Words.Count);
    }
}
