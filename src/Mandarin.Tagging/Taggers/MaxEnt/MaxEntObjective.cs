using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Taggers.MaxEnt;

/// <summary>The training tokens: for each template a column that holds every token's feature number.</summary>
internal sealed record MaxEntEvents(int[][] Features, byte[] Tags, float[] Weights, int FeatureCount, int TagCount);

/// <summary>
/// The negative log likelihood with a Gaussian prior, and its gradient. A common feature has a dense row of weights,
/// and a rare one has weights only for the tags that it was seen with.
/// </summary>
internal sealed class MaxEntObjective
{
    private const int Batch = 1 << 12;
    private const int Slice = 1 << 7;
    private const int DenseCount = 20;

    private readonly MaxEntEvents _events;
    private readonly float _precision;
    private readonly Job _job;
    private readonly int _width;
    private readonly int[] _starts;
    private readonly byte[] _tagOfWeight;
    private readonly float[] _residuals;

    public MaxEntObjective(MaxEntEvents events, double priorVariance, Job job)
    {
        (_events, _precision, _job, _width) = (events, (float)(1 / priorVariance), job, Kernels.Pad(events.TagCount));
        _residuals = new float[Batch * _width];
        int[] counts = new int[events.FeatureCount];
        long[] pairs = new long[events.Tags.Length];
        List<long> seen = [];
        foreach (int[] column in events.Features)
        {
            for (int token = 0; token < column.Length; token++)
            {
                counts[column[token]]++;
                pairs[token] = ((long)column[token] << 8) | events.Tags[token];
            }

            Array.Sort(pairs);
            seen.AddRange(pairs.Where((pair, i) => i == 0 || pair != pairs[i - 1]));
        }

        seen.Sort();
        _starts = new int[events.FeatureCount + 1];
        List<byte> tags = [];
        List<float> scales = [];
        for (int feature = 0, pair = 0; feature < events.FeatureCount; feature++)
        {
            int first = pair;
            while (pair < seen.Count && seen[pair] >> 8 == feature)
            {
                pair++;
            }

            bool isDense = counts[feature] >= DenseCount || pair - first == _width;
            for (int i = 0; i < (isDense ? _width : pair - first); i++)
            {
                tags.Add((byte)(isDense ? i : seen[first + i]));
                scales.Add(1 / (_precision + (0.1f * MathF.Sqrt(counts[feature]))));
            }

            _starts[feature + 1] = tags.Count;
        }

        _tagOfWeight = [.. tags];
        Scales = [.. scales, .. new float[-scales.Count & 7]];
    }

    /// <summary>For each weight, a guess at the inverse of the loss's curvature, which grows about as the root of a feature's count.</summary>
    public float[] Scales { get; }

    /// <summary>Adds a feature's weights to a row of tag scores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(float[] weights, int feature, Span<float> scores)
    {
        (int start, int end) = (_starts[feature], _starts[feature + 1]);
        if (end - start == _width)
        {
            Kernels.AddScaled(weights.AsSpan(start, _width), 1, scores);
            return;
        }

        for (int i = start; i < end; i++)
        {
            scores[_tagOfWeight[i]] += weights[i];
        }
    }

    /// <summary>
    /// Threads first share out tokens to find their residuals, then templates to add them up. No two templates have a
    /// feature in common, so every sum runs in token order and the result is the same at any thread count.
    /// </summary>
    public double Evaluate(float[] weights, float[] gradient)
    {
        TensorPrimitives.Multiply(weights, _precision, gradient);
        double loss = 0;
        foreach (float weight in weights)
        {
            loss += 0.5 * _precision * weight * weight;
        }

        for (int first = 0; first < _events.Tags.Length; first += Batch)
        {
            int count = Math.Min(Batch, _events.Tags.Length - first);
            double[] losses = new double[(count + Slice - 1) / Slice];
            _job.For(losses.Length, slice =>
                losses[slice] = FindResiduals(weights, first, slice * Slice, Math.Min(count, (slice + 1) * Slice))
            );
            _job.For(_events.Features.Length, template => Scatter(_events.Features[template].AsSpan(first, count), gradient));
            loss += losses.Sum();
        }

        return loss;
    }

    /// <summary>Moves the weights most of the way by AdaGrad, on small batches in a seeded order. A pass does the work of many L-BFGS iterations.</summary>
    public void WarmUp(float[] weights, int passes)
    {
        const int SmallBatch = 16;
        const float Rate = 0.3f;
        float[] history = new float[_events.FeatureCount];
        int[] order = [.. Enumerable.Range(0, (_events.Tags.Length + SmallBatch - 1) / SmallBatch)];
        var random = new SeededRandom(0);
        for (int pass = 0; pass < passes; pass++)
        {
            random.Shuffle<int>(order);
            foreach (int batch in order)
            {
                _job.Cancellation.ThrowIfCancellationRequested();
                int count = Math.Min(SmallBatch, _events.Tags.Length - (batch * SmallBatch));
                FindResiduals(weights, batch * SmallBatch, 0, count);
                for (int i = 0; i < count; i++)
                {
                    ReadOnlySpan<float> residual = _residuals.Row(i, _width);
                    float size = Kernels.Dot(residual, residual);
                    foreach (int[] column in size < 1e-4f ? [] : _events.Features)
                    {
                        int feature = column[(batch * SmallBatch) + i];
                        AddToRow(weights, feature, residual, -Rate / MathF.Sqrt(0.1f + (history[feature] += size)));
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToRow(float[] vector, int feature, ReadOnlySpan<float> residual, float scale)
    {
        (int start, int end) = (_starts[feature], _starts[feature + 1]);
        if (end - start == _width)
        {
            Kernels.AddScaled(residual, scale, vector.AsSpan(start, _width));
            return;
        }

        for (int weight = start; weight < end; weight++)
        {
            vector[weight] += scale * residual[_tagOfWeight[weight]];
        }
    }

    private double FindResiduals(float[] weights, int batchStart, int from, int to)
    {
        _residuals.AsSpan((from * _width)..(to * _width)).Clear();
        foreach (int[] column in _events.Features)
        {
            foreach (int feature in column.AsSpan(batchStart + from, to - from))
            {
                Fetch(weights, feature);
            }

            for (int i = from; i < to; i++)
            {
                AddRow(weights, column[batchStart + i], _residuals.Row(i, _width));
            }
        }

        double loss = 0;
        for (int i = from; i < to; i++)
        {
            Span<float> row = _residuals.Row(i, _width);
            (int tag, float weight) = (_events.Tags[batchStart + i], _events.Weights[batchStart + i]);
            row[_events.TagCount..].Fill(float.NegativeInfinity);
            float greatest = Kernels.Max(row),
                right = row[tag];
            float sum = Kernels.Exp(row, greatest, row);
            loss += weight * (greatest - right + Math.Log(sum));
            TensorPrimitives.Multiply(row, weight / sum, row);
            row[_events.TagCount..].Clear();
            row[tag] -= weight;
        }

        return loss;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fetch(float[] vector, int feature)
    {
        (int start, int end) = (_starts[feature], _starts[feature + 1]);
        Prefetch.Line(in _tagOfWeight[start]);
        Prefetch.Line(in vector[start]);
        Prefetch.Line(in vector[(start + end) / 2]);
        Prefetch.Line(in vector[end - 1]);
    }

    private void Scatter(ReadOnlySpan<int> features, float[] gradient)
    {
        for (int i = 0; i < features.Length; i++)
        {
            for (int ahead = i; i % Slice == 0 && ahead < Math.Min(i + Slice, features.Length); ahead++)
            {
                Fetch(gradient, features[ahead]);
            }

            AddToRow(gradient, features[i], _residuals.Row(i, _width), 1);
        }
    }
}
