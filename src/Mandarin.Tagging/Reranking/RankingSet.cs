namespace Mandarin.Tagging.Reranking;

/// <summary>Where a feature occurs: a list, a group in it, and whether the reference candidate lacks the feature.</summary>
internal readonly struct Occurrence(int list, int group, bool isAgainst)
{
    private readonly int _packed = (group << 1) | (isAgainst ? 1 : 0);

    public int List { get; } = list;

    public int Group => _packed >> 1;

    /// <summary>h(reference) − h(candidate), for the group's candidates.</summary>
    public int Sign => 1 - (2 * (_packed & 1));
}

/// <summary>Ranking lists, with an index from each feature to its occurrences.</summary>
internal sealed class RankingSet
{
    private readonly int[] _starts;
    private readonly Occurrence[] _occurrences;

    public RankingSet(IReadOnlyList<RankingList> lists, int featureCount)
    {
        (Lists, FeatureCount) = (lists, featureCount);
        _starts = new int[featureCount + 2];
        Visit((feature, _) => _starts[feature + 2]++);
        for (int feature = 2; feature < _starts.Length; feature++)
        {
            _starts[feature] = checked(_starts[feature] + _starts[feature - 1]);
        }

        _occurrences = new Occurrence[_starts[^1]];
        Visit((feature, occurrence) => _occurrences[_starts[feature + 1]++] = occurrence);
    }

    public IReadOnlyList<RankingList> Lists { get; }

    public int FeatureCount { get; }

    public ReadOnlySpan<Occurrence> Occurrences(int feature) => _occurrences.AsSpan(_starts[feature].._starts[feature + 1]);

    /// <summary>The α₀ that minimises Σ S · exp(−α₀ · base margin), by Newton's method.</summary>
    public double FitBaseWeight()
    {
        double weight = 0,
            previous = -1;
        for (int iteration = 0; iteration < 50 && Math.Abs(weight - previous) > 1e-10; iteration++)
        {
            double slope = 0,
                curvature = 0;
            foreach (RankingList list in Lists)
            {
                for (int rank = 0; rank < list.Goodness.Length; rank++)
                {
                    double margin = list.BaseScores[list.Reference] - list.BaseScores[rank];
                    double loss = (list.Goodness[list.Reference] - list.Goodness[rank]) * Math.Exp(-weight * margin);
                    slope -= margin * loss;
                    curvature += margin * margin * loss;
                }
            }

            // With no pairs, or a base that is never wrong, there is no finite minimum; any positive weight keeps its order.
            previous = weight;
            weight = curvature > 0 ? Math.Clamp(weight - Math.Clamp(slope / curvature, -0.25, 0.25), 0.01, 5) : 1;
        }

        return weight;
    }

    private void Visit(Action<int, Occurrence> visit)
    {
        foreach ((int index, RankingList list) in Lists.Index())
        {
            for (int group = 0; group < list.GroupCount; group++)
            {
                foreach (int feature in list.Features(group))
                {
                    visit(feature >> 1, new Occurrence(index, group, (feature & 1) != 0));
                }
            }
        }
    }
}
