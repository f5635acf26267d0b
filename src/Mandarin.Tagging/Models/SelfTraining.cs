using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Taggers;

namespace Mandarin.Tagging.Models;

/// <summary>Turns unlabelled text into training text with a tagger's own tags.</summary>
internal static class SelfTraining
{
    /// <summary>The sentences are weighted so that together they count as much as the labelled text.</summary>
    public static List<Example> Label(TagModel tagger, TrainingSet labelled, List<Sentence> unlabelled, List<Example> dev, Job job)
    {
        HashSet<ulong> devKeys = [.. dev.Select(example => SentenceKeys.Folded(example.Source))];
        List<Sentence> usable = [.. unlabelled.Where(sentence => !devKeys.Contains(SentenceKeys.Folded(sentence)))];
        if (usable.Count < unlabelled.Count)
        {
            job.Note($"{unlabelled.Count - usable.Count:N0} unlabelled sentences overlap the dev corpus, and are left out");
        }

        float weight = (float)(
            labelled.Examples.Sum(example => (double)example.Weight * example.Length) / usable.Sum(sentence => (long)sentence.Words.Count)
        );
        var examples = new Example[usable.Count];
        job.For(
            usable.Count,
            tagger.CreateDecoder,
            (index, decoder) =>
            {
                byte[] tags = [.. decoder.Tag(Example.WordsOf(usable[index]))];
                examples[index] = Example.From(
                    new Sentence(usable[index].Words, tags.Select(tag => labelled.TagSet.Names[tag])),
                    labelled.TagSet
                ) with
                {
                    Weight = weight,
                };
            },
            "Self-training: tagging the unlabelled text"
        );
        return [.. examples];
    }
}
