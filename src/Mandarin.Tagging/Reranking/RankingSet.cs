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

    // Each is a group's number among all the lists' groups, doubled, plus 1 where the reference lacks the feature.
    private readonly int[] _occurrences;

    // The number of each list's first group, and one past the last.
    private readonly int[] _firstGroups;

    public RankingSet(IReadOnlyList<RankingList> lists, int featureCount)
    {
        (Lists, FeatureCount) = (lists, featureCount);
        _firstGroups = new int[lists.Count + 1];
        for (int list = 0; list < lists.Count; list++)
        {
            // One spare number keeps them ascending where a list has no groups.
            _firstGroups[list + 1] = checked(_firstGroups[list] + lists[list].GroupCount + 1);
        }

        _starts = new int[featureCount + 2];
        Visit((feature, _) => _starts[feature + 2]++);
        for (int feature = 2; feature < _starts.Length; feature++)
        {
            _starts[feature] = checked(_starts[feature] + _starts[feature - 1]);
        }

        _occurrences = new int[_starts[^1]];
        Visit((feature, occurrence) => _occurrences[_starts[feature + 1]++] = occurrence);
    }

    public IReadOnlyList<RankingList> Lists { get; }

    public int FeatureCount { get; }

    public IEnumerable<Occurrence> Occurrences(int feature)
    {
        for (int i = _starts[feature]; i < _starts[feature + 1]; i++)
        {
            int group = _occurrences[i] >> 1;
            int found = Array.BinarySearch(_firstGroups, group);
            int list = found >= 0 ? found : ~found - 1;
            yield return new Occurrence(list, group - _firstGroups[list], (_occurrences[i] & 1) != 0);
        }
    }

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

    private void Visit(Action<int, int> visit)
    {
        foreach ((int index, RankingList list) in Lists.Index())
        {
            for (int group = 0; group < list.GroupCount; group++)
            {
                foreach (int feature in list.Features(group))
                {
                    visit(feature >> 1, checked(2 * (_firstGroups[index] + group)) | (feature & 1));
                }
            }
        }
    }
}
