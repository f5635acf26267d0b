using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Taggers.MaxEnt;

namespace Mandarin.Tagging.Tests.Algorithms;

public class GradientTests
{
    [Fact]
    public void MaxEntGradientMatchesFiniteDifferences()
    {
        // The first template's features are common and dense; the second's are rare and sparse.
        var random = new Random(1);
        int[] Draw(int least, int limit) =>
            [.. Enumerable.Range(0, 300).Select(i => i < limit - least ? least + i : random.Next(least, limit))];
        var events = new MaxEntEvents(
            [Draw(0, 2), Draw(2, 90)],
            [.. Draw(0, 5).Select(tag => (byte)tag)],
            [.. Draw(1, 3).Select(weight => weight / 2f)],
            90,
            5
        );
        var objective = new MaxEntObjective(events, 5, new Job(3));
        float[] weights = random.Floats(objective.Scales.Length, 1),
            gradient = new float[weights.Length];

        objective.Evaluate(weights, gradient);
        ShouldMatch(weights, gradient, () => objective.Evaluate(weights, new float[weights.Length]));
        objective.Evaluate(new float[weights.Length], gradient).Should().BeApproximately(events.Weights.Sum() * Math.Log(5), 1e-3);
    }

    [Theory]
    [InlineData(100f)]
    [InlineData(0.001f)]
    public void CrfGradientMatchesFiniteDifferences(float settledLead)
    {
        var random = new Random(2);
        var settings = new ChainSettings(Labels: 5, Epochs: 1, Rate: 0, Dropout: 0, settledLead, Negligible: 0);
        float[] weights = random.Floats(6 * settings.Width, 1);
        float[] moves = random.Floats(Transitions.ParameterCount(settings.Labels), 1);
        var source = new FixedChain(
            [
                [0, 1],
                [1],
                [3, 4],
                [0],
            ],
            [
                [5],
                [2],
                [],
                [2, 2],
            ],
            random.Floats(4 * settings.Width, 1)
        );
        ChainGradient Fresh()
        {
            var table = new FeatureRows(settings.Width, capacity: 10);
            for (int feature = 0; feature < 6; feature++)
            {
                weights.Row(feature, settings.Width).CopyTo(table.Row(table.Add(Keys.Mix(1, feature))));
            }

            return new ChainGradient(table, moves, settings);
        }

        double Loss(ChainGradient of) => of.Compute(source, source.Load(0), weight: 0.7f);

        ChainGradient gradient = Fresh();
        Loss(gradient);
        float[] rows = new float[weights.Length];
        for (int position = 0; position < 4; position++)
        {
            (Range core, Range extra) = gradient.KeptAt(position);
            foreach (int row in (int[])[.. gradient.Rows[core], .. gradient.Rows[extra]])
            {
                Kernels.AddScaled(gradient.Residual(position), 1, rows.Row(row - 1, settings.Width));
            }
        }

        gradient.Rows[gradient.KeptAt(0).Extra].Length.Should().Be(settledLead > 1 ? 1 : 0);
        ShouldMatch(weights, rows, () => Loss(Fresh()));
        ShouldMatch(moves, gradient.Moves, () => Loss(Fresh()));
    }

    [Fact]
    public void LbfgsFindsTheMinimumOfABadlyScaledBowl()
    {
        float[] point = new float[16];
        double Bowl(float[] x, float[] gradient) =>
            Enumerable.Range(0, 16).Sum(i => (gradient[i] = (1 + (i * i)) * (x[i] - i)) * (x[i] - i) / 2.0);
        new Lbfgs([.. Enumerable.Repeat(1f, 16)], new Job(1)).Minimise(Bowl, point, 200, "");
        point.Should().Equal(Enumerable.Range(0, 16), (x, i) => Math.Abs(x - i) < 1e-2);
    }

    [Fact]
    public void TheSecondStageSeesTagsToTheRight()
    {
        // The first word's tag follows the class of the third, which is new each time and known only by its edge characters.
        Sentence[] Make(int from, int count) =>
            [
                .. Sample.Parse(
                    string.Concat(
                        Enumerable.Range(from, count).Select(i => i % 2 == 0 ? $"甲_A 乙_X 子{i}子_N\n" : $"甲_B 乙_X 化{i}化_V\n")
                    )
                ),
            ];
        long Correct(int stages) =>
            Tagger
                .Train(
                    Make(100, 80),
                    new()
                    {
                        Algorithm = Algorithm.MaxEnt,
                        MaxEnt = new() { Stages = stages, Beam = 1 },
                    }
                )
                .Evaluate(Make(300, 20))
                .Known.Correct;

        Correct(2).Should().Be(40);
        Correct(1).Should().Be(30);
    }

    private static void ShouldMatch(float[] parameters, float[] gradient, Func<double> loss)
    {
        const float Step = 4e-3f;
        for (int i = 0; i < parameters.Length; i++)
        {
            float original = parameters[i];
            parameters[i] = original + Step;
            double above = loss();
            parameters[i] = original - Step;
            double below = loss();
            parameters[i] = original;
            ((double)gradient[i]).Should().BeApproximately((above - below) / (2 * Step), 3e-3, $"parameter {i}");
        }
    }

    private sealed class FixedChain(int[][] core, int[][] extra, float[] baseScores) : ChainSource
    {
        public override IReadOnlyList<float> Weights => [1];

        public override long Positions => core.Length;

        public override ReadOnlySpan<byte> Load(int chain) => [0, 4, 4, 2];

        public override void WriteBaseScores(Span<float> scores) => baseScores.CopyTo(scores);

        public override int Core(int position, Span<ulong> keys) => Write(core[position], keys);

        public override void Extra(ReadOnlySpan<int> positions, Span<ulong> keys, Span<int> ends)
        {
            for (int i = 0, count = 0; i < positions.Length; i++)
            {
                ends[i] = count += Write(extra[positions[i]], keys[count..]);
            }
        }

        private static int Write(int[] features, Span<ulong> keys)
        {
            features.Select(feature => Keys.Mix(1, feature)).ToArray().CopyTo(keys);
            return features.Length;
        }
    }
}
