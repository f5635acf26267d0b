using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Dictionaries;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>Leaves out words by their tags, and stop words in either letter case, width and script. Immutable.</summary>
internal sealed class WordFilter(IEnumerable<string>? only, IEnumerable<string>? stopWords)
{
    private readonly HashSet<string>? _tags = only?.ToHashSet();
    private readonly HashSet<ulong>? _stopWords = stopWords?.Select(word => KeyOf(word.AsSpan().Trim())).ToHashSet();

    /// <summary>Drops the unwanted words from a sentence; <paramref name="scratch"/> is the calling thread's.</summary>
    public void Apply(Annotation sentence, ref int[] scratch)
    {
        Span<int> kept = Buffers.Take(ref scratch, sentence.Words.Count);
        int count = 0;
        for (int i = 0; i < kept.Length; i++)
        {
            kept[count] = i;
            count += _tags?.Contains(sentence.Tag(i)) == false || _stopWords?.Contains(KeyOf(sentence.Words[i])) == true ? 0 : 1;
        }

        sentence.Select(kept[..count]);
    }

    private static ulong KeyOf(ReadOnlySpan<char> word) => EntryTable.Extend(WordForm.EmptyKey, word);
}
