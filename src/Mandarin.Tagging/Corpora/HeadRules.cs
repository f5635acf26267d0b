using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora;

/// <summary>Turns brackets into dependencies by a table that picks each phrase's head child.</summary>
internal sealed class HeadRules
{
    private static readonly Lazy<HeadRules> BuiltIn = new(() =>
        new HeadRules(new TextSource("head-rules.txt", () => Resources.Open("head-rules.txt")))
    );

    private readonly ILookup<string, Rule> _rules;

    public HeadRules(TextSource file) =>
        _rules = file.ReadFilledLines().Where(line => !line.Text.TrimStart().StartsWith('#')).Select(Parse).ToLookup(rule => rule.Phrase);

    public static HeadRules Load(string? path) => path is null ? BuiltIn.Value : new HeadRules(TextSource.FromFile(path));

    /// <summary>Lists the words with their tags and heads. A relation names the dependent's phrase and the phrase that it joins.</summary>
    public List<Dependent> Apply(Tree tree)
    {
        List<Dependent> words = [];
        Attach(tree, words);
        return words;
    }

    private static Rule Parse(Line line) =>
        line.Text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries)
            is [string phrase, ("left" or "right") and string side, .. string[] labels]
            ? new Rule(phrase, side == "right", [.. labels.Select(label => label.Split('|'))])
            : throw line.Where.Error("a head rule is a phrase label, 'left' or 'right', then child labels");

    private int Attach(Tree node, List<Dependent> words)
    {
        if (node.Word is not null)
        {
            words.Add(new Dependent(node.Word, node.Label, 0, "root"));
            return words.Count;
        }

        int[] heads = new int[node.Children.Count];
        for (int i = 0; i < heads.Length; i++)
        {
            heads[i] = Attach(node.Children[i], words);
        }

        int chosen = HeadChild(node);
        for (int i = 0; i < heads.Length; i++)
        {
            if (i != chosen)
            {
                string relation = node.Label.Length == 0 ? node.Children[i].Label : $"{node.Children[i].Label}:{node.Label}";
                words[heads[i] - 1] = words[heads[i] - 1] with { Head = heads[chosen], Relation = relation.Length == 0 ? "dep" : relation };
            }
        }

        return heads[chosen];
    }

    private int HeadChild(Tree phrase)
    {
        IEnumerable<Rule> rules = _rules[_rules.Contains(phrase.Label) ? phrase.Label : "*"];
        foreach (Rule rule in rules)
        {
            foreach (string[] labels in rule.Preferences)
            {
                if (Search(rule.FromRight, labels.Contains) is int found and >= 0)
                {
                    return found;
                }
            }
        }

        return Math.Max(0, Search(rules.FirstOrDefault()?.FromRight ?? true, label => label != "PU"));

        int Search(bool fromRight, Func<string, bool> matches)
        {
            IEnumerable<int> found = Enumerable.Range(0, phrase.Children.Count).Where(i => matches(phrase.Children[i].Label));
            return fromRight ? found.LastOrDefault(-1) : found.FirstOrDefault(-1);
        }
    }

    internal readonly record struct Dependent(string Word, string Tag, int Head, string Relation);

    private sealed record Rule(string Phrase, bool FromRight, string[][] Preferences);
}
