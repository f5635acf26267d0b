using Mandarin.Tagging.Evaluation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Statistics = Mandarin.Tagging.Evaluation.Statistics;

namespace Mandarin.Tagging.Tests.Core;

public class StatisticsTests
{
    [Theory]
    [InlineData(0, 0, 1.0)]
    [InlineData(5, 5, 1.0)]
    [InlineData(0, 5, 2.0 / 32)]
    [InlineData(8, 2, 2.0 * (1 + 10 + 45) / 1024)]
    public void SignTestMatchesCountingByHand(int wins, int losses, double p) =>
        Statistics.SignTest(wins, losses).Should().BeApproximately(p, 1e-12);

    [Theory]
    [InlineData(30, 55)]
    [InlineData(900, 1100)]
    [InlineData(20_000, 20_300)]
    public void SignTestMatchesAnotherLibrary(int wins, int losses) =>
        (Statistics.SignTest(wins, losses) / (2 * Enumerable.Range(0, wins + 1).Sum(k => Binomial.PMF(0.5, wins + losses, k))))
            .Should()
            .BeApproximately(1, 1e-6);

    [Fact]
    public void PairedTTestMatchesAnotherLibrary()
    {
        for (int count = 2; count <= 21; count++)
        {
            double[] differences = [.. new Random(count).Floats(count).Select(value => value + 0.7)];
            double expected = differences.Mean() / (differences.StandardDeviation() / Math.Sqrt(count));
            (double t, double p) = Statistics.PairedTTest(differences);
            t.Should().BeApproximately(expected, 1e-9);
            p.Should().BeApproximately(2 * StudentT.CDF(0, 1, count - 1, -Math.Abs(expected)), 1e-9);
        }

        Statistics.PairedTTest([0, 0, 0]).Should().Be((0, 1));
        Statistics.PairedTTest([1, 1, 1]).P.Should().BeApproximately(0, 1e-12);
    }

    [Fact]
    public void BootstrapIntervalMatchesTheBinomialQuantiles()
    {
        // B gains one word in a quarter of 400 one-word sentences: 25 ± 1.96 · √(25 · 75 / 400).
        (double low, double high) = Statistics.BootstrapInterval(
            [.. Enumerable.Repeat(new Score(1, 0), 400)],
            [.. Enumerable.Range(0, 400).Select(i => new Score(1, i % 4 == 0 ? 1 : 0))],
            10_000,
            0
        );
        low.Should().BeApproximately(20.76, 0.3);
        high.Should().BeApproximately(29.24, 0.3);
    }

    [Fact]
    public void SegmentationScoresMatchCountingByHand()
    {
        var result = new SegmentationResult(
            Sample.Parse("他_PN 来_VV 北京_NR 了_AS"),
            Sample.Parse("他_PN 来_P 北_NR 京_NR 了_AS"),
            new(Sample.Parse("他_PN 北京_NR"))
        );
        (result.Words, result.TaggedWords).Should().Be((new MatchScore(4, 5, 3), new MatchScore(4, 5, 2)));
        (result.Words.Precision, result.Words.Recall, result.Words.F).Should().Be((60, 75, 200.0 / 3));
        (result.InVocabulary, result.OutOfVocabulary).Should().Be((new Score(2, 1), new Score(2, 2)));
        Measure.Of("words", result.Words).Figures[^1].ForPrograms.Should().Be("66.6667");
    }
}
