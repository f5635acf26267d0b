using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Evaluation;

/// <summary>Tests of whether two taggers really differ. Every p-value is two-sided.</summary>
internal static class Statistics
{
    /// <summary>The exact sign test: the chance that fair coin flips split at least this unevenly.</summary>
    public static double SignTest(int wins, int losses)
    {
        (int flips, int fewer) = (wins + losses, Math.Min(wins, losses));

        // The tail is summed relative to its largest term, C(flips, fewer) / 2^flips, which alone needs logarithms.
        double logLargest = -flips * Math.Log(2),
            tail = 1,
            term = 1;
        for (int k = fewer; k > 0; k--)
        {
            logLargest += Math.Log((flips - k + 1.0) / k);
            tail += term *= k / (flips - k + 1.0);
        }

        return Math.Min(1, 2 * tail * Math.Exp(logLargest));
    }

    /// <summary>The 95% percentile interval of B's accuracy minus A's, resampling sentences in pairs.</summary>
    public static (double Low, double High) BootstrapInterval(IReadOnlyList<Score> a, IReadOnlyList<Score> b, int samples, int seed)
    {
        (Score A, Score B)[] sentences = [.. a.Zip(b)];
        var random = new SeededRandom(seed);
        double[] differences = new double[samples];
        for (int sample = 0; sample < samples; sample++)
        {
            (Score first, Score second) = (default, default);
            for (int i = 0; i < sentences.Length; i++)
            {
                (Score A, Score B) drawn = sentences[random.Next(sentences.Length)];
                (first, second) = (first.Plus(drawn.A), second.Plus(drawn.B));
            }

            differences[sample] = second.Accuracy - first.Accuracy;
        }

        Array.Sort(differences);
        return (differences[samples / 40], differences[samples - 1 - (samples / 40)]);
    }

    /// <summary>The mean and the sample standard deviation.</summary>
    public static (double Mean, double Deviation) Summarise(IReadOnlyList<double> values)
    {
        double mean = values.DefaultIfEmpty(double.NaN).Average();
        return (mean, Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / Math.Max(0, values.Count - 1)));
    }

    /// <summary>Student's paired t-test on two or more differences.</summary>
    public static (double T, double P) PairedTTest(IReadOnlyList<double> differences)
    {
        (double mean, double deviation) = Summarise(differences);
        double t = mean == 0 ? 0 : mean / (deviation / Math.Sqrt(differences.Count));

        // For whole degrees of freedom, P(|T| < t) is a finite series in θ = atan(t / √ν).
        int freedom = differences.Count - 1;
        double angle = Math.Atan(Math.Abs(t) / Math.Sqrt(freedom)),
            cosine = Math.Cos(angle);
        double sum = 0,
            term = freedom % 2 == 0 ? 1 : cosine;
        for (int power = freedom % 2; power <= freedom - 2; power += 2)
        {
            sum += term;
            term *= cosine * cosine * (power + 1) / (power + 2);
        }

        double inside = freedom % 2 == 0 ? Math.Sin(angle) * sum : 2 / Math.PI * (angle + (Math.Sin(angle) * sum));
        return (t, Math.Clamp(1 - inside, 0, 1));
    }
}
