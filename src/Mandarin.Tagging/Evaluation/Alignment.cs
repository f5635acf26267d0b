using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Evaluation;

/// <summary>Checks that predictions can be scored against a gold text.</summary>
internal static class Alignment
{
    /// <summary>Fails at the first place where the two differ in their words, or with <paramref name="raw"/> in their characters.</summary>
    public static void Check(IReadOnlyList<Sentence> gold, IReadOnlyList<Sentence> predicted, bool raw)
    {
        foreach ((Sentence right, Sentence found) in gold.Zip(predicted))
        {
            (IReadOnlyList<string> wanted, IReadOnlyList<string> given) = raw
                ? (Characters(right), Characters(found))
                : (right.Words, found.Words);
            int same = wanted.Zip(given).TakeWhile(pair => pair.First == pair.Second).Count();
            if (same < Math.Max(wanted.Count, given.Count))
            {
                string Show(IReadOnlyList<string> items) => same < items.Count ? Location.Quote(items[same]) : "the end of the sentence";
                throw found.Where.Error(
                    $"{(raw ? "character" : "word")} {same + 1} is {Show(given)}, but {right.Where} has {Show(wanted)}{(raw ? "" : "; use --raw if the words are split differently")}"
                );
            }
        }

        if (gold.Count != predicted.Count)
        {
            throw (gold.Count > predicted.Count ? gold[predicted.Count] : predicted[gold.Count]).Where.Error(
                $"this sentence has no counterpart: the gold text has {gold.Count} sentences and the predicted text {predicted.Count}"
            );
        }
    }

    /// <summary>A warning about gold tags that a model lacks, or null if there are none.</summary>
    public static string? DescribeMissingTags(IReadOnlyList<Sentence> gold, HashSet<string> available)
    {
        var missing = gold.SelectMany(sentence => sentence.Tags ?? [])
            .Where(tag => !available.Contains(tag))
            .CountBy(tag => tag)
            .OrderByDescending(tag => tag.Value)
            .ToList();
        (long tokens, long all) = (missing.Sum(tag => (long)tag.Value), gold.Sum(sentence => (long)sentence.Words.Count));
        string examples =
            string.Join(", ", missing.Take(6).Select(tag => $"{Location.Quote(tag.Key)} ({tag.Value})")) + (missing.Count > 6 ? ", …" : "");
        return tokens == 0 ? null
            : 2 * tokens > all
                ? $"the gold text uses a different tag set from the model, so the scores mean little: {tokens} of {all} words have tags such as {examples}"
            : $"{tokens} of {all} gold words have a tag that the model lacks, and count as wrong: {examples}";
    }

    /// <summary>A word's length without white space and invisible characters, so that both sides count alike.</summary>
    public static int VisibleLength(string word) => word.Count(IsVisible);

    private static bool IsVisible(char unit) => !char.IsWhiteSpace(unit) && !Lookalikes.IsInvisible(unit);

    private static string[] Characters(Sentence sentence) =>
        [
            .. string.Concat(sentence.Words)
                .EnumerateRunes()
                .Where(rune => !rune.IsBmp || IsVisible((char)rune.Value))
                .Select(rune => rune.ToString()),
        ];
}
