namespace Mandarin.Tagging.Text;

/// <summary>Finds where sentences end among words.</summary>
internal static class SentenceEnds
{
    private const string Stops = "。｡！？!?";
    private const string Closers = "”’」』）)》〉】〕］]｣";

    // A mark further than this from the 《 that opens it is taken to be outside any title.
    private const int LongestTitle = 60;

    // Straight quotes do not show whether they open or close, so they are counted.
    [Flags]
    private enum Quotes
    {
        None = 0,
        Double = 1,
        Single = 2,
    }

    /// <summary>Adds the sentences of a run of words to a list.</summary>
    public static void Split(Words words, List<Words> sentences)
    {
        Quotes open = Quotes.None;
        while (words.Count > 0)
        {
            int length = FirstLength(words, ref open);
            sentences.Add(words.Slice(0, length));
            words = words.Slice(length, words.Count - length);
        }
    }

    // Further stops and closing marks stay with the sentence that they follow.
    private static int FirstLength(Words words, ref Quotes open)
    {
        (bool ended, int titleEnd) = (false, 0);
        for (int i = 0; i < words.Count; i++)
        {
            ReadOnlySpan<char> word = words[i];
            Quotes quote =
                word is "\"" or "＂" ? Quotes.Double
                : word is "'" or "＇" ? Quotes.Single
                : Quotes.None;
            bool trails = Closers.Contains(word[0]) || Stops.Contains(word[0]) || word[0] == '…' || (quote & open) != 0;
            if (i > 0 && words.Buffer[words.Bounds(i - 1).End..words.Bounds(i).Start].ContainsAny('\n', '\r'))
            {
                open = Quotes.None;
                return i;
            }

            if (ended && !trails)
            {
                return i;
            }

            open ^= quote;
            titleEnd = word[0] is '《' or '〈' ? Math.Max(titleEnd, TitleEnd(words, i)) : titleEnd;
            ended |= i >= titleEnd && (IsStop(word) || IsFullStop(words, i));
        }

        return words.Count;
    }

    // The index after the word that closes a title, or 0 if none does.
    private static int TitleEnd(Words words, int start)
    {
        for (int i = start, depth = 0; i < Math.Min(words.Count, start + LongestTitle); i++)
        {
            if ((depth += words[i].CountAny('《', '〈') - words[i].CountAny('》', '〉')) <= 0)
            {
                return i + 1;
            }
        }

        return 0;
    }

    public static bool IsStop(ReadOnlySpan<char> word) => word.TrimEnd(Closers) is [.., char last] && Stops.Contains(last);

    // A lone point ends a sentence only after Chinese: elsewhere it may close a list number or an abbreviation.
    private static bool IsFullStop(Words words, int i) =>
        words[i] is "." or "．"
        && i > 0
        && Characters.IsCommonHan(words[i - 1][^1])
        && Characters.Classify(words[i - 1][^1]) != CharacterClass.HanNumeral
        && (i + 1 == words.Count || words[i + 1][0] > '\u007F' || words.Bounds(i + 1).Start > words.Bounds(i).End)
        && !(i + 1 < words.Count && words[i + 1] is "." or "．");
}
