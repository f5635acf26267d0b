using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.LatentHmm;

/// <summary>Split-merge EM (Huang, Eidelman and Harper 2009, after Petrov and others 2006).</summary>
internal static class LatentTrainer
{
    public const int MostSplits = 8;

    // Each round takes about twice as long as the one before.
    private const int MostTunedSplits = 7;
    private const int IterationsAfterSplit = 20;
    private const int IterationsAfterMerge = 5;
    private const float Smoothing = 0.1f;

    /// <summary>Returns the model and its rounds: those asked for, or else those that tag <paramref name="dev"/> best.</summary>
    public static (Block<byte> Model, int Splits) Train(TrainingSet training, IReadOnlyList<Example> dev, LatentHmmOptions options, Job job)
    {
        var corpus = new LatentCorpus(training);
        var random = new SeededRandom(options.Seed);
        LatentTables counts = LatentTables.Count(corpus);
        (Block<byte> Model, int Splits, double Accuracy) best = (default, 0, -1);
        for (int round = 0; round <= (options.Splits ?? Math.Min(MostTunedSplits, best.Splits + 2)); round++)
        {
            if (round > 0)
            {
                string stage = $"Latent HMM: round {round}";
                counts = Iterate(corpus, counts.Split(random), job, stage, 0, IterationsAfterSplit);
                counts = Iterate(corpus, counts.Merge(LeastUseful(corpus, counts)), job, stage, IterationsAfterSplit, IterationsAfterMerge);
            }

            if (options.Splits is null || round == options.Splits)
            {
                Block<byte> model = SectionWriter.Build(writer =>
                    LatentModelWriter.Write(writer, corpus, counts, counts.Normalise(Smoothing))
                );
                double accuracy = options.Splits is null
                    ? new LatentTagger(new SectionReader(model), training.TagCount).Accuracy(dev, job)
                    : 0;
                best = accuracy > best.Accuracy ? (model, round, accuracy) : best;
                if (options.Splits is null)
                {
                    job.Note($"round {round}: {counts.Layout.States.Sum() - 1} states, dev {accuracy:F2}%");
                }
            }
        }

        return (best.Model, best.Splits);
    }

    private static LatentTables Iterate(LatentCorpus corpus, LatentTables counts, Job job, string stage, int done, int iterations)
    {
        for (int iteration = 1; iteration <= iterations; iteration++)
        {
            counts = LatentExpectation.Expect(corpus, counts.Normalise(Smoothing), job).Counts;
            job.Report(stage, done + iteration, IterationsAfterSplit + IterationsAfterMerge);
        }

        return counts;
    }

    // The half of the splits whose undoing, at each token in turn, would cost the least likelihood.
    private static HashSet<(int Tag, int State)> LeastUseful(LatentCorpus corpus, LatentTables counts)
    {
        var expectation = new LatentExpectation(corpus, counts.Normalise(Smoothing));
        float[][] totals = counts.StateTotals();
        double[][] gains = [.. counts.Layout.States.Select(states => new double[states / 2])];
        foreach ((int sentence, Example example) in corpus.Training.Examples.Index())
        {
            expectation.Run(sentence);
            for (int i = 0; i < example.Length; i++)
            {
                ReadOnlySpan<float> outside = expectation.Outside(i + 1),
                    inside = expectation.Inside(i + 1),
                    seen = totals[example.Tags[i]];
                for (int x = 0, y = 1; y < 2 * gains[example.Tags[i]].Length; x += 2, y += 2)
                {
                    float merged =
                        (outside[x] + outside[y]) * ((seen[x] * inside[x]) + (seen[y] * inside[y])) / (seen[x] + seen[y] + 1e-20f);
                    gains[example.Tags[i]][x / 2] -=
                        example.Weight * MathF.Log(Math.Max(1e-20f, 1 - (outside[x] * inside[x]) - (outside[y] * inside[y]) + merged));
                }
            }
        }

        var splits = gains
            .SelectMany((pairs, tag) => pairs.Select((gain, pair) => (Split: (tag, 2 * pair), Gain: gain)))
            .OrderBy(split => split.Gain)
            .ToList();
        return [.. splits.Take(splits.Count / 2).Select(split => split.Split)];
    }
}
