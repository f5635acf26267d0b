using System.Text.RegularExpressions;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>Treebank brackets. Empty elements and function tags are dropped, and head rules give the dependencies.</summary>
internal sealed partial class TreeReader(bool hasTreePerLine, HeadRules headRules) : FormatReader
{
    private int _depth;

    public static bool Resembles(List<Line> sample) =>
        sample.Count > 0
        && Opening().IsMatch(string.Join(' ', sample.Take(20).Select(line => line.Text[..Math.Min(line.Text.Length, 400)])));

    /// <summary>Where each line is a tree, an unclosed one spoils only its own line.</summary>
    public static bool HasTreePerLine(List<Line> sample) =>
        sample.Count >= 4
        && sample.All(line => line.Text.StartsWith('('))
        && sample.Count(line => Balance(line.Text) == 0) >= 0.75 * sample.Count
        && sample.Take(3).All(line => Balance(line.Text) >= 0)
        && Balance(sample[0].Text) == 0;

    protected override LineRole RoleOf(Line line)
    {
        if (line.IsBlank)
        {
            return _depth > 0 ? LineRole.Middle : LineRole.Gap;
        }

        bool restarts = _depth > 0 && (Root().IsMatch(line.Text) || (hasTreePerLine && line.Text.StartsWith('(')));
        _depth = Math.Max(0, (restarts ? 0 : _depth) + Balance(line.Text));
        return restarts ? LineRole.First
            : _depth == 0 ? LineRole.Last
            : _depth > Limits.TreeDepth ? EndTooDeep()
            : LineRole.Middle;
    }

    protected override IReadOnlyList<Sentence> Parse(List<Line> lines)
    {
        List<Sentence> sentences = [];
        var open = new Stack<Phrase>();
        (int Line, int Column) start = default;
        for (int row = 0; row < lines.Count; row++)
        {
            (string text, Location where, _) = lines[row];
            for (int index = 0; NextToken(text, ref index) is (char kind and not '\0', Range range);)
            {
                if (kind == '(')
                {
                    start = open.Count == 0 ? (row, range.Start.Value) : start;
                    open.Push(
                        open.Count < Limits.TreeDepth
                            ? new Phrase()
                            : throw where.Error("the tree is deeper than the limit of 1,000 levels")
                    );
                }
                else if (open.Count == 0)
                {
                    throw where.Error(
                        kind == ')'
                            ? "a closing bracket has no opening one"
                            : $"{Location.Quote(text.AsSpan(range))} stands outside any tree"
                    );
                }
                else if (kind != ')')
                {
                    open.Peek().AddText(Share(text.AsSpan(range)), where);
                }
                else if (open.Pop().Close(where) is var tree && open.Count > 0)
                {
                    open.Peek().AddChild(tree, where);
                }
                else if (tree is not null)
                {
                    string[] source = [.. lines[start.Line..(row + 1)].Select(line => line.Text)];
                    source[^1] = source[^1][..index];
                    source[0] = source[0][start.Column..];
                    sentences.Add(ToSentence(tree, lines[start.Line].Where, source));
                }
            }
        }

        return open.Count == 0
            ? sentences
            : throw lines[start.Line]
                .Where.Error($"the tree that starts here is unclosed: it lacks {open.Count} closing bracket{(open.Count == 1 ? "" : "s")}");
    }

    private static int Balance(string text)
    {
        int balance = 0;
        for (int index = 0; NextToken(text, ref index).Kind is char kind and not '\0';)
        {
            balance +=
                kind == '(' ? 1
                : kind == ')' ? -1
                : 0;
        }

        return balance;
    }

    /// <summary>Reads a bracket, or text (kind 't'); the kind is 0 at the end of the line.</summary>
    private static (char Kind, Range Range) NextToken(string text, ref int index)
    {
        int afterLast = index;
        while (index < text.Length && char.IsWhiteSpace(text[index]))
        {
            index++;
        }

        int start = index;
        if (index == text.Length)
        {
            return default;
        }

        if (text[index++] is '(' or ')')
        {
            // In (PU () and (PU )) the bracket is the word.
            bool isWord = start > afterLast && text.AsSpan(index).StartsWith(')') && text.AsSpan(0, afterLast).EndsWith("(PU");
            return (isWord ? 't' : text[start], start..index);
        }

        while (index < text.Length && text[index] is not ('(' or ')') && !char.IsWhiteSpace(text[index]))
        {
            index++;
        }

        return ('t', start..index);
    }

    private LineRole EndTooDeep()
    {
        _depth = 0;
        return LineRole.Last;
    }

    private Sentence ToSentence(Tree tree, Location where, string[] source)
    {
        List<HeadRules.Dependent> words = headRules.Apply(tree);
        return new Sentence(
            words.Select(word => word.Word),
            words.Select(word => word.Tag),
            words.Select(word => word.Head),
            words.Select(word => Share(word.Relation))
        )
        {
            Where = where,
            Format = CorpusFormat.Trees,
            SourceLines = source,
        };
    }

    // Two opening brackets with at most a label between them, and a label straight after one; or a run of them; or one tagged word.
    [GeneratedRegex(@"^\s*(\(\s*([A-Z][A-Za-z0-9=-]*)?\s*\(\s*\(?[A-Z-][A-Za-z0-9=-]*(\s|\()|\({8}|\([A-Z]+ [^\s()_/]+\)(\s|$))")]
    private static partial Regex Opening();

    [GeneratedRegex(@"^\(\s*(\(|ROOT\b|TOP\b)")]
    private static partial Regex Root();

    private sealed class Phrase
    {
        private readonly List<Tree> _children = [];
        private string? _label;
        private string? _word;
        private bool _hadChild;

        public void AddText(string text, Location where)
        {
            if (_hadChild || _word is not null)
            {
                throw where.Error($"the word {Location.Quote(text)} has no tag of its own; expected (TAG word)");
            }

            (_label, _word) = _label is null ? (text, null) : (_label, text);
        }

        public void AddChild(Tree? child, Location where)
        {
            _hadChild = _word is null ? true : throw where.Error($"the bracket of the word {Location.Quote(_word)} is unclosed");
            if (child is not null)
            {
                _children.Add(child);
            }
        }

        /// <summary>The finished node, or null if nothing but empty elements was in it.</summary>
        public Tree? Close(Location where)
        {
            if (_label is not null && _word is null && !_hadChild)
            {
                throw where.Error($"the bracket {Location.Quote($"({_label})")} lacks a word or a tag");
            }

            string label =
                _label is null ? ""
                : _label[0] != '-' && _label.AsSpan(1).IndexOfAny('-', '=') is int cut and >= 0 ? _label[..(cut + 1)]
                : _label;
            return label == "-NONE-" || (_word is null && _children.Count == 0) ? null : new Tree(label, _children, _word);
        }
    }
}
