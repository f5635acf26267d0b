using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.MaxEnt;

/// <summary>Trains the stages of a <see cref="MaxEntTagger"/>.</summary>
internal static class MaxEntTrainer
{
    private const int Folds = 4;

    // The folds' taggers need only be about as wrong as the real one.
    private const int FoldIterations = 5;

    private const int WarmUpPasses = 3;

    // In nats. A history further behind the best is dropped from the beam.
    private const float BeamMargin = 6;

    public static void Write(SectionWriter writer, TrainingSet training, MaxEntOptions options, Job job)
    {
        writer.Write(options.Beam);
        writer.Write(BeamMargin);
        writer.Write(options.Stages);
        TagDictionary.Write(writer, training);
        Stage first = Fit(training, firstStage: null, start: null, options, job);
        first.Write(writer);
        if (options.Stages > 1)
        {
            // The second stage has all the first one's features, so it starts from their weights.
            Fit(training, Jackknife(training, options, job), first, options, job).Write(writer);
        }
    }

    // The second stage must learn how far to trust tags that are as wrong as they will be in use.
    private static byte[][] Jackknife(TrainingSet training, MaxEntOptions options, Job job) =>
        training.Jackknife<byte[]>(Folds, job, "MaxEnt: jackknifing stage 1", others =>
        {
            MaxEntOptions quick = options with { Stages = 1, Iterations = Math.Min(options.Iterations, FoldIterations) };
            TagDecoder decoder = new MaxEntTagger(
                SectionWriter.RoundTrip(writer => Write(writer, others, quick, job.Inner)),
                training.TagCount
            ).CreateDecoder();
            return example => [.. decoder.Tag(example.Words)];
        });

    private static Stage Fit(TrainingSet training, byte[][]? firstStage, Stage? start, MaxEntOptions options, Job job)
    {
        FeatureIndex index = start?.Index ?? new FeatureIndex();
        var objective = new MaxEntObjective(Extract(training, firstStage, index), options.PriorVariance, job);
        float[] weights = new float[objective.Scales.Length];

        // Shared features keep their numbers and their uses, and so their places among the weights.
        if (start is not null)
        {
            start.Weights.CopyTo(weights, 0);
        }
        else
        {
            objective.WarmUp(weights, WarmUpPasses);
        }

        new Lbfgs(objective.Scales, job).Minimise(
            objective.Evaluate,
            weights,
            options.Iterations,
            $"MaxEnt: stage {(firstStage is null ? 1 : 2)}"
        );
        return new Stage(index, objective, weights, Kernels.Pad(training.TagCount));
    }

    private static MaxEntEvents Extract(TrainingSet training, byte[][]? firstStage, FeatureIndex index)
    {
        int tokens = (int)training.Tokens,
            token = 0;
        int[][] columns = [.. Enumerable.Range(0, MaxEntFeatures.Templates(firstStage is not null)).Select(_ => new int[tokens])];
        var features = new MaxEntFeatures();
        Span<ulong> keys = stackalloc ulong[columns.Length];
        foreach ((int sentence, Example example) in training.Examples.Index())
        {
            features.Load(example.Words);
            if (firstStage is not null)
            {
                features.BeginSecondStage(firstStage[sentence]);
            }

            for (int i = 0; i < example.Length; i++, token++)
            {
                int filled = features.Fixed(i, keys).Length;
                features.History(
                    i,
                    i > 1 ? example.Tags[i - 2] : MaxEntFeatures.Boundary,
                    i > 0 ? example.Tags[i - 1] : MaxEntFeatures.Boundary,
                    keys[filled..]
                );
                for (int template = 0; template < columns.Length; template++)
                {
                    columns[template][token] = index.Add(keys[template]);
                }
            }
        }

        return new MaxEntEvents(
            columns,
            [.. training.Examples.SelectMany(example => example.Tags).Select(tag => (byte)tag)],
            [.. training.Examples.SelectMany(example => Enumerable.Repeat(example.Weight, example.Length))],
            index.Count,
            training.TagCount
        );
    }

    private sealed record Stage(FeatureIndex Index, MaxEntObjective Objective, float[] Weights, int Width)
    {
        public void Write(SectionWriter writer)
        {
            float[] row = new float[Width];
            var table = new WeightTableBuilder(Width, negligible: 0.05f);
            for (int feature = 0; feature < Index.Count; feature++)
            {
                row.AsSpan().Clear();
                Objective.AddRow(Weights, feature, row);
                table.Add(Index.Keys[feature], row);
            }

            table.Write(writer);
        }
    }
}
