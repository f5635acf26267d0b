using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Tests.Core;

public class KernelTests
{
    public static TheoryData<int> Widths => [4, 8, 12, 16, 24, 28, 48, 256];

    [Theory]
    [MemberData(nameof(Widths))]
    public void RowKernelsMatchScalarLoops(int width)
    {
        var random = new Random(width);
        (float[] a, float[] b) = (random.Floats(width), random.Floats(width));
        sbyte[] levels = [.. random.Floats(width, 127).Select(value => (sbyte)value)];

        Check(b, target => Kernels.AddScaled(a, 0.5f, target), i => b[i] + (0.5 * a[i]));
        Check(b, target => Kernels.AddScaled(levels, 0.25f, target), i => b[i] + (0.25 * levels[i]));
        Check(b, target => Kernels.Multiply(a, target, 2, target), i => 2.0 * a[i] * b[i]);
        Check(
            b,
            target => Kernels.SumOfThree(levels, levels, [.. levels.Reverse()], 0.5f, target),
            i => levels[i] + (0.5 * levels[width - 1 - i])
        );
        Check(
            b,
            target => Kernels.Exp(a, 3, target).Should().BeApproximately(a.Sum(value => MathF.Exp(value - 3)), 1e-3f),
            i => Math.Exp(a[i] - 3)
        );
        Kernels.Dot(a, b).Should().BeApproximately(a.Zip(b, (x, y) => x * y).Sum(), 1e-3f);
        Kernels.Sum(a).Should().BeApproximately(a.Sum(), 1e-3f);
        Kernels.Quantise(a, 1f / 64, levels);
        levels.Should().Equal(a, (level, value) => Math.Abs(level - Math.Max(-128, 127 + (64 * (value - a.Max())))) <= 0.501);
        Kernels.Max(a).Should().Be(a.Max());
        Kernels.ArgMaxOfSum(a, b).Should().Be(Enumerable.Range(0, width).MaxBy(i => a[i] + b[i]));
        Kernels.ArgMaxOfSum(new float[width], new float[width]).Should().Be(0);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void MatrixKernelsMatchScalarLoops(int width)
    {
        var random = new Random(width);
        foreach (int height in new[] { 1, 2, 15 })
        {
            (float[] vector, float[] matrix, float[] start) = (random.Floats(height), random.Floats(height * width), random.Floats(width));
            int[] rows = [0, height - 1, height / 2];

            Check(
                start,
                target => MatrixKernels.AddProduct(vector, matrix, target),
                j => start[j] + vector.Select((value, i) => value * matrix[(i * width) + j]).Sum()
            );
            Check(
                start,
                target => MatrixKernels.AddMaxPlus(vector, matrix, target),
                j => start[j] + vector.Select((value, i) => value + matrix[(i * width) + j]).Max()
            );
            Check(
                start,
                target => MatrixKernels.AddRows(matrix, rows, 2, target),
                j => start[j] + (2 * rows.Sum(row => matrix[(row * width) + j]))
            );
        }
    }

    [Fact]
    public void ExpIsAccurateDownToItsFloor()
    {
        float[] arguments = [.. Enumerable.Range(0, 119).Select(i => 20 - (i * 0.42f)), float.NegativeInfinity];
        float[] powers = new float[arguments.Length];
        Kernels.Exp(arguments, 0, powers);
        powers
            .Zip(arguments, (power, x) => power / Math.Exp(Math.Max(-30, x)))
            .Should()
            .AllSatisfy(ratio => ratio.Should().BeApproximately(1, 1e-5));
    }

    [Fact]
    public void ShortRowsAreRefused() =>
        FluentActions.Invoking(() => Kernels.Dot(new float[8], new float[4])).Should().Throw<ArgumentOutOfRangeException>();

    private static void Check(float[] start, Action<float[]> kernel, Func<int, double> expected)
    {
        float[] target = [.. start];
        kernel(target);
        target.Should().Equal(Enumerable.Range(0, start.Length), (value, i) => Math.Abs(value - expected(i)) < 1e-4);
    }
}
