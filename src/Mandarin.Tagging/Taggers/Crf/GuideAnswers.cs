using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>A pretrained tagger's tags for a run of words, as features. One instance serves one thread.</summary>
internal sealed class GuideAnswers(TagModel guide)
{
    public const int MostKeys = 8;

    private readonly TagDecoder _decoder = guide.CreateDecoder();
    private Words[] _sentences = [];
    private byte[] _found = [];

    // One more at each end; −1 beyond a sentence.
    private int[] _tags = [];

    public void Load(Words run, ReadOnlySpan<Range> sentences)
    {
        Span<Words> parts = Buffers.Take(ref _sentences, sentences.Length);
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = run.Slice(sentences[i].Start.Value, sentences[i].End.Value - sentences[i].Start.Value);
        }

        _decoder.TagAll(parts, Buffers.Take(ref _found, run.Count));
        Buffers.Take(ref _tags, run.Count + 2).Fill(-1);
        int next = 0;
        foreach (Range sentence in sentences)
        {
            foreach (ref int tag in _tags.AsSpan(1)[sentence])
            {
                tag = _found[next++];
            }
        }
    }

    /// <summary>Writes a word's features, and returns their number.</summary>
    public int Describe(int position, in WordTraits word, int length, Span<ulong> storage)
    {
        (int previous, int tag, int next) = (_tags[position], _tags[position + 1], _tags[position + 2]);
        var keys = new KeyList(storage);
        keys.Add(Template.GuideTag, tag);
        keys.Add(Template.GuidePreviousTag, previous);
        keys.Add(Template.GuideNextTag, next);
        keys.Add(Template.GuideTagAndPrevious, tag, previous);
        keys.Add(Template.GuideTagAndNext, tag, next);
        keys.Add(Template.GuideTagAndWord, word.Key, tag);
        keys.Add(Template.GuideTagAndLength, tag, Math.Min(length, 5));
        keys.Add(Template.GuideTagAndKnown, tag, word.Class);
        return keys.Keys.Length;
    }
}
