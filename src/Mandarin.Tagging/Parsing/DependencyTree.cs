using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Parsing;

/// <summary>Each word's head, counted from 0 with the sentence's length for the root, and the key of its relation's name.</summary>
internal sealed record DependencyTree(int[] Heads, ulong[] Relations)
{
    /// <summary>The tags that the built-in parser saw. They refine a relation, as a bracketing parser's labels do.</summary>
    public byte[]? ParserTags { get; init; }

    /// <summary>The tree given with a sentence.</summary>
    public static DependencyTree Of(Sentence sentence)
    {
        int length = sentence.Words.Count;
        IReadOnlyList<int> given = sentence.Heads
            ?? throw sentence.Where.Error(
                "the sentence has no tree; dependency features need CoNLL-U heads or Treebank brackets, or parses given with --parses"
            );
        if (given.ToList().FindIndex(head => head < 0 || head > length) is int bad and >= 0)
        {
            throw sentence.Where.Error($"the HEAD of word {bad + 1} in this sentence is not a number from 0 to {length}");
        }

        var tree = new DependencyTree(
            [.. given.Select(head => head == 0 ? length : head - 1)],
            [.. given.Select((_, i) => Keys.Of(sentence.Relations?[i]))]
        );
        return tree.HasCycle() ? throw sentence.Where.Error("the heads of this sentence form a cycle") : tree;
    }

    /// <summary>The tree with crossing arcs lifted, shortest first, until none cross (Nivre and Nilsson 2005); itself if none do.</summary>
    public DependencyTree Projectivise()
    {
        DependencyTree tree = this;
        while (
            Enumerable.Range(0, Heads.Length).Where(tree.Crosses).OrderBy(word => Math.Abs(tree.Heads[word] - word)).FirstOrDefault(-1)
                is int word
                    and >= 0
        )
        {
            tree = tree with { Heads = [.. tree.Heads] };
            tree.Heads[word] = tree.Heads[tree.Heads[word]];
        }

        return tree;
    }

    // An arc is non-projective if it spans a word that its head does not dominate.
    private bool Crosses(int word)
    {
        int head = Heads[word];
        for (int between = Math.Min(word, head) + 1; between < Math.Max(word, head); between++)
        {
            int ancestor = between;
            while (ancestor != head && ancestor < Heads.Length)
            {
                ancestor = Heads[ancestor];
            }

            if (ancestor != head)
            {
                return true;
            }
        }

        return false;
    }

    private bool HasCycle()
    {
        int[] visitedFrom = new int[Heads.Length];
        for (int start = 0; start < Heads.Length; start++)
        {
            int word = start;
            for (; word < Heads.Length && visitedFrom[word] == 0; word = Heads[word])
            {
                visitedFrom[word] = start + 1;
            }

            if (word < Heads.Length && visitedFrom[word] == start + 1)
            {
                return true;
            }
        }

        return false;
    }
}
