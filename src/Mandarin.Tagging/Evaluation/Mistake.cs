using CsvHelper;
using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Learning;
using static Mandarin.Tagging.Evaluation.Alignment;

namespace Mandarin.Tagging.Evaluation;

/// <summary>A place where a run differs from the gold text.</summary>
/// <param name="Sentence">The gold sentence.</param>
/// <param name="Words">The gold words concerned: one, unless the words were split wrongly.</param>
/// <param name="IsSplit">Whether they were, as opposed to a word having the wrong tag.</param>
/// <param name="Gold">The right tag, or the right words.</param>
/// <param name="Predicted">What was given in its place.</param>
internal sealed record Mistake(Sentence Sentence, Range Words, bool IsSplit, string Gold, string Predicted)
{
    private const int ContextWords = 8;

    public string Text => string.Join(' ', Sentence.Words.Take(Words));

    public string Before =>
        (Words.Start.Value > ContextWords ? "… " : "") + string.Join(' ', Sentence.Words.Take(Words.Start.Value).TakeLast(ContextWords));

    public string After =>
        string.Join(' ', Sentence.Words.Skip(Words.End.Value).Take(ContextWords))
        + (Words.End.Value + ContextWords < Sentence.Words.Count ? " …" : "");

    /// <summary>The mistakes in a sentence. Both sides must have the same characters, white space aside.</summary>
    public static IEnumerable<Mistake> Find(Sentence gold, IReadOnlyList<string> words, IReadOnlyList<string>? tags)
    {
        for (int right = 0, found = 0; right < gold.Words.Count && found < words.Count;)
        {
            // Both sides go on until they end a word at the same place.
            (int firstRight, int firstFound) = (right, found);
            for (
                int lead = VisibleLength(gold.Words[right++]) - VisibleLength(words[found++]);
                lead > 0 ? found < words.Count : lead < 0 && right < gold.Words.Count;

            )
            {
                lead += lead > 0 ? -VisibleLength(words[found++]) : VisibleLength(gold.Words[right++]);
            }

            if (right + found > firstRight + firstFound + 2)
            {
                yield return new(
                    gold,
                    firstRight..right,
                    true,
                    string.Join(' ', gold.Words.Take(firstRight..right)),
                    string.Join(' ', words.Take(firstFound..found))
                );
            }
            else if (gold.Tags is not null && tags is not null && gold.Tags[firstRight] != tags[firstFound])
            {
                yield return new(gold, firstRight..right, false, gold.Tags[firstRight], tags[firstFound]);
            }
        }
    }

    public static void WriteCsv(Stream stream, IEnumerable<Mistake> mistakes, Vocabulary? vocabulary)
    {
        using CsvWriter csv = Cells.CreateCsvWriter(stream);
        csv.WriteHeader(["file", "line", "position", "kind", "before", "text", "after", "gold", "predicted", "known"]);
        foreach (Mistake mistake in mistakes)
        {
            csv.WriteText(mistake.Sentence.Where.File);
            csv.WriteField(mistake.Sentence.Where.Line, default);
            csv.WriteField(mistake.Words.Start.Value + 1, default);
            string known =
                vocabulary is null ? ""
                : mistake.Sentence.Words.Take(mistake.Words).All(vocabulary.IsKnown) ? "yes"
                : "no";
            string[] cells =
            [
                mistake.IsSplit ? "words" : "tag",
                mistake.Before,
                mistake.Text,
                mistake.After,
                mistake.Gold,
                mistake.Predicted,
                known,
            ];
            Array.ForEach(cells, cell => csv.WriteText(cell));
            csv.EndRecord();
        }
    }
}
