using Mandarin.Tagging.Taggers.Combined;

namespace Mandarin.Tagging.Tests.Algorithms;

public class CombinationTests
{
    [Fact]
    public void WeightsFollowTheShareOfWordsThatEachMemberExplains()
    {
        // With five imagined words for each member: (25 + 5) / 100 and (65 + 5) / 100. A word that neither explains has no say.
        float[][] words = [.. Enumerable.Repeat<float[]>([1, 0], 25), .. Enumerable.Repeat<float[]>([0, 0.5f], 65), [0, 0]];
        MemberWeights.Fit(words, 2).Should().Equal(0.3f, 0.7f);
        MemberWeights.Fit([], 4).Should().Equal(0.25f, 0.25f, 0.25f, 0.25f);
    }

    [Fact]
    public void DevTextShiftsWeightToTheMemberThatKnowsContext()
    {
        var corpus = Sample.Parse(string.Concat(Enumerable.Repeat("甲_A 丙_X\n乙_B 丙_Y\n乙_B 丙_Y\n", 40)));
        var options = new TrainingOptions { Algorithm = Algorithm.Combined, Members = [Algorithm.MostFrequent, Algorithm.Hmm] };
        double Confidence(TrainingOptions chosen) =>
            Tagger.Train(corpus, chosen).Posteriors(["甲", "丙"])[1].Single(tag => tag.Tag == "X").Probability;

        Confidence(options).Should().BeInRange(0.5, 2.0 / 3);
        Confidence(options with { Dev = corpus }).Should().BeGreaterThan(0.8);
    }

    [Theory]
    [InlineData("B", true, null, "yes")]
    [InlineData("A", true, null, "no")]
    [InlineData("B", false, null, "no")]
    [InlineData("B", true, false, "no")]
    public void DevChoosesWhetherTheHmmSplitsPunctuation(string tagAfterColon, bool hasDev, bool? asked, string expected)
    {
        var corpus = Sample.Parse(string.Concat(Enumerable.Repeat($"，_PU 甲_X 乙_A\n：_PU 甲_X 乙_{tagAfterColon}\n", 10)) + "丙_X");
        var options = new TrainingOptions
        {
            Algorithm = Algorithm.Combined,
            Members = [Algorithm.MostFrequent, Algorithm.Hmm],
            Hmm = new() { SplitPunctuation = asked },
            Dev = hasDev ? corpus : null,
        };
        Tagger.Train(corpus, options).Info.Options["split-punctuation"].Should().Be(expected);
    }
}
