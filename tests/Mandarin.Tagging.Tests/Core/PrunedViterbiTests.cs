using Mandarin.Tagging.Lattices;

namespace Mandarin.Tagging.Tests.Core;

public class PrunedViterbiTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(24)]
    [InlineData(35)]
    [InlineData(64)]
    public void PruningNeverChangesTheBestPath(int labels)
    {
        var random = new Random(labels);
        foreach (float spread in (float[])[0.5f, 3, 10, 30])
        {
            var transitions = new Transitions(labels);
            transitions.Set([
                .. random
                    .Floats(Transitions.ParameterCount(labels), 3)
                    .Select(move => random.Next(50) == 0 ? float.NegativeInfinity : move),
            ]);
            int width = transitions.Width;
            float[] scores = random.Floats(3 * width, spread);
            float Move(int from, int to) => transitions.Outgoing[(from * width) + to];

            int[] best = Sample
                .Product(Enumerable.Repeat(Enumerable.Range(0, labels), 3))
                .MaxBy(path =>
                    Move(transitions.StartRow, path[0])
                    + Move(path[0], path[1])
                    + Move(path[1], path[2])
                    + Move(transitions.EndRow, path[2])
                    + scores[path[0]]
                    + scores[width + path[1]]
                    + scores[(2 * width) + path[2]]
                );
            byte[] found = new byte[3];
            new PrunedViterbi(transitions).Decode(scores, new float[scores.Length], found);
            found.Select(label => (int)label).Should().Equal(best);
        }
    }
}
