using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Learning;

namespace Mandarin.Tagging;

/// <summary>The accuracy of words and tags found in raw text. A word is right if both its ends are.</summary>
public sealed class SegmentationResult
{
    private readonly bool _hasVocabulary;
    private readonly IEnumerable<(Sentence Gold, Sentence Found)> _pairs;

    internal SegmentationResult(IReadOnlyList<Sentence> gold, IReadOnlyList<Sentence> predicted, Vocabulary? vocabulary)
    {
        (Sentences, _hasVocabulary) = (gold.Count, vocabulary is not null);
        _pairs = gold.Zip(predicted);
        HasTags = gold.All(sentence => sentence.Tags is not null) && predicted.All(sentence => sentence.Tags is not null);
        foreach ((Sentence right, Sentence found) in _pairs)
        {
            (long words, long tagged) = (0, 0);
            Dictionary<(int, int), int> foundAt = [];
            foreach ((int index, (int, int) span) in Spans(found).Index())
            {
                foundAt[span] = index;
            }

            foreach ((int index, (int, int) span) in Spans(right).Index())
            {
                bool isFound = foundAt.TryGetValue(span, out int match);
                words += isFound ? 1 : 0;
                tagged += isFound && HasTags && found.Tags![match] == right.Tags![index] ? 1 : 0;
                InVocabulary = vocabulary?.IsKnown(right.Words[index]) == true ? InVocabulary.Plus(isFound) : InVocabulary;
                OutOfVocabulary = vocabulary?.IsKnown(right.Words[index]) == false ? OutOfVocabulary.Plus(isFound) : OutOfVocabulary;
            }

            BySentence.Add((new(right.Words.Count, found.Words.Count, words), new(right.Words.Count, found.Words.Count, tagged)));
        }

        Words = new MatchScore(
            BySentence.Sum(scores => scores.Words.Gold),
            BySentence.Sum(scores => scores.Words.Predicted),
            BySentence.Sum(scores => scores.Words.Correct)
        );
        TaggedWords = Words with { Correct = BySentence.Sum(scores => scores.TaggedWords.Correct) };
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

    /// <summary>Whether both sides have tags. If not, <see cref="TaggedWords"/> has none correct.</summary>
    public bool HasTags { get; }

    internal List<(MatchScore Words, MatchScore TaggedWords)> BySentence { get; } = [];

    internal IEnumerable<Mistake> Mistakes => _pairs.SelectMany(pair => Mistake.Find(pair.Gold, pair.Found.Words, pair.Found.Tags));

    internal List<Measure> Measures() =>
        [
            Measure.Of("words", Words),
            .. HasTags ? [Measure.Of("taggedWords", TaggedWords)] : Array.Empty<Measure>(),
            .. _hasVocabulary
                ? [Measure.Of("inVocabulary", InVocabulary, "recall"), Measure.Of("outOfVocabulary", OutOfVocabulary, "recall")]
                : Array.Empty<Measure>(),
        ];

    private static IEnumerable<(int Start, int End)> Spans(Sentence sentence)
    {
        int end = 0;
        return sentence.Words.Select(word => (end, end += Alignment.VisibleLength(word)));
    }
}
