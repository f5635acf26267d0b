using Mandarin.Tagging.Parsing;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tests.Algorithms;

public class ParserTests
{
    [Fact]
    public void TheOracleRebuildsAnyTreeOnceItIsProjective()
    {
        int lifted = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            int[] order = [.. Enumerable.Range(0, 1 + (seed % 9)).OrderBy(_ => random.Next())],
                heads = new int[order.Length];
            for (int i = 0; i < order.Length; i++)
            {
                heads[order[i]] = i == 0 ? order.Length : order[random.Next(i)];
            }

            var tree = new DependencyTree(heads, new ulong[heads.Length]);
            int[] projective = tree.Projectivise().Heads;
            var state = new ParserState(Words.From([.. heads.Select(_ => "词")]), new byte[heads.Length]);
            while (!state.IsDone)
            {
                state.Apply(state.Best(random.Floats(4), projective));
            }

            state.Heads.Should().Equal(projective);
            Crosses(projective).Should().BeFalse();
            projective.SequenceEqual(heads).Should().Be(!Crosses(heads));
            lifted += Crosses(heads) ? 1 : 0;
        }

        lifted.Should().BeGreaterThan(50);
    }

    [Fact]
    public void HeadRulesGiveTheExpectedTree()
    {
        Sentence sentence = Sample.Parse(
            "( (IP (NP-SBJ (PN 他)) (VP (ADVP (AD 也)) (VP (VV 买) (NP-OBJ (QP (CD 三) (CLP (M 本))) (NP (NN 书))))) (PU 。)) )"
        )[0];
        sentence.Heads.Should().Equal(3, 3, 0, 5, 6, 3, 3);
        sentence.Relations.Should().Equal("NP:IP", "ADVP:VP", "root", "CD:QP", "QP:NP", "NP:VP", "PU:IP");
    }

    [Theory]
    [InlineData(new[] { 2, 1 }, "*cycle*")]
    [InlineData(new[] { 0, 3 }, "*HEAD of word 2*")]
    public void BrokenTreesAreRefused(int[] heads, string message) =>
        FluentActions
            .Invoking(() => DependencyTree.Of(new Sentence(["甲", "乙"], null, heads)))
            .Should()
            .Throw<InputException>()
            .WithMessage(message);

    private static bool Crosses(int[] heads)
    {
        var arcs = heads.Select((head, word) => (From: Math.Min(head, word), To: Math.Max(head, word))).ToList();
        return arcs.Any(a => arcs.Any(b => a.From < b.From && b.From < a.To && a.To < b.To));
    }
}
