using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Parsing;
using Mandarin.Tagging.Reranking;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tests.Algorithms;

public class RerankerTests
{
    private const int Features = 40;

    [Theory]
    [InlineData(Boosting.Collins, 0.01)]
    [InlineData(Boosting.UpdateOnce, 0.0025)]
    [InlineData(Boosting.Regularized, 0.25)]
    public void SparseBoostingMatchesTheEquations(Boosting variant, double smoothing)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            (RankingSet set, List<Pair> pairs) = Problem(new Random(seed));
            double baseWeight = set.FitBaseWeight();
            double[] alpha = new double[Features];
            double Loss(Pair pair, double weight) =>
                pair.Importance * Math.Exp(-((weight * pair.BaseMargin) + pair.Signs.Zip(alpha, (sign, a) => sign * a).Sum()));
            double Mass(int k, int sign) => pairs.Where(pair => pair.Signs[k] == sign).Sum(pair => Loss(pair, baseWeight));
            new[] { -0.01, 0.01 }
                .Min(nudge => pairs.Sum(pair => Loss(pair, baseWeight + nudge)))
                .Should()
                .BeGreaterThan(pairs.Sum(pair => Loss(pair, baseWeight)));

            double[] penalty =
            [
                .. Enumerable.Range(0, Features).Select(k => variant == Boosting.Regularized ? smoothing * (Mass(k, 1) + Mass(k, -1)) : 0),
            ];
            double Objective() =>
                pairs.Sum(pair => Loss(pair, baseWeight)) + alpha.Zip(penalty, (a, p) => p * (Math.Exp(a) + Math.Exp(-a) - 2)).Sum();
            var booster = new Booster(set, baseWeight, variant, smoothing);
            for (int round = 0; round < 30; round++)
            {
                (int best, double plus, double minus) = Enumerable
                    .Range(0, Features)
                    .Where(k => variant != Boosting.UpdateOnce || alpha[k] == 0)
                    .Select(k =>
                        (k, Plus: Mass(k, 1) + (penalty[k] * Math.Exp(-alpha[k])), Minus: Mass(k, -1) + (penalty[k] * Math.Exp(alpha[k])))
                    )
                    .MaxBy(k => Math.Abs(Math.Sqrt(k.Plus) - Math.Sqrt(k.Minus)));
                double before = Objective(),
                    floor = variant == Boosting.Regularized ? 0 : smoothing * before,
                    step = 0.5 * Math.Log((plus + floor) / (minus + floor));
                alpha[best] += step;

                (int feature, double taken) = booster.Round()!.Value;
                feature.Should().Be(best);
                taken.Should().BeApproximately(step, 1e-5);
                Objective().Should().BeLessThan(before);
                (booster.Loss / pairs.Sum(pair => Loss(pair, baseWeight))).Should().BeApproximately(1, 1e-5);
            }
        }
    }

    [Theory]
    [InlineData(RerankFeatures.NGram, (3 * 17) + (2 * 5))]
    [InlineData(RerankFeatures.Morphological, 1 + 2 + 4)]
    [InlineData(RerankFeatures.Dependency, 2 * 24)]
    public void EachFamilyHasItsTemplates(RerankFeatures family, int perCandidate)
    {
        // Only the middle word's tag differs. It shows in 2 · 3 · 3 − 1 trigrams at each of three places and 2 · 3 − 1 bigrams at each of two;
        // its first and last character have one tag each, and it has four affixes; and of 36 templates for each of its two arcs, 24 hold its tag.
        var candidates = new CandidateList();
        candidates.Reset(5);
        new byte[] { 0, 1, 2, 3, 4 }.CopyTo(candidates.Add(0));
        new byte[] { 0, 1, 5, 3, 4 }.CopyTo(candidates.Add(-1));
        var morphology = new Morphology(SectionWriter.RoundTrip(writer => Morphology.Write(writer, Sample.TrainingSet("资料_N 口袋_N"))));
        var features = new CandidateFeatures();

        FeatureFamilies.Extract(
            family,
            new RerankInput(
                Words.From(["甲", "乙", "资袋", "丙", "丁"]),
                candidates,
                morphology,
                new DependencyTree([1, 2, 3, 5, 3], [1, 2, 3, 4, 5])
            ),
            features
        );

        Enumerable
            .Range(0, features.Keys.Length)
            .CountBy(feature => features.Mask(feature)[0])
            .Should()
            .BeEquivalentTo(new Dictionary<ulong, int> { [1] = perCandidate, [2] = perCandidate });
    }

    [Theory]
    [InlineData(Boosting.Collins)]
    [InlineData(Boosting.UpdateOnce)]
    [InlineData(Boosting.Regularized)]
    public void RerankingMendsWhatTheHmmCannotSee(Boosting variant)
    {
        // The tag depends on the word two places on, whose own tag is always the same.
        var corpus = Sample.Parse(
            string.Concat(Enumerable.Range(0, 60).Select(i => i % 2 == 0 ? $"w{i / 2}_S 甲_A 的_Y 乙_X\n" : $"w{i / 2}_S 甲_B 的_Y 丙_X\n"))
        );
        Tagger tagger = Tagger.Train(
            corpus,
            new()
            {
                Reranker = new()
                {
                    Boosting = variant,
                    Folds = 5,
                    Features = RerankFeatures.NGram,
                    Smoothing = [0.01, 0.1],
                },
            }
        );
        var test = Sample.Parse("新_S 甲_A 的_Y 乙_X\n新_S 甲_B 的_Y 丙_X");

        tagger.Evaluate(test).Overall.Correct.Should().Be(8);
        tagger.Evaluate(test, new() { Rerank = false }).Overall.Correct.Should().Be(7);
    }

    private static (RankingSet, List<Pair>) Problem(Random random)
    {
        List<RankingList> lists = [];
        List<Pair> pairs = [];
        foreach (int count in new[] { 1, 2, 70, 3, 5, 8, 8, 8, 6, 6, 4, 9 })
        {
            float[] goodness = [.. Enumerable.Range(0, count).Select(_ => (float)random.Next(5))];
            float[] scores = [.. random.Floats(count).Zip(goodness, (noise, right) => noise + right)];
            bool[][] has =
            [
                .. Enumerable
                    .Range(0, Features)
                    .Select(_ => random.Next(2) * 0.4)
                    .Select(rate => Enumerable.Range(0, count).Select(_ => random.NextDouble() < rate).ToArray()),
            ];
            lists.Add(
                new RankingList(scores, goodness, isTraining: true, [.. Enumerable.Range(0, Features)], k =>
                    has[k].Chunk(64).Select(bits => bits.Select((bit, i) => bit ? 1UL << i : 0).Aggregate((a, b) => a | b)).ToArray()
                )
            );
            int best = Array.IndexOf(goodness, goodness.Max());
            pairs.AddRange(
                Enumerable
                    .Range(0, count)
                    .Select(j => new Pair(
                        goodness[best] - goodness[j],
                        scores[best] - scores[j],
                        [.. has.Select(h => (h[best] ? 1 : 0) - (h[j] ? 1 : 0))]
                    ))
            );
        }

        return (new RankingSet(lists, Features), pairs);
    }

    private sealed record Pair(double Importance, double BaseMargin, int[] Signs);
}
