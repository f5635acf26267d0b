using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Learning;

/// <summary>The exact words of a training text, and which of them had several tags there.</summary>
internal sealed class Vocabulary
{
    private readonly Dictionary<string, bool> _isAmbiguous = [];

    public Vocabulary(IEnumerable<Sentence> sentences)
    {
        Dictionary<string, string> firstTags = [];
        foreach ((string word, string tag) in sentences.SelectMany(sentence => sentence.Words.Zip(sentence.Tags ?? sentence.Words)))
        {
            if (firstTags.TryAdd(word, tag) || firstTags[word] != tag)
            {
                _isAmbiguous[word] = firstTags[word] != tag;
            }
        }
    }

    public Vocabulary(SectionReader reader, int version)
    {
        reader = version > 1 ? new SectionReader(reader.ReadDeflated()) : reader;
        foreach (bool isAmbiguous in (ReadOnlySpan<bool>)[false, true])
        {
            Array.ForEach(reader.ReadStrings(), word => _isAmbiguous[word] = isAmbiguous);
        }
    }

    public int Count => _isAmbiguous.Count;

    public bool IsKnown(string word) => _isAmbiguous.ContainsKey(word);

    public bool IsAmbiguous(string word) => _isAmbiguous.GetValueOrDefault(word);

    public void Write(SectionWriter writer) =>
        writer.WriteDeflated(
            SectionWriter
                .Build(lists =>
                {
                    // Sorted words pack best.
                    lists.WriteStrings([.. _isAmbiguous.Keys.Where(word => !IsAmbiguous(word)).Order(StringComparer.Ordinal)]);
                    lists.WriteStrings([.. _isAmbiguous.Keys.Where(IsAmbiguous).Order(StringComparer.Ordinal)]);
                })
                .Span
        );
}
