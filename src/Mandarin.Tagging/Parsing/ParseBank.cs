using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Parsing;

/// <summary>Trees from an outside parser, found by their sentences' words.</summary>
internal sealed class ParseBank
{
    private readonly Dictionary<ulong, DependencyTree> _trees = [];

    public ParseBank(IEnumerable<Sentence> parses)
    {
        foreach (Sentence sentence in parses.Where(sentence => sentence.Words.Count > 0))
        {
            _trees.TryAdd(SentenceKeys.Exact(Words.From(sentence.Words)), DependencyTree.Of(sentence));
        }
    }

    public DependencyTree Find(Words words, Location where) =>
        _trees.GetValueOrDefault(SentenceKeys.Exact(words))
        ?? throw where.Error("the parses given with --parses hold no sentence with these words");
}
