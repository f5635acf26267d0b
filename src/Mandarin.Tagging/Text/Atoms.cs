using System.Numerics;
using System.Text.RegularExpressions;

namespace Mandarin.Tagging.Text;

/// <summary>Kinds of text that no word boundary may fall inside. Stored models hold these values.</summary>
[Flags]
internal enum AtomKinds
{
    None = 0,
    LatinWord = 1,
    Number = 2,
    PercentSign = 4,
    DigitsAfterLetters = 8,
    RepeatedMark = 16,
    WebAddress = 32,
    MailAddress = 64,

    // From format 2.
    Emoticon = 128,
    Time = 256,
    Ampersand = 512,

    /// <summary>No pattern: marks never join words, and <see cref="Lookalikes"/> are seen through.</summary>
    TypedText = 1024,
    All = 2047,
}

/// <summary>What may happen between two characters.</summary>
internal enum Gap : byte
{
    Free,
    Join,
    Break,
}

/// <summary>Finds Latin words, numbers and addresses in raw text. Every pattern takes linear time.</summary>
internal static partial class Atoms
{
    private const string Letter = @"A-Za-zＡ-Ｚａ-ｚÀ-ÖØ-öø-ɏ\u0370-\u052F\u1E00-\u1EFF";
    private const string Digit = "0-9０-９";
    private const string Host = @"(?>[A-Za-z0-9-]{1,63}\.){1,8}";
    private const string PathPart = @"(?:[A-Za-z0-9._~:/?#@!$&*+,;=%-]|\([A-Za-z0-9._~%-]*\))*(?<![.,;:!?])";

    /// <summary>Marks the gap before each UTF-16 unit; <paramref name="gaps"/> is one longer than the text.</summary>
    public static void Mark(ReadOnlySpan<char> text, AtomKinds kinds, Span<Gap> gaps)
    {
        kinds &= MayHold(text);
        for (var kind = (AtomKinds)1; kind < AtomKinds.TypedText; kind = (AtomKinds)((int)kind << 1))
        {
            if ((kinds & kind) == 0)
            {
                continue;
            }

            foreach (ValueMatch atom in Pattern(kind).EnumerateMatches(text))
            {
                gaps.Slice(atom.Index + 1, atom.Length - 1).Fill(Gap.Join);
                if (kind is >= AtomKinds.RepeatedMark and <= AtomKinds.Emoticon)
                {
                    foreach (int edge in (ReadOnlySpan<int>)[atom.Index, atom.Index + atom.Length])
                    {
                        gaps[edge] = gaps[edge] == Gap.Join ? Gap.Join : Gap.Break;
                    }
                }
            }
        }
    }

    /// <summary>Whether a word is a web or e-mail address.</summary>
    public static bool IsAddress(ReadOnlySpan<char> word) =>
        word.Length > 4 && char.IsAscii(word[0]) && word.ContainsAny('.', ':') && (IsAll(WebAddress(), word) || IsAll(MailAddress(), word));

    /// <summary>Whether a word is an emoji, or an emoticon such as [捂脸].</summary>
    public static bool IsEmoji(ReadOnlySpan<char> word) => word[0] == '[' ? word.Length > 2 && IsAll(Emoticon(), word) : Emoji.Starts(word);

    /// <summary>
    /// The kinds that a corpus keeps whole: all but those that it splits a third of the time or more. Those of typed text
    /// are always kept, since edited text says nothing about them.
    /// </summary>
    public static AtomKinds KeptWholeIn(IEnumerable<WordBuffer> sentences)
    {
        var tallies = new (int Found, int Split)[BitOperations.Log2((uint)AtomKinds.Emoticon)];
        foreach (WordBuffer sentence in sentences)
        {
            for (int bit = 0, present = (int)MayHold(sentence.Text); bit < tallies.Length; bit++)
            {
                int word = 0;
                foreach (ValueMatch atom in Pattern((AtomKinds)(1 << bit)).EnumerateMatches((present >> bit) % 2 == 0 ? [] : sentence.Text))
                {
                    while (sentence.Words.Bounds(word).End <= atom.Index)
                    {
                        word++;
                    }

                    tallies[bit].Found++;
                    tallies[bit].Split += sentence.Words.Bounds(word).End < atom.Index + atom.Length ? 1 : 0;
                }
            }
        }

        return tallies
            .Index()
            .Where(kind => kind.Item.Split > 0 && 3 * kind.Item.Split >= kind.Item.Found)
            .Aggregate(AtomKinds.All, (kept, kind) => kept & ~(AtomKinds)(1 << kind.Index));
    }

    private static bool IsAll(Regex pattern, ReadOnlySpan<char> word) =>
        pattern.EnumerateMatches(word) is var matches && matches.MoveNext() && matches.Current.Length == word.Length;

    // Most lines hold none, and a pattern costs time to build and to run.
    private static AtomKinds MayHold(ReadOnlySpan<char> text)
    {
        bool letter = text.ContainsAnyInRange('A', '\u1EFF') || text.ContainsAnyInRange('Ａ', 'ｚ');
        bool digit = text.ContainsAnyInRange('0', '9') || text.ContainsAnyInRange('０', '９');
        return If(letter, AtomKinds.LatinWord)
            | If(digit, AtomKinds.Number)
            | If(digit && text.ContainsAny('%', '％', '‰'), AtomKinds.PercentSign)
            | If(letter && digit, AtomKinds.DigitsAfterLetters)
            | If(text.ContainsAny('…', '—', '.'), AtomKinds.RepeatedMark)
            | If(letter && text.ContainsAny('.', ':'), AtomKinds.WebAddress)
            | If(letter && text.Contains('@'), AtomKinds.MailAddress)
            | If(letter && text.Contains('['), AtomKinds.Emoticon)
            | If(digit && text.ContainsAny(':', '：', '∶'), AtomKinds.Time)
            | If(letter && text.ContainsAny('&', '＆'), AtomKinds.Ampersand);

        static AtomKinds If(bool holds, AtomKinds kind) => holds ? kind : AtomKinds.None;
    }

    private static Regex Pattern(AtomKinds kind) =>
        kind switch
        {
            AtomKinds.LatinWord => LatinWord(),
            AtomKinds.Number => Number(),
            AtomKinds.PercentSign => PercentSign(),
            AtomKinds.DigitsAfterLetters => DigitsAfterLetters(),
            AtomKinds.RepeatedMark => RepeatedMark(),
            AtomKinds.WebAddress => WebAddress(),
            AtomKinds.MailAddress => MailAddress(),
            AtomKinds.Emoticon => Emoticon(),
            AtomKinds.Time => Time(),
            _ => Ampersand(),
        };

    // A lone Latin letter in brackets is more often an index or a footnote.
    [GeneratedRegex(@"\[(?:[A-Za-z]{0,4}[\u4E00-\u9FFF]{1,4}[A-Za-z]{0,4}|[A-Za-z]{2,8})\]")]
    private static partial Regex Emoticon();

    [GeneratedRegex($"(?<![{Digit}])[{Digit}]{{1,2}}(?:[:：∶][0-5０-５][{Digit}]){{1,2}}(?![{Digit}])")]
    private static partial Regex Time();

    // Short names only: AT&T and R&D, but not Tom&Jerry.
    [GeneratedRegex($"(?<![{Letter}])[{Letter}]{{1,3}}[&＆][{Letter}]{{1,3}}(?![{Letter}])")]
    private static partial Regex Ampersand();

    [GeneratedRegex($@"[{Letter}](?>[{Letter}\p{{Mn}}]+|['’][a-z])+")]
    private static partial Regex LatinWord();

    [GeneratedRegex($"[{Digit}](?>[{Digit}]+|[.．][{Digit}]|,[{Digit}]{{3}}(?![{Digit}]))+")]
    private static partial Regex Number();

    [GeneratedRegex($"[{Digit}][%％‰]")]
    private static partial Regex PercentSign();

    [GeneratedRegex($"[{Letter}][{Digit}]")]
    private static partial Regex DigitsAfterLetters();

    [GeneratedRegex(@"…{2,}|—{2,}|\.{3,}")]
    private static partial Regex RepeatedMark();

    [GeneratedRegex(
        $@"(?:(?i:https?|ftp)://|(?<![A-Za-z0-9])www\.)[A-Za-z0-9]{PathPart}|(?<![A-Za-z0-9.-]){Host}(?:com|org|net|edu|gov|info|io|ai|dev|co|me|cn|tw|hk|jp|uk)(?![A-Za-z0-9])(?:(?:/|:[0-9]){PathPart})?"
    )]
    private static partial Regex WebAddress();

    [GeneratedRegex($"(?<![A-Za-z0-9._%+-])(?>[A-Za-z0-9._%+-]{{1,64}})@{Host}[A-Za-z]{{2,24}}")]
    private static partial Regex MailAddress();
}
