using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Taggers.Hmm;

namespace Mandarin.Tagging.Tests.Algorithms;

public class HmmTests
{
    [Theory]
    [InlineData(0, 10, 0.2, 0.1)]
    [InlineData(9, 10, 0.3, (2.0 / 3 * 0.9) + (0.3 / 3))]
    [InlineData(99, 198, 0.1, (0.75 * 0.5) + (0.25 * 0.1))]
    public void ThedeSmoothingMatchesHandComputedValues(double count, double total, double backoff, double expected) =>
        Counting.Thede(count, total, backoff).Should().BeApproximately(expected, 1e-12);

    [Fact]
    public void TransitionsMatchAHandComputedExample()
    {
        // Nine sentences of the one tag A, with boundary B: the trigrams BBA and BAB, nine times each. Both unigrams are 1/2.
        // After B: A is 2/3 + 1/6 = 5/6, and B is 1/4. After BB: A is 2/3 + 5/18 = 17/18, and B is 1/8. Normalised: 68/77 and 9/77.
        double[,,] counts = new double[2, 2, 2];
        counts[1, 1, 0] = counts[1, 0, 1] = 9;
        float[] scores = HmmTrainer.SmoothTransitions(counts);

        Math.Exp(scores[0b011]).Should().BeApproximately(68.0 / 77, 1e-6);
        Math.Exp(scores[0b111]).Should().BeApproximately(9.0 / 77, 1e-6);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.3)]
    [InlineData(1.0)]
    public void NBestMatchesEquationFourOverAllTaggings(double lambda)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            Sentence Draw(int length) =>
                new(
                    Enumerable.Range(0, length).Select(_ => $"{"甲乙丙"[random.Next(3)]}"),
                    Enumerable.Range(0, length).Select(_ => $"T{random.Next(seed % 2 == 0 ? 3 : 7)}")
                );
            Sentence[] corpus = [.. Enumerable.Range(0, 40).Select(_ => Draw(random.Next(1, 6)))];
            Tagger tagger = Tagger.Train(corpus, new() { Hmm = new() { Lambda = lambda } });
            var words = Draw(1 + (seed % 3)).Words;
            var naive = new NaiveHmm(corpus);

            var expected = Sample
                .Product(words.Select(_ => Enumerable.Range(0, tagger.Info.Tags.Count)))
                .Select(path => path.Select(tag => tagger.Info.Tags[tag]).ToArray())
                .Select(tags => (Tags: tags.Joined(), Score: naive.Score(words, tags, lambda)))
                .Where(path => double.IsFinite(path.Score))
                .ToDictionary();
            tagger
                .NBest(words, 1000)
                .Should()
                .HaveSameCount(expected)
                .And.AllSatisfy(candidate => candidate.Score.Should().BeApproximately(expected[candidate.Tags.Joined()], 1e-4));
        }
    }

    [Theory]
    [InlineData(UnknownWordModel.Positional)]
    [InlineData(UnknownWordModel.Geometric)]
    [InlineData(UnknownWordModel.Suffix)]
    public void UnknownWordsFollowTheirCharacters(UnknownWordModel model) =>
        Tagger
            .Train(Sample.Parse("桌子_N\n椅子_N\n绿化_V\n美化_V"), new() { Hmm = new() { UnknownWords = model } })
            .Evaluate(Sample.Parse("杯子_N\n净化_V"))
            .Unknown.Should()
            .Be(new Score(2, 2));

    [Fact]
    public void UnknownWordsTakeOnlyTheTagsOfRareWords() =>
        Tagger
            .Train(Sample.Parse(string.Concat(Enumerable.Repeat("的_DE\n", 8)) + "书_N 看_V"))
            .NBest(["新"], 10)
            .Select(candidate => candidate.Tags[0])
            .Should()
            .BeEquivalentTo("N", "V");

    [Fact]
    public void SplitPunctuationCarriesContextAcrossAMarkAndShowsThePlainTag()
    {
        // Only the mark two places back tells the last word's tags apart.
        var corpus = Sample.Parse(string.Concat(Enumerable.Repeat("，_PU 甲_X 乙_A\n：_PU 甲_X 乙_B\n", 10)) + "丙_X");
        Tagger.Train(corpus, new() { Hmm = new() { SplitPunctuation = true } }).Evaluate(corpus).Overall.Accuracy.Should().Be(100);
        Tagger.Train(corpus).Evaluate(corpus).Overall.Correct.Should().Be(51);
    }

    private sealed class NaiveHmm(Sentence[] corpus)
    {
        private readonly List<(string Before, string Previous, string Tag, string Next, string? Word)> _events =
        [
            .. corpus.SelectMany(s =>
                Enumerable
                    .Range(0, s.Words.Count + 1)
                    .Select(i =>
                        (At(s.Tags!, i - 2), At(s.Tags!, i - 1), At(s.Tags!, i), At(s.Tags!, i + 1), s.Words.ElementAtOrDefault(i))
                    )
            ),
        ];

        public double Score(IReadOnlyList<string> words, string[] tags, double lambda)
        {
            double score = 0;
            for (int i = 0; i <= words.Count; i++)
            {
                (string before, string previous, string tag, string next) = (
                    At(tags, i - 2),
                    At(tags, i - 1),
                    At(tags, i),
                    At(tags, i + 1)
                );
                score += Math.Log(
                    Transition(before, previous, tag)
                        / _events.Select(e => e.Tag).Distinct().Sum(other => Transition(before, previous, other))
                );
                if (i < words.Count)
                {
                    var own = _events.Where(e => e.Tag == tag).ToList();
                    double plain = (double)own.Count(e => e.Word == words[i]) / own.Count;
                    score += lambda * Math.Log(Mix(own.Where(e => e.Previous == previous).Select(e => e.Word == words[i]), plain));
                    score += (1 - lambda) * Math.Log(Mix(own.Where(e => e.Next == next).Select(e => e.Word == words[i]), plain));
                }
            }

            return score;
        }

        private static string At(IReadOnlyList<string> tags, int i) => tags.ElementAtOrDefault(i) ?? "#";

        private static double Mix(IEnumerable<bool> trials, double backoff)
        {
            double count = trials.Count(hit => hit),
                weight = 1 - (1 / (Math.Log10(count + 1) + 2));
            return (weight * count / Math.Max(1, trials.Count())) + ((1 - weight) * backoff);
        }

        private double Transition(string before, string previous, string tag) =>
            Mix(
                _events.Where(e => e.Before == before && e.Previous == previous).Select(e => e.Tag == tag),
                Mix(
                    _events.Where(e => e.Previous == previous).Select(e => e.Tag == tag),
                    (double)_events.Count(e => e.Tag == tag) / _events.Count
                )
            );
    }
}
