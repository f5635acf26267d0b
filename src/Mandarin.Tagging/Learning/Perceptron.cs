using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Learning;

/// <summary>An averaged multiclass perceptron that is stored as a <see cref="WeightTable"/>. A feature gets a row at its first update.</summary>
internal sealed class Perceptron(int labels)
{
    private readonly FeatureIndex _features = new();
    private float[] _weights = [];

    // Σ time · change, from which the average follows without a pass over the weights at each step.
    private float[] _timedChanges = [];
    private long _time = 1;

    public int Width { get; } = Kernels.Pad(labels);

    public void Add(ReadOnlySpan<ulong> keys, Span<float> scores)
    {
        _time++;
        _features.Prefetch(keys);
        Span<int> rows = stackalloc int[keys.Length];
        int found = 0;
        foreach (ulong key in keys)
        {
            rows[found] = _features.Find(key);
            found += rows[found] >= 0 ? 1 : 0;
        }

        MatrixKernels.AddRows(_weights, rows[..found], 1, scores[..Width]);
    }

    public void Update(ReadOnlySpan<ulong> keys, int right, int wrong)
    {
        foreach (ulong key in right == wrong ? default : keys)
        {
            int row = _features.Add(key) * Width;
            Buffers.Grow(ref _weights, row + Width);
            Buffers.Grow(ref _timedChanges, row + Width);
            _weights[row + right]++;
            _weights[row + wrong]--;
            _timedChanges[row + right] += _time;
            _timedChanges[row + wrong] -= _time;
        }
    }

    public void Write(SectionWriter writer)
    {
        // The scale brings weights within the table's range; it changes no decision.
        float[] average =
        [
            .. Enumerable.Range(0, _features.Count * Width).Select(cell => (_weights[cell] - (_timedChanges[cell] / _time)) / 4),
        ];
        var table = new WeightTableBuilder(Width, negligible: 0.02f);
        for (int row = 0; row < _features.Count; row++)
        {
            table.Add(_features.Keys[row], average.Row(row, Width));
        }

        table.Write(writer);
    }
}
