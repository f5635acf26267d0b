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
    private int[] _originalTags = [];
    private string[]? _originalNames;
    private WordBounds[] _selected = [];
    private float[] _probabilities = [];

    /// <summary>The line that the words lie in.</summary>
    public WordBuffer Line { get; set; } = new();

    /// <summary>The sentence: all of the line's words, or a run of them.</summary>
    public Words Words { get; private set; }

    public Location Where { get; set; }

    /// <summary>The sentence's number in the output, from 1.</summary>
    public long Number { get; set; }

    /// <summary>The number in the whole input, from 1, of the line, row or sentence that it came from.</summary>
    public long Record { get; set; }

    /// <summary>If that gave several sentences, this one's number among them, from 1; otherwise 0.</summary>
    public int Part { get; set; }

    /// <summary>In a table, the row's number among the file's data rows, from 1.</summary>
    public long Row { get; set; }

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

    /// <summary>Whether <see cref="Retag"/> has replaced the tags.</summary>
    public bool IsRetagged => _originalNames is not null;

    /// <summary>The tags before any <see cref="Retag"/>.</summary>
    public ReadOnlySpan<int> OriginalNumbers => IsRetagged ? _originalTags.AsSpan(0, Words.Count) : TagNumbers;

    public string OriginalTag(int index) => (_originalNames ?? TagNames)[OriginalNumbers[index]];

    public string Tag(int index) => TagNames[_tags[index]];

    public float Probability(int index) => _probabilities[index];

    /// <summary>The tags kept for a word, its chosen tag first.</summary>
    public ReadOnlySpan<TagProbability> Alternatives(int index) =>
        CollectionsMarshal.AsSpan(_alternatives)[(index == 0 ? 0 : _alternativeEnds[index - 1]).._alternativeEnds[index]];

    public void Reset(Words words)
    {
        Words = words;
        (HasTags, HasProbabilities, _originalNames) = (false, false, null);
        _alternatives.Clear();
    }

    public void Load(Sentence sentence)
    {
        Reset(Line.Load(sentence.Words));
        (Source, Where, IsRaw) = (sentence, sentence.Where, false);
        if (sentence.Tags is not null)
        {
            NumberInOrder(SetTags([.. sentence.OriginalTags ?? sentence.Tags]));
            NumberInOrder(sentence.OriginalTags is null ? [] : Retag([.. sentence.Tags]));
        }

        static void NumberInOrder(Span<int> tags)
        {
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

    /// <summary>Sets the tags aside as the original ones, and returns their replacements, to be filled in.</summary>
    public Span<int> Retag(string[] names)
    {
        (_originalNames, TagNames, _originalTags, _tags) = (TagNames, names, _tags, _originalTags);
        return Buffers.Take(ref _tags, Words.Count);
    }

    /// <summary>Keeps only the words at some ascending indexes.</summary>
    public void Select(ReadOnlySpan<int> indexes)
    {
        Span<WordBounds> bounds = Buffers.Take(ref _selected, indexes.Length);
        TagProbability[][]? alternatives = HasAlternatives ? [.. indexes.ToArray().Select(index => Alternatives(index).ToArray())] : null;
        _alternatives.Clear();
        for (int i = 0; i < indexes.Length; i++)
        {
            bounds[i] = Words.Bounds(indexes[i]);
            Move(_tags, HasTags, indexes[i], i);
            Move(_originalTags, IsRetagged, indexes[i], i);
            Move(_probabilities, HasProbabilities, indexes[i], i);
            foreach (TagProbability alternative in alternatives?[i] ?? [])
            {
                Keep(i, alternative);
            }
        }

        Words = Words.With(_selected, indexes.Length);

        static void Move<T>(T[] items, bool isInUse, int from, int to)
        {
            if (isInUse)
            {
                items[to] = items[from];
            }
        }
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
        (TagNames, HasTags, _originalNames) = (names, true, null);
        return Buffers.Take(ref _tags, Words.Count);
    }
}
