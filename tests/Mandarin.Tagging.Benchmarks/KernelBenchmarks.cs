using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Benchmarks;

/// <summary>Each vector kernel beside the plain loop that it replaces.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[CategoriesColumn]
public class KernelBenchmarks
{
    private float[] _vector = [];
    private float[] _matrix = [];
    private float[] _target = [];
    private sbyte[] _levels = [];

    [Params(16, 48)]
    public int Width { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        var random = new SeededRandom(1);
        _matrix = [.. Enumerable.Range(0, Width * Width).Select(_ => random.NextFraction())];
        (_vector, _target, _levels) = (_matrix[..Width], new float[Width], [.. _matrix[..Width].Select(value => (sbyte)(100 * value))]);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Viterbi step")]
    public void MaxPlusLoop()
    {
        for (int to = 0; to < Width; to++)
        {
            float best = float.NegativeInfinity;
            for (int from = 0; from < Width; from++)
            {
                best = float.MaxNative(best, _vector[from] + _matrix[(from * Width) + to]);
            }

            _target[to] += best;
        }
    }

    [Benchmark, BenchmarkCategory("Viterbi step")]
    public void MaxPlus()
    {
        // As in a lattice, a row that fits in registers has a kernel of its own.
        if (Width == Row16.Width)
        {
            (Row16.MaxPlus(Row16.Load(ref _vector[0]), ref _matrix[0]) + Row16.Load(ref _target[0])).Store(ref _target[0]);
        }
        else
        {
            MatrixKernels.AddMaxPlus(_vector, _matrix, _target);
        }
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Forward step")]
    public void ProductLoop()
    {
        for (int from = 0; from < Width; from++)
        {
            for (int to = 0; to < Width; to++)
            {
                _target[to] += _vector[from] * _matrix[(from * Width) + to];
            }
        }
    }

    [Benchmark, BenchmarkCategory("Forward step")]
    public void Product() => MatrixKernels.AddProduct(_vector, _matrix, _target);

    [Benchmark(Baseline = true), BenchmarkCategory("Exp")]
    public void ExpLoop()
    {
        for (int i = 0; i < Width; i++)
        {
            _target[i] = MathF.Exp(_vector[i] - 1);
        }
    }

    [Benchmark, BenchmarkCategory("Exp")]
    public float Exp() => Kernels.Exp(_vector, 1, _target);

    [Benchmark(Baseline = true), BenchmarkCategory("Weight row")]
    public void AddRowLoop()
    {
        for (int i = 0; i < Width; i++)
        {
            _target[i] += 0.5f * _levels[i];
        }
    }

    [Benchmark, BenchmarkCategory("Weight row")]
    public void AddRow() => Kernels.AddScaled(_levels, 0.5f, _target);
}
