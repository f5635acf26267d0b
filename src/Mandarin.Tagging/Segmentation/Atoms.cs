using System.Text.RegularExpressions;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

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
    All = 127,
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
        for (var kind = (AtomKinds)1; kind < AtomKinds.All; kind = (AtomKinds)((int)kind << 1))
        {
            if ((kinds & kind) == 0 || !MayHold(text, kind))
            {
                continue;
            }

            foreach (ValueMatch atom in Pattern(kind).EnumerateMatches(text))
            {
                gaps.Slice(atom.Index + 1, atom.Length - 1).Fill(Gap.Join);
                if (kind >= AtomKinds.RepeatedMark)
                {
                    foreach (int edge in (ReadOnlySpan<int>)[atom.Index, atom.Index + atom.Length])
                    {
                        gaps[edge] = gaps[edge] == Gap.Join ? Gap.Join : Gap.Break;
                    }
                }
            }
        }
    }

    /// <summary>The kinds that a corpus keeps whole: all but those that it splits a third of the time or more.</summary>
    public static AtomKinds KeptWholeIn(IReadOnlyList<WordBuffer> sentences)
    {
        AtomKinds kept = AtomKinds.None;
        for (var kind = (AtomKinds)1; kind < AtomKinds.All; kind = (AtomKinds)((int)kind << 1))
        {
            int found = 0,
                split = 0;
            foreach (WordBuffer sentence in sentences.Where(sentence => MayHold(sentence.Text, kind)))
            {
                int word = 0;
                foreach (ValueMatch atom in Pattern(kind).EnumerateMatches(sentence.Text))
                {
                    while (sentence.Words.Bounds(word).End <= atom.Index)
                    {
                        word++;
                    }

                    found++;
                    split += sentence.Words.Bounds(word).End < atom.Index + atom.Length ? 1 : 0;
                }
            }

            kept |= split == 0 || 3 * split < found ? kind : AtomKinds.None;
        }

        return kept;
    }

    // Most lines hold none, and building a pattern costs start-up time.
    private static bool MayHold(ReadOnlySpan<char> text, AtomKinds kind) =>
        kind switch
        {
            AtomKinds.LatinWord => text.ContainsAnyInRange('A', '\u1EFF') || text.ContainsAnyInRange('Ａ', 'ｚ'),
            AtomKinds.Number => text.ContainsAnyInRange('0', '9') || text.ContainsAnyInRange('０', '９'),
            AtomKinds.PercentSign => text.ContainsAny('%', '％', '‰'),
            AtomKinds.DigitsAfterLetters => MayHold(text, AtomKinds.LatinWord) && MayHold(text, AtomKinds.Number),
            AtomKinds.RepeatedMark => text.ContainsAny('…', '—', '.'),
            AtomKinds.WebAddress => text.ContainsAny('.', ':'),
            _ => text.Contains('@'),
        };

    private static Regex Pattern(AtomKinds kind) =>
        kind switch
        {
            AtomKinds.LatinWord => LatinWord(),
            AtomKinds.Number => Number(),
            AtomKinds.PercentSign => PercentSign(),
            AtomKinds.DigitsAfterLetters => DigitsAfterLetters(),
            AtomKinds.RepeatedMark => RepeatedMark(),
            AtomKinds.WebAddress => WebAddress(),
            _ => MailAddress(),
        };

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
