using Mandarin.Tagging.Dictionaries;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>Finds the shorter words inside long ones, so that a search for 大学 finds 北京大学. One instance serves one thread.</summary>
internal sealed class WordParts(Segmenter model)
{
    private WordBounds[] _bounds = [];

    /// <summary>Each word, and then its parts of two Han characters or more, by start and then by length.</summary>
    public Words Add(Words words, UserDictionary? dictionary)
    {
        int count = 0;
        foreach (WordBounds word in words.AllBounds)
        {
            Buffers.Take(ref _bounds, count + 1)[count++] = word;
            for (int start = word.Start; start + 2 <= word.End && word.Length > 2; start++)
            {
                ulong key = WordForm.EmptyKey;
                for (int end = start + 1; end <= Math.Min(word.End, start + Lexicon.LongestMatch); end++)
                {
                    char unit = Characters.FoldWithCase(words.Buffer[end - 1]);
                    key = Keys.Mix(key, unit);
                    if (!Characters.IsCommonHan(unit))
                    {
                        break;
                    }

                    if (end > start + 1 && end - start < word.Length && IsWord(key, dictionary))
                    {
                        Buffers.Take(ref _bounds, count + 1)[count++] = new WordBounds(start, end);
                    }
                }
            }
        }

        return words.With(_bounds, count);
    }

    private bool IsWord(ulong key, UserDictionary? dictionary) =>
        dictionary?.Table[key] switch
        {
            null or EntryTable.Absent => model.Knows(key),
            EntryTable.Forbidden => false,
            _ => true,
        };
}
