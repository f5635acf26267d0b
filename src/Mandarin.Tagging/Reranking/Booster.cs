using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Reranking;

/// <summary>
/// RankBoost, one round at a time. A round revisits only the lists that hold its feature (Collins and Koo 2005), and
/// the next feature comes from a tournament tree of upper bounds that are tightened only when they win.
/// </summary>
internal sealed class Booster
{
    private const int LeafSize = 16;

    private readonly RankingSet _set;
    private readonly Boosting _variant;
    private readonly double _smoothing;

    // S · exp(−margin) for each pair.
    private readonly double[][] _losses;

    // W⁺ and W⁻ of each feature side by side; when regularized, they include p · exp(∓α).
    private readonly double[] _masses;
    private readonly float[] _penalties = [];
    private readonly Dictionary<int, double> _weights = [];
    private readonly double[] _bounds;
    private readonly int _leaves;

    /// <summary>Starts from α₀ alone; <paramref name="smoothing"/> is ε, or β when regularized.</summary>
    public Booster(RankingSet set, double baseWeight, Boosting variant, double smoothing)
    {
        (_set, _variant, _smoothing) = (set, variant, smoothing);
        _leaves = (int)BitOperations.RoundUpToPowerOf2((uint)(set.FeatureCount / LeafSize) + 1);
        _bounds = new double[2 * _leaves];
        _masses = new double[2 * set.FeatureCount];
        _losses =
        [
            .. set.Lists.Select(list =>
                list.Goodness.Select(
                        (goodness, rank) =>
                            (list.Goodness[list.Reference] - goodness)
                            * Math.Exp(-baseWeight * (list.BaseScores[list.Reference] - list.BaseScores[rank]))
                    )
                    .ToArray()
            ),
        ];
        foreach ((RankingList list, double[] losses) in set.Lists.Zip(_losses))
        {
            Loss += losses.Sum();
            Spread(list, [.. Enumerable.Repeat(ulong.MaxValue, list.MaskLength)], losses, 1);
        }

        if (variant == Boosting.Regularized)
        {
            _penalties =
            [
                .. Enumerable
                    .Range(0, set.FeatureCount)
                    .Select(feature => (float)(smoothing * (_masses[2 * feature] + _masses[(2 * feature) + 1]))),
            ];
            for (int i = 0; i < _masses.Length; i++)
            {
                _masses[i] += _penalties[i / 2];
            }
        }
    }

    /// <summary>Z, the loss over all pairs, without the regulariser.</summary>
    public double Loss { get; private set; }

    /// <summary>Picks the best feature and moves its weight; null when no feature can lower the loss.</summary>
    public (int Feature, double Step)? Round()
    {
        int feature = BestFeature();
        if (feature < 0)
        {
            return null;
        }

        double floor = _variant == Boosting.Regularized ? 1e-300 : _smoothing * Math.Max(Loss, 1e-300);
        double step = 0.5 * Math.Log((Math.Max(0, _masses[2 * feature]) + floor) / (Math.Max(0, _masses[(2 * feature) + 1]) + floor));
        foreach (Occurrence occurrence in _set.Occurrences(feature))
        {
            Scale(occurrence, Math.Exp(-occurrence.Sign * step));
        }

        if (_variant == Boosting.UpdateOnce)
        {
            // Its gain is then never greater than any other's.
            _masses[2 * feature] = double.NaN;
        }
        else if (_variant == Boosting.Regularized)
        {
            double weight = _weights.GetValueOrDefault(feature);
            _masses[2 * feature] += _penalties[feature] * (Math.Exp(-weight - step) - Math.Exp(-weight));
            _masses[(2 * feature) + 1] += _penalties[feature] * (Math.Exp(weight + step) - Math.Exp(weight));
            _weights[feature] = weight + step;
            Raise(feature);
        }

        return (feature, step);
    }

    private void Scale(Occurrence occurrence, double factor)
    {
        RankingList list = _set.Lists[occurrence.List];
        ReadOnlySpan<ulong> changed = list.Mask(occurrence.Group);
        double[] losses = _losses[occurrence.List];
        Spread(list, changed, losses, factor - 1);
        foreach (int rank in new SetBits(changed))
        {
            Loss += losses[rank] * (factor - 1);
            losses[rank] *= factor;
        }
    }

    // Adds share · the loss of the chosen pairs to every feature that tells them apart.
    private void Spread(RankingList list, ReadOnlySpan<ulong> chosen, double[] losses, double share)
    {
        for (int group = 0; group < list.GroupCount; group++)
        {
            ReadOnlySpan<ulong> mask = list.Mask(group);
            double sum = 0;
            for (int word = 0; word < mask.Length; word++)
            {
                for (ulong bits = mask[word] & chosen[word]; bits != 0; bits &= bits - 1)
                {
                    sum += losses[(word * 64) + BitOperations.TrailingZeroCount(bits)];
                }
            }

            if (sum == 0)
            {
                continue;
            }

            // Two passes let the first one's cache misses overlap.
            ReadOnlySpan<int> features = list.Features(group);
            foreach (int signed in features)
            {
                _masses[signed] += share * sum;
            }

            foreach (int signed in features)
            {
                Raise(signed >> 1);
            }
        }
    }

    // Incremental updates can drift below zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gain(int feature) =>
        Math.Abs(Math.Sqrt(Math.Max(0, _masses[2 * feature])) - Math.Sqrt(Math.Max(0, _masses[(2 * feature) + 1])));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Raise(int feature)
    {
        double gain = Gain(feature);
        for (int node = _leaves + (feature / LeafSize); node > 0 && gain > _bounds[node]; node /= 2)
        {
            _bounds[node] = gain;
        }
    }

    // Of features with equal gain, the lowest numbered wins.
    private int BestFeature()
    {
        while (_bounds[1] > 1e-6)
        {
            int node = 1;
            while (node < _leaves)
            {
                node = _bounds[2 * node] >= _bounds[(2 * node) + 1] ? 2 * node : (2 * node) + 1;
            }

            (int best, double gain) = (-1, 0);
            for (int feature = (node - _leaves) * LeafSize, end = Math.Min(feature + LeafSize, _set.FeatureCount); feature < end; feature++)
            {
                (best, gain) = Gain(feature) > gain ? (feature, Gain(feature)) : (best, gain);
            }

            if (gain == _bounds[node])
            {
                return best;
            }

            for (_bounds[node] = gain, node /= 2; node > 0; node /= 2)
            {
                _bounds[node] = Math.Max(_bounds[2 * node], _bounds[(2 * node) + 1]);
            }
        }

        return -1;
    }
}
