using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Learning;

namespace Mandarin.Tagging;

/// <summary>The accuracy of tags given the gold words.</summary>
public sealed class EvaluationResult
{
    internal EvaluationResult(IReadOnlyList<Sentence> gold, IReadOnlyList<IReadOnlyList<string>> predicted, Vocabulary? vocabulary)
    {
        (GoldSentences, PredictedTags, HasVocabulary) = (gold, predicted, vocabulary is not null);
        Dictionary<(string Gold, string Predicted), long> confusion = [];
        var bySentence = new Score[gold.Count];
        for (int sentence = 0; sentence < gold.Count; sentence++)
        {
            foreach (
                (string word, string right, string chosen) in gold[sentence].Words.Zip(gold[sentence].RequireTags(), predicted[sentence])
            )
            {
                confusion[(right, chosen)] = confusion.GetValueOrDefault((right, chosen)) + 1;
                bySentence[sentence] = bySentence[sentence].Plus(right == chosen);
                Known = vocabulary?.IsKnown(word) == true ? Known.Plus(right == chosen) : Known;
                Unknown = vocabulary?.IsKnown(word) == false ? Unknown.Plus(right == chosen) : Unknown;
                Ambiguous = vocabulary?.IsAmbiguous(word) == true ? Ambiguous.Plus(right == chosen) : Ambiguous;
            }

            Overall = Overall.Plus(bySentence[sentence]);
        }

        BySentence = bySentence;
        Confusion = confusion;
        var tags = new SortedDictionary<string, MatchScore>(StringComparer.Ordinal);
        foreach (((string right, string chosen), long count) in confusion)
        {
            MatchScore ofGold = tags.GetValueOrDefault(right);
            tags[right] = ofGold with { Gold = ofGold.Gold + count, Correct = ofGold.Correct + (right == chosen ? count : 0) };
            tags[chosen] = tags.GetValueOrDefault(chosen) with { Predicted = tags.GetValueOrDefault(chosen).Predicted + count };
        }

        Tags = tags;
    }

    /// <summary>The number of sentences.</summary>
    public int Sentences => GoldSentences.Count;

    /// <summary>All words.</summary>
    public Score Overall { get; }

    /// <summary>The words that the training text has.</summary>
    public Score Known { get; }

    /// <summary>The words that the training text lacks.</summary>
    public Score Unknown { get; }

    /// <summary>The words that have several tags in the training text.</summary>
    public Score Ambiguous { get; }

    /// <summary>Precision and recall for each tag that is in the gold text or was predicted.</summary>
    public IReadOnlyDictionary<string, MatchScore> Tags { get; }

    /// <summary>How often each gold tag was given each predicted tag; pairs that never occur are absent.</summary>
    public IReadOnlyDictionary<(string Gold, string Predicted), long> Confusion { get; }

    internal IReadOnlyList<Sentence> GoldSentences { get; }

    internal IReadOnlyList<IReadOnlyList<string>> PredictedTags { get; }

    internal IReadOnlyList<Score> BySentence { get; }

    internal bool HasVocabulary { get; }

    internal IEnumerable<Mistake> Mistakes =>
        GoldSentences.Zip(PredictedTags).SelectMany(pair => Mistake.Find(pair.First, pair.First.Words, pair.Second));

    /// <summary>The confusion matrix in the order of gold, then predicted tags.</summary>
    internal IEnumerable<KeyValuePair<(string Gold, string Predicted), long>> OrderedConfusion =>
        Confusion.OrderBy(cell => cell.Key.Gold, StringComparer.Ordinal).ThenBy(cell => cell.Key.Predicted, StringComparer.Ordinal);

    /// <summary>The headline figures; those that need a vocabulary are left out without one.</summary>
    internal List<Measure> Measures() =>
        [
            Measure.Of("overall", Overall),
            .. HasVocabulary
                ? [Measure.Of("known", Known), Measure.Of("unknown", Unknown), Measure.Of("ambiguous", Ambiguous)]
                : Array.Empty<Measure>(),
        ];
}
