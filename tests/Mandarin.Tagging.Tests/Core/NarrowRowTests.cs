using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Tests.Core;

/// <summary>The code for rows that fit in registers, against scalar loops and the enumeration of paths.</summary>
public class NarrowRowTests
{
    [Fact]
    public void RowsMatchScalarLoops()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            Check<Row4>(new Random(seed));
            Check<Row16>(new Random(seed));
        }
    }

    [Fact]
    public void ThreeRowsOfBytesAddUpWithoutOverflow()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 50; trial++)
        {
            sbyte[] levels = [.. Enumerable.Range(0, 48).Select(_ => (sbyte)random.Next(-128, 128))];
            float[] sums = new float[16];
            Row16.SumOfThree(ref levels[0], ref levels[16], ref levels[32], 0.25f).Store(ref sums[0]);
            sums.Should().Equal(Enumerable.Range(0, 16).Select(lane => (levels[lane] + levels[16 + lane] + levels[32 + lane]) / 4f));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(9)]
    [InlineData(15)]
    [InlineData(16)]
    [InlineData(17)]
    public void ViterbiAndNBestAgreeWithEnumeration(int labels)
    {
        foreach ((ChainLattice lattice, _, var paths) in Problems(labels, longest: labels > 4 ? 3 : 5))
        {
            var found = new CandidateList();
            new NBestSearch().Search(lattice, 5, found, margin: 1);

            Enumerable
                .Range(0, found.Count)
                .Select(rank => found[rank].ToArray().Joined())
                .Should()
                .Equal(paths.Where(path => path.Score > paths[0].Score - 1).Take(5).Select(path => path.Tags.Joined()));
            ((double)found.Scores[0]).Should().BeApproximately(paths[0].Score, 1e-4);
        }
    }

    [Fact]
    public void ChainsAdvancedSideBySideGetTheScoresThatEachGetsAlone()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var transitions = new Transitions(15);
            transitions.Set(random.Floats(Transitions.ParameterCount(15)));
            float[] scores = random.Floats(80 * 16);
            (float[] alone, float[] together) = (new float[scores.Length], new float[scores.Length]);
            var chains = new Range[seed % 8];
            for (int i = 0, end = 0; i < chains.Length; i++)
            {
                int start = end + (16 * random.Next(3));
                chains[i] = start..(end = start + (16 * random.Next(8)));
                if (end > start)
                {
                    NarrowViterbi<Row16>.Forward(scores.AsSpan(chains[i]), transitions, alone.AsSpan(chains[i]));
                }
            }

            NarrowViterbi<Row16>.ForwardAll(scores, chains, transitions, together);
            together.Should().Equal(alone);
        }
    }

    [Fact]
    public void APositionIsInDoubtIfANearlyBestPathDiffersThere()
    {
        foreach ((ChainLattice lattice, Transitions transitions, var paths) in Problems(labels: 4, longest: 5))
        {
            int[] positions = new int[lattice.Length];
            var near = paths.Where(path => path.Score > paths[0].Score - 1.5).ToList();

            positions[..new Doubts(transitions, 1.5f).FindByPaths(lattice.Rows, positions)]
                .Should()
                .Equal(Enumerable.Range(0, lattice.Length).Where(i => near.DistinctBy(path => path.Tags[i]).Count() > 1));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(15)]
    [InlineData(20)]
    public void ARowIsInDoubtIfItsRunnerUpIsNear(int labels)
    {
        foreach ((ChainLattice lattice, Transitions transitions, _) in Problems(labels, longest: 2))
        {
            int[] positions = new int[lattice.Length];
            float Lead(int i) => lattice.Row(i).ToArray().OrderDescending().Take(2).Aggregate((first, second) => first - second);

            positions[..new Doubts(transitions, 0.3f).FindByRows(lattice.Rows, positions)]
                .Should()
                .Equal(Enumerable.Range(0, lattice.Length).Where(i => Lead(i) < 0.3f));
        }
    }

    private static void Check<TRow>(Random random)
        where TRow : struct, IRow<TRow>
    {
        int width = TRow.Width;
        (float[] values, float[] matrix, float[] found) = (random.Floats(width), random.Floats(width * width), new float[width]);
        TRow row = TRow.Load(ref values[0]);

        row.ArgMax().Should().Be(Array.IndexOf(values, values.Max()));
        row.Near(1).Should().Be((uint)values.Select((value, lane) => value > values.Max() - 1 ? 1 << lane : 0).Sum());
        (row + row).Store(ref found[0]);
        found.Should().Equal(values.Select(value => 2 * value));
        TRow.MaxPlus(row, ref matrix[0]).Store(ref found[0]);
        found
            .Should()
            .Equal(Enumerable.Range(0, width).Select(to => values.Select((value, from) => value + matrix[(from * width) + to]).Max()));
    }

    private static IEnumerable<(ChainLattice, Transitions, List<(int[] Tags, double Score)>)> Problems(int labels, int longest)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var transitions = new Transitions(labels);
            var lattice = new ChainLattice(transitions);
            float[] moves = random.Floats(Transitions.ParameterCount(labels));
            float[][] scores = [.. Enumerable.Range(0, 1 + (seed % longest)).Select(_ => random.Floats(labels))];
            transitions.Set(moves);
            lattice.Reset(scores.Length);
            lattice.Rows.Fill(float.NegativeInfinity);
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i].CopyTo(lattice.Row(i));
            }

            double Move(int from, int to) => moves[(from * transitions.Width) + to];
            double Score(int[] tags) =>
                tags.Select((tag, i) => scores[i][tag] + Move(i == 0 ? labels : tags[i - 1], tag)).Sum() + Move(labels + 1, tags[^1]);
            var paths = Sample.Product(scores.Select(_ => Enumerable.Range(0, labels))).Select(tags => (tags, Score: Score(tags)));
            yield return (lattice, transitions, [.. paths.OrderByDescending(path => path.Score)]);
        }
    }
}
