using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Taggers.LatentHmm;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tests.Algorithms;

public class LatentHmmTests
{
    private readonly LatentCorpus _corpus = new(
        Sample.TrainingSet(string.Concat(Enumerable.Repeat("甲_A 乙_B 甲_B\n乙_A 甲_A\n乙_B\n甲_A 甲_B 乙_A\n", 3)) + "丙_A 丁_B")
    );

    [Fact]
    public void ExpectedCountsAgreeWithEnumeration()
    {
        LatentTables model = Trained(splits: 1, iterations: 3).Normalise(0),
            expected = new(_corpus, model.Layout);
        double likelihood = 0;
        foreach (int[] entries in _corpus.Paths)
        {
            var paths = StatePaths(model, entries);
            double total = paths.Sum(path => path.Probability);
            likelihood += Math.Log(total);
            foreach ((int[] states, double probability) in paths)
            {
                for (int i = 1; i < entries.Length; i++)
                {
                    Move(expected, entries, states, i) += (float)(probability / total);
                    expected.Emission(entries[i])[states[i]] += (float)(probability / total);
                }
            }
        }

        (LatentTables counts, double found) = LatentExpectation.Expect(_corpus, model, new Job(2));
        found.Should().BeApproximately(likelihood, 1e-4);
        counts
            .Transitions.Concat(counts.Emissions)
            .Should()
            .Equal(expected.Transitions.Concat(expected.Emissions), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void PlainEmNeverLowersTheLikelihood()
    {
        var corpus = new LatentCorpus(Sample.TrainingSet(string.Join('\n', Sample.Sentences)));
        LatentTables counts = LatentTables.Count(corpus).Split(new SeededRandom(1)).Split(new SeededRandom(2));
        List<double> likelihoods = [];
        for (int iteration = 0; iteration < 30; iteration++)
        {
            (counts, double likelihood) = LatentExpectation.Expect(corpus, counts.Normalise(0), new Job(1));
            likelihoods.Add(likelihood);
        }

        likelihoods.Zip(likelihoods.Skip(1), (before, after) => after - before).Should().OnlyContain(gain => gain > -1e-3);
        likelihoods[^1].Should().BeGreaterThan(likelihoods[0] + 50);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void DecodingAgreesWithEnumeration(int splits)
    {
        LatentTables counts = Trained(splits, iterations: 10),
            model = counts.Normalise(0.1f);
        TagDecoder decoder = new LatentTagger(
            SectionWriter.RoundTrip(writer => LatentModelWriter.Write(writer, _corpus, counts, model)),
            2
        ).CreateDecoder();
        string[] words = ["乙", "甲", "甲"];
        var taggings = Sample
            .Product(words.Select(_ => Enumerable.Range(0, 2)))
            .Select(tags =>
                (
                    Tags: tags,
                    Mass: StatePaths(model, [2, .. tags.Select((tag, i) => _corpus.Entries.IndexOf((tag, words[i]))), 2])
                        .Sum(path => path.Probability)
                )
            )
            .ToList();
        double Posterior(Func<int[], bool> holds) =>
            taggings.Where(tagging => holds(tagging.Tags)).Sum(tagging => tagging.Mass) / taggings.Sum(tagging => tagging.Mass);

        float[] posteriors = new float[6];
        decoder.Tag(Words.From(words), new DecodingRequest { Posteriors = posteriors });
        posteriors
            .Should()
            .Equal(Enumerable.Range(0, 6), (found, cell) => Math.Abs(found - Posterior(tags => tags[cell / 2] == cell % 2)) < 1e-5);

        // With no splits a score is log P(tags | words); with them, the log product of the tag pairs' posteriors.
        var list = new Lattices.CandidateList();
        decoder.NBest(Words.From(words), 8, list);
        for (int rank = 0; rank < 8; rank++)
        {
            int[] own = [.. list[rank].ToArray().Select(tag => (int)tag)];
            double expected =
                splits == 0
                    ? Math.Log(Posterior(own.SequenceEqual))
                    : Enumerable
                        .Range(0, 4)
                        .Sum(i =>
                            Math.Log(
                                Posterior(tags =>
                                    tags.ElementAtOrDefault(i - 1) == own.ElementAtOrDefault(i - 1)
                                    && tags.ElementAtOrDefault(i) == own.ElementAtOrDefault(i)
                                )
                            )
                        );
            ((double)list.Scores[rank]).Should().BeApproximately(expected, 1e-3);
        }
    }

    [Fact]
    public void LatentStatesCarryContextThatABigramCannot()
    {
        var corpus = Sample.Parse(string.Concat(Enumerable.Repeat("甲_X 丁_A\n乙_X 丁_B\n", 20)) + "丙_X");
        Tagger tuned = Tagger.Train(corpus, new() { Algorithm = Algorithm.LatentHmm, Dev = corpus });

        tuned.Evaluate(corpus).Overall.Accuracy.Should().Be(100);
        tuned.Info.Options["splits"].Should().NotBe("0");
        Tagger.Train(corpus, Sample.Kinds["bigram"]).Evaluate(corpus).Overall.Correct.Should().Be(61);
    }

    [Fact]
    public void SelfLabelledTextWeighsAsMuchAsLabelledText()
    {
        // 新 is unknown and so gets N, which then has 4 labelled and 6 self-labelled words' weight against V's 2.
        Tagger tagger = Tagger.Train(
            Sample.Parse("书_N 书_N 书_N 书_N 看_V 看_V"),
            new() { Algorithm = Algorithm.MostFrequent, Unlabeled = [.. Enumerable.Repeat(new Sentence(["新"]), 50)] }
        );
        tagger.Posteriors(["旧"])[0][0].Probability.Should().BeApproximately(10.0 / 12, 1e-4);
    }

    private LatentTables Trained(int splits, int iterations)
    {
        LatentTables counts = Enumerable
            .Range(0, splits)
            .Aggregate(LatentTables.Count(_corpus), (tables, seed) => tables.Split(new SeededRandom(seed)));
        return Enumerable
            .Range(0, iterations)
            .Aggregate(counts, (tables, _) => LatentExpectation.Expect(_corpus, tables.Normalise(0.01f), new Job(1)).Counts);
    }

    private List<(int[] States, double Probability)> StatePaths(LatentTables model, int[] entries) =>
        [
            .. Sample
                .Product(entries.Select(entry => Enumerable.Range(0, model.Layout.States[_corpus.Entries[entry].Tag])))
                .Select(states =>
                    (
                        states,
                        Enumerable
                            .Range(1, entries.Length - 1)
                            .Aggregate(1.0, (product, i) =>
                                product * Move(model, entries, states, i) * model.Emission(entries[i])[states[i]]
                            )
                    )
                ),
        ];

    private ref float Move(LatentTables tables, int[] entries, int[] states, int i) =>
        ref tables.Block(_corpus.Entries[entries[i - 1]].Tag, _corpus.Entries[entries[i]].Tag)[
            (states[i - 1] * tables.Layout.Width(_corpus.Entries[entries[i]].Tag)) + states[i]
        ];
}
