using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Tests.Core;

/// <summary>Each kind of lattice against the enumeration of its paths, scored here from the same raw numbers.</summary>
public class LatticeTests
{
    private const int Tags = 5;

    public static TheoryData<string> Kinds => ["chain", "trigram", "graph"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ViterbiAndNBestAgreeWithEnumeration(string kind)
    {
        foreach ((Lattice lattice, var paths) in Problems(kind))
        {
            byte[] tags = new byte[lattice.Length];
            ((double)lattice.Viterbi(tags)).Should().BeApproximately(paths[0].Score, 1e-4);
            tags.Select(tag => (int)tag).Should().Equal(paths[0].Tags);

            foreach ((int limit, float margin) in new[] { (1, 1e9f), (7, 1e9f), (10_000, 1e9f), (10_000, 2.5f) })
            {
                var list = new CandidateList();
                new NBestSearch().Search(lattice, limit, list, margin);
                var expected = paths.Where(path => path.Score > paths[0].Score - margin).Take(limit).ToList();
                var scoreOf = expected.ToDictionary(path => path.Tags.Joined(), path => path.Score);
                list.Scores.ToArray().Should().Equal(expected, (score, path) => Math.Abs(score - path.Score) < 1e-4);
                Enumerable
                    .Range(0, list.Count)
                    .Select(rank => list[rank].ToArray().Joined())
                    .Should()
                    .OnlyHaveUniqueItems()
                    .And.Equal(expected, (found, path) => Math.Abs(scoreOf[found] - path.Score) < 1e-4);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void PosteriorsAndPathRatiosAgreeWithEnumeration(string kind)
    {
        foreach ((Lattice lattice, var paths) in Problems(kind))
        {
            double z = paths.Sum(path => Math.Exp(path.Score));
            (float[] posteriors, float[] ratios) = (new float[lattice.Length * Tags], new float[lattice.Length * Tags]);
            lattice.Posteriors(posteriors, Tags);
            lattice.PathRatios(ratios, Tags, new byte[lattice.Length]);

            lattice.LogPartition().Should().BeApproximately(Math.Log(z), 1e-4);
            for (int cell = 0; cell < posteriors.Length; cell++)
            {
                double[] through = [0, .. paths.Where(path => path.Tags[cell / Tags] == cell % Tags).Select(path => Math.Exp(path.Score))];
                ((double)posteriors[cell]).Should().BeApproximately(through.Sum() / z, 1e-4);
                ((double)ratios[cell]).Should().BeApproximately(through.Max() / Math.Exp(paths[0].Score), 1e-4);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TenThousandPositionsDoNotUnderflow(string kind)
    {
        Lattice lattice = Build(kind, new Random(1), 10_000).Lattice;
        float[] posteriors = new float[lattice.Length * Tags];
        lattice.Posteriors(posteriors, Tags);
        posteriors.Chunk(Tags).Max(row => Math.Abs(row.Sum() - 1)).Should().BeLessThan(1e-3f);
    }

    [Fact]
    public void JoiningPiecesGivesTheBestSums()
    {
        CandidateList Piece(params float[] scores)
        {
            var piece = new CandidateList();
            piece.Reset(1);
            Array.ForEach(scores, score => piece.Add(score)[0] = (byte)(piece.Count - 1));
            return piece;
        }

        var joined = new CandidateList();
        joined.Join([Piece(0, -1, -8), Piece(-1, -3), Piece(0, -2.5f)], 5);

        joined.Scores.ToArray().Should().Equal(-1, -2, -3, -3.5f, -4);
        Enumerable.Range(0, 5).Select(rank => joined[rank].ToArray().Joined()).Should().Equal("0 0 0", "1 0 0", "0 1 0", "0 0 1", "1 1 0");
    }

    private static IEnumerable<(Lattice, List<(int[] Tags, double Score)>)> Problems(string kind) =>
        Enumerable
            .Range(0, 24)
            .Select(seed => Build(kind, new Random(seed), 1 + (seed % 4)))
            .Select(problem =>
                (
                    problem.Lattice,
                    Sample
                        .Product(problem.Choices)
                        .Select(tags => (tags, Score: problem.Score(tags)))
                        .OrderByDescending(path => path.Score)
                        .ToList()
                )
            );

    private static (Lattice Lattice, int[][] Choices, Func<int[], double> Score) Build(string kind, Random random, int length)
    {
        int[][] choices =
        [
            .. Enumerable
                .Range(0, length)
                .Select(_ =>
                    Enumerable.Range(0, Tags).OrderBy(_ => random.Next()).Take(kind == "chain" ? Tags : random.Next(1, 5)).ToArray()
                ),
        ];
        return kind == "chain" ? Chain(random, choices)
            : kind == "trigram" ? Trigram(random, choices)
            : Graph(random, choices);
    }

    private static (Lattice, int[][], Func<int[], double>) Chain(Random random, int[][] choices)
    {
        var transitions = new Transitions(Tags);
        float[] moves = random.Floats(Transitions.ParameterCount(Tags));
        float[][] scores = [.. choices.Select(_ => random.Floats(Tags))];
        transitions.Set(moves);
        var lattice = new ChainLattice(transitions);
        lattice.Reset(choices.Length);
        for (int i = 0; i < scores.Length; i++)
        {
            lattice.Row(i).Fill(float.NegativeInfinity);
            scores[i].CopyTo(lattice.Row(i));
        }

        return (lattice, choices, tags =>
            tags.Select((tag, i) => (double)scores[i][tag] + moves[((i == 0 ? Tags : tags[i - 1]) * 8) + tag]).Sum()
            + moves[((Tags + 1) * 8) + tags[^1]]
        );
    }

    private static (Lattice, int[][], Func<int[], double>) Trigram(Random random, int[][] choices)
    {
        const int Labels = Tags + 1;
        float[] trigrams = random.Floats(Labels * Labels * Labels);
        SectionReader tables = SectionWriter.RoundTrip(writer =>
        {
            writer.WriteArray<float>(trigrams);
            writer.WriteArray<byte>([0, 1, 2, 3, 4, 0]);
        });
        var lattice = new TrigramLattice(Labels, tables.ReadArray<float>(), tables.ReadArray<byte>());
        lattice.Reset();
        Array.ForEach(choices, candidates => lattice.Append(candidates));
        lattice.Finish();
        var pairs = PairScores(random, choices);
        for (int i = 0; i <= choices.Length; i++)
        {
            At(choices, i)
                .SelectMany(tag => At(choices, i - 1).Select(previous => pairs[(i, previous, tag)]))
                .ToArray()
                .CopyTo(lattice.Pairs(i));
        }

        return (lattice, choices, tags =>
            Enumerable
                .Range(0, tags.Length + 1)
                .Sum(i =>
                    (double)pairs[(i, At(tags, i - 1), At(tags, i))]
                    + trigrams[(((At(tags, i) * Labels) + At(tags, i - 1)) * Labels) + At(tags, i - 2)]
                )
        );
    }

    private static (Lattice, int[][], Func<int[], double>) Graph(Random random, int[][] choices)
    {
        var pairs = PairScores(random, choices);
        var lattice = new GraphLattice();
        lattice.Reset();
        for (int i = 0; i <= choices.Length; i++)
        {
            int[] before = At(choices, i - 1);
            int first = lattice.StateCount - before.Length;
            lattice.BeginLayer();
            Array.ForEach(At(choices, i), tag =>
                before.Select(previous => pairs[(i, previous, tag)]).ToArray().CopyTo(lattice.AddState(tag, first, before.Length))
            );
        }

        return (lattice, choices, tags => Enumerable.Range(0, tags.Length + 1).Sum(i => (double)pairs[(i, At(tags, i - 1), At(tags, i))]));
    }

    private static Dictionary<(int, int, int), float> PairScores(Random random, int[][] choices) =>
        Enumerable
            .Range(0, choices.Length + 1)
            .SelectMany(i => At(choices, i - 1).SelectMany(previous => At(choices, i).Select(tag => (i, previous, tag))))
            .ToDictionary(pair => pair, _ => random.Floats(1)[0]);

    private static int[] At(int[][] choices, int i) => i >= 0 && i < choices.Length ? choices[i] : [Tags];

    private static int At(int[] tags, int i) => i >= 0 && i < tags.Length ? tags[i] : Tags;
}
