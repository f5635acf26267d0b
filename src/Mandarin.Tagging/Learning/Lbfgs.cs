using System.Numerics.Tensors;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Learning;

/// <summary>Limited-memory BFGS with a backtracking line search. The result is the same at any thread count.</summary>
/// <param name="scales">A guess at the inverse Hessian's diagonal. Feature counts span six orders of magnitude, so it saves most iterations.</param>
/// <param name="job">Supplies the threads.</param>
internal sealed class Lbfgs(float[] scales, Job job)
{
    private const int Memory = 6;
    private const int Chunk = 1 << 14;
    private const double Tolerance = 2e-3;

    /// <summary>Returns the value at <paramref name="point"/> and overwrites <paramref name="gradient"/>.</summary>
    public delegate double Objective(float[] point, float[] gradient);

    /// <summary>Moves <paramref name="point"/>, whose length is a multiple of 8, to a minimum.</summary>
    public void Minimise(Objective objective, float[] point, int iterations, string stage)
    {
        float[] gradient = new float[point.Length];
        float[] direction = new float[point.Length];
        List<Correction> history = [];
        List<double> values = [objective(point, gradient)];
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            job.Report(stage, iteration, iterations);
            FindDirection(gradient, history, direction);
            double slope = Dot(gradient, direction);
            Correction next = history.Count == Memory ? history[0] : new Correction(new float[point.Length], new float[point.Length]);
            history.Remove(next);
            gradient.CopyTo(next.GradientChange, 0);

            double step = iteration == 0 ? 0.1 : 1,
                taken = 0,
                value;
            do
            {
                step = taken == 0 ? step : step / 2;
                AddScaled(direction, step - taken, point);
                (taken, value) = (step, objective(point, gradient));
            } while (!(value <= values[^1] + (1e-4 * step * slope)) && step > 1e-8);

            TensorPrimitives.Multiply(direction, (float)step, next.Step);
            TensorPrimitives.Subtract(gradient, next.GradientChange, next.GradientChange);
            next.Curvature = Dot(next.Step, next.GradientChange);
            history.Add(next);
            values.Add(value);

            // Stop when five iterations gained next to nothing, or rounding hides the curvature.
            if (!(next.Curvature > 0) || (values.Count > 5 && values[^6] - value < 5 * Tolerance * Math.Abs(value)))
            {
                break;
            }
        }

        job.Report(stage, iterations, iterations);
    }

    // The two-loop recursion (Nocedal 1980).
    private void FindDirection(float[] gradient, List<Correction> history, float[] direction)
    {
        double scale = 1;
        if (history is [.., Correction newest])
        {
            TensorPrimitives.Multiply(newest.GradientChange, scales, direction);
            scale = newest.Curvature / Dot(direction, newest.GradientChange);
        }

        TensorPrimitives.Negate(gradient, direction);
        double[] alphas = new double[history.Count];
        for (int i = history.Count - 1; i >= 0; i--)
        {
            alphas[i] = Dot(history[i].Step, direction) / history[i].Curvature;
            AddScaled(history[i].GradientChange, -alphas[i], direction);
        }

        Kernels.Multiply(direction, scales, (float)scale, direction);
        for (int i = 0; i < history.Count; i++)
        {
            AddScaled(history[i].Step, alphas[i] - (Dot(history[i].GradientChange, direction) / history[i].Curvature), direction);
        }
    }

    private double Dot(float[] left, float[] right)
    {
        double[] parts = new double[(left.Length + Chunk - 1) / Chunk];
        job.For(parts.Length, part => parts[part] = Kernels.Dot(Part(left, part), Part(right, part)));
        return parts.Sum();
    }

    private void AddScaled(float[] source, double scale, float[] target) =>
        job.For((source.Length + Chunk - 1) / Chunk, part => Kernels.AddScaled(Part(source, part), (float)scale, Part(target, part)));

    private static Span<float> Part(float[] vector, int part) =>
        vector.AsSpan(part * Chunk, Math.Min(Chunk, vector.Length - (part * Chunk)));

    private sealed record Correction(float[] Step, float[] GradientChange)
    {
        public double Curvature { get; set; }
    }
}
