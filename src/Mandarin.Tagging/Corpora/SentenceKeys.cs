using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora;

/// <summary>Keys under which sentences count as the same, from the strictest to the loosest.</summary>
internal static class SentenceKeys
{
    private const int WordsKnownByOutline = 10;

    /// <summary>The same words, as written.</summary>
    public static ulong Exact(Words words)
    {
        ulong key = 0;
        for (int i = 0; i < words.Count; i++)
        {
            key = Keys.Mix(key, Keys.Of(words[i]));
        }

        return key;
    }

    /// <summary>The same words and tags, in either script or width.</summary>
    public static ulong FoldedWithTags(Sentence sentence) => Of(sentence, word => WordForm.Key(word), sentence.Tags);

    /// <summary>The same words, in either script or width.</summary>
    public static ulong Folded(Sentence sentence) => Of(sentence, word => WordForm.Key(word), tags: null);

    /// <summary>
    /// For keeping twins together, where a false match does no harm. Script conversion is not one-to-one, so a long
    /// sentence is known by its word lengths and tags alone.
    /// </summary>
    public static ulong Outline(Sentence sentence) =>
        sentence.Words.Count < WordsKnownByOutline ? FoldedWithTags(sentence) : Of(sentence, word => (ulong)word.Length, sentence.Tags);

    private static ulong Of(Sentence sentence, Func<string, ulong> keyOf, IReadOnlyList<string>? tags) =>
        sentence.Words.Index().Aggregate(0UL, (key, word) => Keys.Mix(key, keyOf(word.Item), Keys.Of(tags?[word.Index])));
}
