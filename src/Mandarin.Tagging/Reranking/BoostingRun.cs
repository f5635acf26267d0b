using Mandarin.Tagging.Learning;

namespace Mandarin.Tagging.Reranking;

/// <summary>Boosting with one value of ε or β, cut back to the round where dev was best.</summary>
internal sealed record BoostingRun(double Smoothing, IReadOnlyList<(int Feature, double Step)> Rounds, double DevGoodness)
{
    private const int Patience = 30_000;

    public static BoostingRun Run(
        RankingSet training,
        RankingSet dev,
        double baseWeight,
        double smoothing,
        RerankerOptions options,
        Job job
    )
    {
        var booster = new Booster(training, baseWeight, options.Boosting, smoothing);
        double[][] margins =
        [
            .. dev.Lists.Select(list => list.BaseScores.Select(score => baseWeight * (list.BaseScores[0] - score)).ToArray()),
        ];
        List<(int Feature, double Step)> rounds = [];
        (int Rounds, double Goodness) best = (0, Goodness(dev, margins));
        string stage = FormattableString.Invariant($"Reranker: boosting with {smoothing:0.######}");
        for (bool isDone = false; !isDone;)
        {
            // Dev is noisy, so boosting goes on well past its best round before giving up.
            int limit = (int)Math.Min(options.Rounds, (best.Rounds * 3L / 2) + Patience);
            job.Report(stage, rounds.Count, limit);
            int checkpoint = Math.Min(limit, rounds.Count + Math.Clamp(rounds.Count / 10, 10, 2000));
            while (rounds.Count < checkpoint && booster.Round() is (int feature, double step))
            {
                rounds.Add((feature, step));
                foreach (Occurrence occurrence in dev.Occurrences(feature))
                {
                    foreach (int rank in new SetBits(dev.Lists[occurrence.List].Mask(occurrence.Group)))
                    {
                        margins[occurrence.List][rank] += occurrence.Sign * step;
                    }
                }
            }

            double goodness = Goodness(dev, margins);
            isDone = rounds.Count < checkpoint || rounds.Count == options.Rounds || (rounds.Count == limit && goodness <= best.Goodness);
            best = goodness > best.Goodness ? (rounds.Count, goodness) : best;
        }

        job.Report(stage, 1, 1);
        return new BoostingRun(smoothing, rounds[..best.Rounds], best.Goodness);
    }

    // The winner trails the first candidate by the least.
    private static double Goodness(RankingSet dev, double[][] margins) =>
        dev.Lists.Select((list, i) => (double)list.Goodness[Array.IndexOf(margins[i], margins[i].Min())]).Sum();
}
