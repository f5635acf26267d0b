using System.Runtime.InteropServices;

namespace Mandarin.Tagging.Learning;

internal static class Counting
{
    public static void Tally<TKey>(this Dictionary<TKey, double> counts, TKey key, double weight)
        where TKey : notnull => CollectionsMarshal.GetValueRefOrAddDefault(counts, key, out _) += weight;

    /// <summary>Each key with its number plus one, as a stored table wants them.</summary>
    public static (ulong Key, uint Value)[] Numbered(this FeatureIndex index) =>
        [.. index.Keys.ToArray().Select((key, number) => (key, (uint)number + 1))];

    /// <summary>Thede and Harper's interpolation: λ · count / total + (1 − λ) · backoff, with λ = (log₁₀(count + 1) + 1) / (log₁₀(count + 1) + 2).</summary>
    public static double Thede(double count, double total, double backoff)
    {
        double weight = (Math.Log10(count + 1) + 1) / (Math.Log10(count + 1) + 2);
        return (count > 0 ? weight * count / total : 0) + ((1 - weight) * backoff);
    }
}
