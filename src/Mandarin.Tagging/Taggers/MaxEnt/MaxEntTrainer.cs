using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.MaxEnt;

/// <summary>Trains the stages of a <see cref="MaxEntTagger"/>.</summary>
internal static class MaxEntTrainer
{
    private const int Folds = 4;

    public static void Write(SectionWriter writer, TrainingSet training, MaxEntOptions options, Job job)
    {
        writer.Write(options.Beam);
        writer.Write(options.Stages);
        TagDictionary.Write(writer, training);
        WriteStage(writer, training, firstStage: null, options, job);
        if (options.Stages > 1)
        {
            WriteStage(writer, training, Jackknife(training, options, job), options, job);
        }
    }

    // The second stage must learn how far to trust tags that are as wrong as they will be in use.
    private static byte[][] Jackknife(TrainingSet training, MaxEntOptions options, Job job) =>
        training.Jackknife<byte[]>(Folds, job, "MaxEnt: jackknifing stage 1", others =>
        {
            MaxEntOptions quick = options with { Stages = 1, Iterations = Math.Min(options.Iterations, 25) };
            TagDecoder decoder = new MaxEntTagger(
                SectionWriter.RoundTrip(writer => Write(writer, others, quick, job.Inner)),
                training.TagCount
            ).CreateDecoder();
            return example => [.. decoder.Tag(example.Words)];
        });

    private static void WriteStage(SectionWriter writer, TrainingSet training, byte[][]? firstStage, MaxEntOptions options, Job job)
    {
        var index = new FeatureIndex();
        var objective = new MaxEntObjective(Extract(training, firstStage, index), options.PriorVariance, job);
        float[] weights = new float[objective.Scales.Length];
        new Lbfgs(objective.Scales, job).Minimise(
            objective.Evaluate,
            weights,
            options.Iterations,
            $"MaxEnt: stage {(firstStage is null ? 1 : 2)}"
        );

        float[] row = new float[Kernels.Pad(training.TagCount)];
        var table = new WeightTableBuilder(row.Length, negligible: 0.005f);
        for (int feature = 0; feature < index.Count; feature++)
        {
            row.AsSpan().Clear();
            objective.AddRow(weights, feature, row);
            table.Add(index.Keys[feature], row);
        }

        table.Write(writer);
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
}
