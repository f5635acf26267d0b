namespace Mandarin.Tagging.Text;

/// <summary>Unicode's emoji, by its Extended_Pictographic property, with flags, skin tones and keycaps.</summary>
internal static class Emoji
{
    /// <summary>Whether a grapheme cluster, or a word that starts with one, is an emoji.</summary>
    public static bool Starts(ReadOnlySpan<char> text)
    {
        int index = 0;
        int point = Characters.Next(text, ref index);
        return point < 0x80
            ? text[index..] is ['\u20E3', ..] or ['\uFE0F', '\u20E3', ..]
            : point is '©' or '®' or (>= 0x203C and <= 0x2B55) or (>= 0x3030 and <= 0x3299) or >= 0x1F000 && Table.Holds(point);
    }

    private static class Table
    {
        // Each range as its first code point and the one after its last.
        private static readonly int[] Edges =
        [
            .. Resources
                .ReadText("emoji.txt")
                .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(edge => Convert.ToInt32(edge, 16)),
        ];

        public static bool Holds(int point) => Array.BinarySearch(Edges, point) is int found && (found >= 0 ? found : ~found - 1) % 2 == 0;
    }
}
