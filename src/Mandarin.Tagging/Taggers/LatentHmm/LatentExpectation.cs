using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Taggers.LatentHmm;

/// <summary>Forward-backward over the latent states of a sentence whose tags are known.</summary>
internal sealed class LatentExpectation(LatentCorpus corpus, LatentTables model)
{
    // A fixed number of parts, summed in order, gives the same counts at any thread count.
    private const int Shards = 8;

    private readonly int _stride = Kernels.Pad(model.Layout.States.Max());
    private int[] _tags = [];
    private float[] _outside = [];
    private float[] _forward = [];
    private float[] _inside = [];
    private float[] _inverseSums = [];
    private float[] _backward = [];

    /// <summary>The E step: expected counts, and the log likelihood of the corpus.</summary>
    public static (LatentTables Counts, double LogLikelihood) Expect(LatentCorpus corpus, LatentTables model, Job job)
    {
        var parts = new LatentTables[Shards];
        double[] likelihoods = new double[Shards];
        job.For(Shards, shard =>
        {
            var expectation = new LatentExpectation(corpus, model);
            parts[shard] = new LatentTables(corpus, model.Layout);
            double likelihood = 0;
            for (int sentence = shard; sentence < corpus.Paths.Length; sentence += Shards)
            {
                likelihood += expectation.Run(sentence, parts[shard]);
            }

            likelihoods[shard] = likelihood;
        });
        foreach (LatentTables part in parts[1..])
        {
            Kernels.AddScaled(part.Transitions, 1, parts[0].Transitions);
            Kernels.AddScaled(part.Emissions, 1, parts[0].Emissions);
        }

        // Each transition's own probability is common to all its uses, so it is multiplied in once.
        Kernels.Multiply(parts[0].Transitions, model.Transitions, 1, parts[0].Transitions);
        return (parts[0], likelihoods.Sum());
    }

    /// <summary>P(state | the words before). Positions count from the opening boundary.</summary>
    public Span<float> Outside(int position) => Vector(_outside, position);

    /// <summary>P(this word and those after | state), scaled so that its product with <see cref="Outside"/> is the posterior.</summary>
    public Span<float> Inside(int position) => Vector(_inside, position);

    /// <summary>Returns the sentence's weighted log likelihood, and adds to <paramref name="counts"/> if given.</summary>
    public double Run(int sentence, LatentTables? counts = null)
    {
        int[] path = corpus.Paths[sentence];
        float weight = corpus.Training.Examples[sentence].Weight;
        double likelihood = Forward(path);
        Span<float> backward = Buffers.Take(ref _backward, _stride);
        backward.Fill(1);
        for (int i = path.Length - 1; i > 0; i--)
        {
            Span<float> inside = Inside(i);
            Kernels.Multiply(backward, model.Emission(path[i]), _inverseSums[i], inside);
            ReadOnlySpan<float> block = model.Block(_tags[i - 1], _tags[i]),
                before = Vector(_forward, i - 1);
            Span<float> moves = counts is null ? default : counts.Block(_tags[i - 1], _tags[i]);
            if (counts is not null)
            {
                Kernels.Multiply(inside, Outside(i), weight, backward[..inside.Length]);
                Kernels.AddScaled(backward, 1, counts.Emission(path[i]));
            }

            for (int state = 0, row = 0; row < block.Length; state++, row += inside.Length)
            {
                backward[state] = Kernels.Dot(inside, block[row..]);
                if (counts is not null)
                {
                    Kernels.AddScaled(inside, weight * before[state], moves.Slice(row, inside.Length));
                }
            }
        }

        return weight * likelihood;
    }

    private double Forward(int[] path)
    {
        Buffers.Grow(ref _tags, path.Length);
        Buffers.Grow(ref _inverseSums, path.Length);
        Buffers.Grow(ref _outside, path.Length * _stride);
        Buffers.Grow(ref _forward, path.Length * _stride);
        Buffers.Grow(ref _inside, path.Length * _stride);
        (_tags[0], _forward[0]) = (model.Layout.Boundary, 1);
        double likelihood = 0;
        for (int i = 1; i < path.Length; i++)
        {
            _tags[i] = corpus.Entries[path[i]].Tag;
            Span<float> outside = Outside(i);
            outside.Clear();
            MatrixKernels.AddProduct(
                _forward.AsSpan((i - 1) * _stride, model.Layout.States[_tags[i - 1]]),
                model.Block(_tags[i - 1], _tags[i]),
                outside
            );
            float sum = Kernels.Dot(outside, model.Emission(path[i]));
            Kernels.Multiply(outside, model.Emission(path[i]), _inverseSums[i] = 1 / sum, Vector(_forward, i));
            likelihood += MathF.Log(sum);
        }

        return likelihood;
    }

    private Span<float> Vector(float[] vectors, int position) => vectors.AsSpan(position * _stride, model.Layout.Width(_tags[position]));
}
