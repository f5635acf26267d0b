using System.Text.RegularExpressions;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>A sentence a line as <c>word_TAG</c> or <c>word(TAG)</c>, with the paragraph ids and compound brackets of People's Daily.</summary>
internal sealed partial class TaggedReader(char separator) : FormatReader
{
    private const string Separators = "_/#(";

    private readonly WordBuffer _tokens = new();

    protected override bool IsLineFormat => true;

    /// <summary>The likeliest separator, and the share of tokens that it splits into a word and a tag.</summary>
    public static (char Separator, double Share) DetectSeparator(List<Line> sample) =>
        Separators.Select(candidate => (Separator: candidate, Share: TaggedShare(sample, candidate))).MaxBy(found => found.Share);

    private static double TaggedShare(List<Line> sample, char separator) => MeanOverTokens(sample, token =>
        {
            int split = token.LastIndexOf(separator);
            ReadOnlySpan<char> tag = token[(split + 1)..];

            // In a/b_NN both separators give something like a tag; the plainer tag wins.
            return split <= 0 || tag.IsEmpty || (separator == '(' && CloseOf(tag) <= 0) || !tag.ContainsAnyExceptInRange('0', '9') ? 0
                : tag.ContainsAny(Separators) ? 0.9
                : 1;
        });

    /// <summary>The share of tokens that hold the separator inside them, whatever follows it.</summary>
    public static double SplitShare(List<Line> sample, char separator) =>
        MeanOverTokens(sample, token => token.Length > 2 && token[1..^1].Contains(separator) ? 1 : 0);

    public static bool UsesAnother(List<Line> sample, char separator) =>
        SplitShare(sample, separator) < 0.2 && DetectSeparator(sample).Share >= 0.8;

    /// <summary>Whether a token would be read as a People's Daily paragraph id at the start of a line.</summary>
    public static bool IsParagraphId(ReadOnlySpan<char> token) => token.Length > 19 && token[8] == '-' && ParagraphId().IsMatch(token);

    protected override LineRole RoleOf(Line line) => LineRole.Last;

    protected override IReadOnlyList<Sentence> Parse(List<Line> lines)
    {
        Location where = lines[0].Where;
        Words tokens = _tokens.Split(lines[0].Text);
        tokens = tokens.Count > 0 && IsParagraphId(tokens[0]) ? tokens.Slice(1, tokens.Count - 1) : tokens;
        string[] words = new string[tokens.Count];
        string[] tags = new string[tokens.Count];
        Stack<int>? openCompounds = null;
        for (int i = 0; i < tokens.Count; i++)
        {
            ReadOnlySpan<char> token = tokens[i];
            if (separator == '(')
            {
                int open = token.LastIndexOf('(');
                token =
                    open >= 0 && CloseOf(token[open..]) is int close and > 1
                        ? token[..(open + close)]
                        : throw where.Error($"the token {Location.Quote(token)} has no tag; expected word(TAG)");
            }
            else if (token is ['[', _, _, _, ..] && token[1] != separator)
            {
                (openCompounds ??= []).Push(i);
            }

            int closed = 0;
            while (openCompounds?.Count > closed && CompoundEnd(token) is int bracket and > 0)
            {
                token = token[..bracket];
                closed++;
            }

            int split = token.LastIndexOf(separator);
            if (split <= 0 || split == token.Length - 1)
            {
                throw where.Error(
                    $"the token {Location.Quote(token)} has no {(split == 0 && token.Length > 1 ? "word" : "tag")}; expected word{separator}TAG"
                );
            }

            words[i] = Share(token[..split]);
            tags[i] = Share(token[(split + 1)..]);
            while (closed-- > 0 && openCompounds!.Pop() is int first)
            {
                words[first] = Share(words[first].AsSpan(1));
            }
        }

        return
        [
            new Sentence(words, tags)
            {
                Where = where,
                Format = CorpusFormat.Tagged,
                Separator = separator == '(' ? null : separator,
            },
        ];
    }

    // The bracket that closes a tag, or −1. Academia Sinica may put features after it: (VC)[+nom].
    private static int CloseOf(ReadOnlySpan<char> tail) =>
        tail.IndexOf(')') is int close and >= 0 && tail[(close + 1)..] is [] or ['[', '+', .., ']'] ? close : -1;

    private static double MeanOverTokens(List<Line> sample, Func<ReadOnlySpan<char>, double> measure)
    {
        var buffer = new WordBuffer();
        double tokens = 0,
            sum = 0;
        foreach (Line line in sample)
        {
            Words words = buffer.Split(line.Text);
            for (int i = 0; i < Math.Min(words.Count, 500); i++, tokens++)
            {
                sum += measure(words[i]);
            }
        }

        return tokens == 0 ? 0 : sum / tokens;
    }

    // The bracket in 电台/n]nt, or in 电台/n]/nt as later editions write it; -1 if the token closes no compound.
    private int CompoundEnd(ReadOnlySpan<char> token)
    {
        int bracket = token.LastIndexOf(']');
        int split = bracket < 0 ? -1 : token[..bracket].LastIndexOf(separator);
        bool isPlain = split > 0 && !token[bracket..].Contains(separator);
        return (isPlain || (split > 0 && separator == '/' && CompoundLabel().IsMatch(token[split..]))) && bracket > split + 1
            ? bracket
            : -1;
    }

    [GeneratedRegex(@"^[0-9]{8}-[0-9]{2}-[0-9]{3}-[0-9]{3}/m$")]
    private static partial Regex ParagraphId();

    [GeneratedRegex(@"^/[A-Za-z]+\]/[a-z]+$")]
    private static partial Regex CompoundLabel();
}
