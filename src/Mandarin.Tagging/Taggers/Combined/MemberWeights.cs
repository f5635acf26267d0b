using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.Combined;

/// <summary>How much each member of a combined tagger counts. It depends on how often training saw the word: an HMM does best on new ones.</summary>
internal sealed class MemberWeights(SectionReader reader, int members)
{
    // Unseen, rare, ordinary and frequent words.
    private const int Bands = 4;
    private const int FrequentCount = 100;
    private const int Iterations = 100;

    // Imagined words on which the members do equally well, so that a small dev corpus moves the weights little.
    private const double PriorWords = 10;

    private readonly KeyTable<WideCell> _bands = new(reader);
    private readonly Block<float> _weights = reader.ReadArray<float>(Bands * members);

    /// <summary>A weight for each member; they add up to one.</summary>
    public ReadOnlySpan<float> For(ulong word) => _weights.Row((int)(_bands[word] % Bands), members);

    public static void Write(SectionWriter writer, TrainingSet training, float[] weights)
    {
        FeatureIndex counts = training.CountWords();
        KeyTable<WideCell>.Write(writer, [.. counts.Keys.ToArray().Select(word => (word, (uint)BandOf(counts.CountOf(word))))]);
        writer.WriteArray<float>(weights);
    }

    /// <summary>The weights under which dev's tags are likeliest, by EM. With no dev text they are equal, as in the paper.</summary>
    public static float[] Tune(IReadOnlyList<TagModel> members, TrainingSet training, IReadOnlyList<Example> dev, Job job)
    {
        FeatureIndex counts = training.CountWords();
        float[][] likelihoods = [.. members.Select(member => GoldPosteriors(member, dev, job))];
        ILookup<int, float[]> words = dev.SelectMany(example => example.Keys)
            .Index()
            .ToLookup(word => BandOf(counts.CountOf(word.Item)), word => likelihoods.Select(member => member[word.Index]).ToArray());
        return [.. Enumerable.Range(0, Bands).SelectMany(band => Fit([.. words[band]], members.Count))];
    }

    /// <summary>Mixture weights, from each member's probability of each word's right tag.</summary>
    public static float[] Fit(IReadOnlyList<float[]> words, int members)
    {
        double[] weights = [.. Enumerable.Repeat(1.0 / members, members)];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] shares = [.. Enumerable.Repeat(PriorWords / members, members)];
            foreach (float[] word in words)
            {
                double mixture = 0;
                for (int member = 0; member < members; member++)
                {
                    mixture += weights[member] * word[member];
                }

                for (int member = 0; member < members && mixture > 0; member++)
                {
                    shares[member] += weights[member] * word[member] / mixture;
                }
            }

            weights = [.. shares.Select(share => share / shares.Sum())];
        }

        return [.. weights.Select(weight => (float)weight)];
    }

    private static int BandOf(int count) =>
        count switch
        {
            0 => 0,
            <= TrainingSet.RareCount => 1,
            <= FrequentCount => 2,
            _ => 3,
        };

    private static float[] GoldPosteriors(TagModel member, IReadOnlyList<Example> dev, Job job)
    {
        float[][] gold = new float[dev.Count][];
        job.For(dev.Count, member.CreateDecoder, (index, decoder) =>
        {
            float[] posteriors = new float[dev[index].Length * decoder.TagCount];
            decoder.Tag(dev[index].Words, new DecodingRequest { Posteriors = posteriors });
            gold[index] = [.. dev[index].Tags.Select((tag, i) => tag < 0 ? 0 : posteriors[(i * decoder.TagCount) + tag])];
        });
        return [.. gold.SelectMany(sentence => sentence)];
    }
}
