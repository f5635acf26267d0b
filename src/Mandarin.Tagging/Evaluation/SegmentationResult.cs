using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Learning;

namespace Mandarin.Tagging;

/// <summary>The accuracy of words and tags found in raw text. A word is right if both its ends are.</summary>
public sealed class SegmentationResult
{
    private readonly bool _hasVocabulary;

    internal SegmentationResult(IReadOnlyList<Sentence> gold, IReadOnlyList<Sentence> predicted, Vocabulary? vocabulary)
    {
        (Sentences, _hasVocabulary) = (gold.Count, vocabulary is not null);
        long words = 0,
            tagged = 0;
        foreach ((Sentence right, Sentence found) in gold.Zip(predicted))
        {
            Dictionary<(int, int), int> foundAt = [];
            foreach ((int index, (int, int) span) in Spans(found).Index())
            {
                foundAt[span] = index;
            }

            foreach ((int index, (int, int) span) in Spans(right).Index())
            {
                bool isFound = foundAt.TryGetValue(span, out int match);
                words += isFound ? 1 : 0;
                tagged += isFound && found.Tags?[match] == right.RequireTags()[index] ? 1 : 0;
                InVocabulary = vocabulary?.IsKnown(right.Words[index]) == true ? InVocabulary.Plus(isFound) : InVocabulary;
                OutOfVocabulary = vocabulary?.IsKnown(right.Words[index]) == false ? OutOfVocabulary.Plus(isFound) : OutOfVocabulary;
            }
        }

        Words = new MatchScore(
            gold.Sum(sentence => (long)sentence.Words.Count),
            predicted.Sum(sentence => (long)sentence.Words.Count),
            words
        );
        TaggedWords = Words with { Correct = tagged };
    }

    /// <summary>The number of sentences.</summary>
    public int Sentences { get; }

    /// <summary>Words, whatever their tags.</summary>
    public MatchScore Words { get; }

    /// <summary>Words that also have the right tag.</summary>
    public MatchScore TaggedWords { get; }

    /// <summary>The recall of gold words that the training text has.</summary>
    public Score InVocabulary { get; }

    /// <summary>The recall of gold words that the training text lacks.</summary>
    public Score OutOfVocabulary { get; }

    internal List<Measure> Measures() =>
        [
            Measure.Of("words", Words),
            Measure.Of("taggedWords", TaggedWords),
            .. _hasVocabulary
                ? [Measure.Of("inVocabulary", InVocabulary, "recall"), Measure.Of("outOfVocabulary", OutOfVocabulary, "recall")]
                : Array.Empty<Measure>(),
        ];

    // Offsets leave white space out, so that both sides count alike.
    private static IEnumerable<(int Start, int End)> Spans(Sentence sentence)
    {
        int end = 0;
        return sentence.Words.Select(word => (end, end += word.Count(unit => !char.IsWhiteSpace(unit))));
    }
}
