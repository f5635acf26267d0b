using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Taggers.LatentHmm;

/// <summary>
/// The training text as emission entries. A common word has an entry for each of its tags. All the rare words of a tag
/// share one, numbered as the tag is, which is how they share their statistics; so does the boundary.
/// </summary>
internal sealed class LatentCorpus
{
    public LatentCorpus(TrainingSet training)
    {
        Training = training;
        FeatureIndex counts = training.CountWords();
        int rareLimit = TrainingSet.RareLimit(counts);
        var common = new FeatureIndex();
        Entries = [.. Enumerable.Range(0, training.TagCount + 1).Select(tag => (tag, (string?)null))];
        Paths =
        [
            .. training.Examples.Select(example =>
                (int[])[training.TagCount, .. Enumerable.Range(0, example.Length).Select(i => EntryOf(example, i)), training.TagCount]
            ),
        ];

        int EntryOf(Example example, int i)
        {
            int entry =
                counts.CountOf(example.Keys[i]) <= rareLimit
                    ? example.Tags[i]
                    : training.TagCount + 1 + common.Add(Keys.Mix(example.Keys[i], example.Tags[i]));
            if (entry == Entries.Count)
            {
                Entries.Add((example.Tags[i], example.Source.Words[i]));
            }

            return entry;
        }
    }

    public TrainingSet Training { get; }

    /// <summary>Each entry's tag, and its word unless it is shared.</summary>
    public List<(int Tag, string? Word)> Entries { get; }

    /// <summary>Each sentence's entries, between two boundaries.</summary>
    public int[][] Paths { get; }
}
