using System.Text.RegularExpressions;
using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>Removes the Treebank's markup, which looks like XML and is not: tags go unclosed, and &lt;, &gt; and &amp; are also words.</summary>
internal static partial class TreebankMarkup
{
    /// <summary>Whether the file opens with markup and has a sentence tag, as ordinary HTML or a stray bracket would not.</summary>
    public static bool IsPresent(List<Line> sample) =>
        sample.Count > 0 && sample[0].Text.AsSpan().TrimStart().StartsWith('<') && sample.Any(line => Signature().IsMatch(line.Text));

    /// <summary>Drops lines of markup and header fields, and the tags around any other line.</summary>
    public static IEnumerable<Line> Strip(IEnumerable<Line> lines)
    {
        string? openField = null;
        foreach (Line line in lines)
        {
            string text = line.Text;
            int start = 0;
            for (
                Match tag;
                text.AsSpan(start).TrimStart().StartsWith('<') && (tag = LeadingTag().Match(text, start)).Success;
                start += tag.Length
            )
            {
                string name = tag.Groups["name"].Value.ToUpperInvariant();
                bool isField =
                    name is "DOCID" or "DOCNO" or "DOCTYPE" or "DATE" or "DATE_TIME" or "DATETIME" or "END_TIME" or "CTBID" or "SLUG"
                    || (!HoldsText(name) && text.TrimEnd().EndsWith($"</{name}>", StringComparison.OrdinalIgnoreCase));

                // An unknown tag with text beside it is part of that text.
                if (!isField && !HoldsText(name) && !text.TrimEnd().EndsWith('>'))
                {
                    break;
                }

                openField = isField && !tag.Groups["closing"].Success ? name : null;
            }

            if (openField is not null && line.Error is null)
            {
                // A field holds one value; what follows an unclosed one is text again.
                openField = text.AsSpan(start).IsWhiteSpace() ? openField : null;
                continue;
            }

            ReadOnlySpan<char> content = text.AsSpan(start);
            while (
                content.TrimEnd().EndsWith('>')
                && content.LastIndexOf("</") is int closing and >= 0
                && HoldsText(content[(closing + 2)..].TrimEnd()[..^1].ToString().ToUpperInvariant())
            )
            {
                content = content[..closing];
            }

            if (content.Length == text.Length)
            {
                yield return line;
            }
            else if (!content.IsWhiteSpace())
            {
                yield return line with
                {
                    Text = content.ToString(),
                };
            }
        }
    }

    private static bool HoldsText(string name) =>
        name is "S" or "SEG" or "SEGMENT" or "SU" or "MSG" or "P" or "TURN" or "HEADLINE" or "TEXT" or "BODY" or "DOC";

    [GeneratedRegex(
        @"^\s*<(DOC\b[^<>]*|DOCID|(S|seg|segment|su)\s+id\s*=[^<>]*|msg\s[^<>]*=[^<>]*|(?-i:S))>(?![_/#])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Signature();

    // A tag followed by a separator, as in <br>_X, is a tagged word.
    [GeneratedRegex(
        @"\G\s*<(?:[?!][A-Za-z-][^<>]*|(?<closing>/)?(?<name>[A-Za-z][A-Za-z0-9_]*)(?:\s+[\w:-]+\s*=[^<>]*|\s*/?))>(?![_/#]\w)"
    )]
    private static partial Regex LeadingTag();
}
