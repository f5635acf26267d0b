using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Reranking;

/// <summary>What the morphological features need from training text: which words are common, and the tags of each first and last character.</summary>
internal sealed class Morphology(SectionReader reader)
{
    private readonly KeyTable<WideCell> _commonWords = new(reader);
    private readonly TagDictionary _affixes = new(reader);

    public static void Write(SectionWriter writer, TrainingSet training)
    {
        FeatureIndex counts = training.CountWords();
        KeyTable<WideCell>.Write(writer, [.. counts.Numbered().Where(word => counts.CountOf(word.Key) > TrainingSet.RareCount)]);
        HashSet<(ulong Word, short Tag)> seen = [];
        List<(ulong, int, float)> uses = [];
        Span<int> storage = stackalloc int[WordForm.Capacity];
        foreach (Example example in training.Examples)
        {
            for (int i = 0; i < example.Length; i++)
            {
                if (seen.Add((example.Keys[i], example.Tags[i])))
                {
                    var form = new WordForm(example.Words[i], storage);
                    uses.Add((Lexicon.AffixKey(Affix.FirstCharacter, form.Prefix(1)), example.Tags[i], 1));
                    uses.Add((Lexicon.AffixKey(Affix.LastCharacter, form.Suffix(1)), example.Tags[i], 1));
                }
            }
        }

        TagDictionary.Write(writer, uses);
    }

    public bool IsRare(ulong word) => _commonWords[word] == 0;

    public ReadOnlySpan<TagDictionary.Reading> TagsOf(Affix affix, ulong spelling) =>
        Lexicon.AffixKey(affix, spelling) is var key && _affixes.Contains(key) ? _affixes[key] : default;
}
