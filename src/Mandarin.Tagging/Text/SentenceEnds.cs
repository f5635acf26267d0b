namespace Mandarin.Tagging.Text;

/// <summary>Finds where sentences end among words.</summary>
internal static class SentenceEnds
{
    private const string Stops = "。｡！？!?";
    private const string Closers = "”’」』）)》〉】〕］]｣";

    /// <summary>Adds the sentences of a run of words to a list.</summary>
    public static void Split(Words words, List<Words> sentences)
    {
        while (words.Count > 0)
        {
            int length = FirstLength(words);
            sentences.Add(words.Slice(0, length));
            words = words.Slice(length, words.Count - length);
        }
    }

    // Further stops and closing marks stay with the sentence that they follow.
    private static int FirstLength(Words words)
    {
        bool ended = false;
        bool inStraightQuotes = false;
        for (int i = 0; i < words.Count; i++)
        {
            ReadOnlySpan<char> word = words[i];
            bool isStraightQuote = word is "\"" or "＂";
            bool trails = Closers.Contains(word[0]) || Stops.Contains(word[0]) || word[0] == '…' || (isStraightQuote && inStraightQuotes);
            if ((ended && !trails) || (i > 0 && words.Buffer[words.Bounds(i - 1).End..words.Bounds(i).Start].ContainsAny('\n', '\r')))
            {
                return i;
            }

            inStraightQuotes ^= isStraightQuote;
            ended |= IsStop(word) || IsFullStop(words, i);
        }

        return words.Count;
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
