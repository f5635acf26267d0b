using Mandarin.Tagging.Learning;

namespace Mandarin.Tagging.Taggers;

/// <summary>A trained tagger. It is immutable; each thread tags through a decoder of its own.</summary>
internal abstract class TagModel
{
    public abstract TagDecoder CreateDecoder();

    /// <summary>The percentage of words tagged right, for tuning.</summary>
    public double Accuracy(IReadOnlyList<Example> dev, Job job)
    {
        long correct = 0;
        job.For(dev.Count, CreateDecoder, (index, decoder) =>
            Interlocked.Add(ref correct, dev[index].CountCorrect(decoder.Tag(dev[index].Words)))
        );
        return 100.0 * correct / dev.Sum(example => example.Length);
    }
}
