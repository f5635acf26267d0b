using System.Globalization;

namespace Mandarin.Tagging.Dictionaries;

/// <summary>Tells a dictionary's frequencies and tags from its words.</summary>
internal static class Fields
{
    /// <summary>A number that is not negative, or null.</summary>
    public static double? Frequency(ReadOnlySpan<char> text) =>
        text is [(>= '0' and <= '9') or '.', ..]
        && double.TryParse(text, NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    /// <summary>Whether a field is written as tags are: a short Latin code.</summary>
    public static bool MayBeTag(ReadOnlySpan<char> text)
    {
        foreach (char unit in text)
        {
            if (!char.IsAsciiLetterOrDigit(unit) && unit is not ('_' or '-' or '$'))
            {
                return false;
            }
        }

        return text.Length is > 0 and <= 24 && char.IsAsciiLetter(text[0]);
    }

    /// <summary>Whether a field is a tag of a well-known tag set, or of jieba's.</summary>
    public static bool IsKnownTag(string text) => Known.Tags.Contains(text);

    private static class Known
    {
        public static readonly HashSet<string> Tags =
        [
            .. TagGlossary.All.SelectMany(glossary => glossary.Meanings.Keys),
            .. "ag df dg eng mg mq ng nrfg nrt nw rg rr rz tg ud ug uj ul uv uz vg vi vq zg PER LOC ORG TIME".Split(' '),
        ];
    }
}
