using System.Globalization;
using System.Text;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>Corpora with a character a row, labelled B, M or I, E and S, each with or without <c>-TAG</c>.</summary>
internal static class CharacterLabels
{
    /// <summary>Whether rows are so labelled. It goes by the majority, so that one bad row is reported as such.</summary>
    public static bool AreIn(List<(string Text, string Label)> rows) =>
        rows.Any(row => row.Label is ['B' or 'b', ..] && IsLabel(row.Label))
        && rows.Count(row => IsLabel(row.Label) && new StringInfo(row.Text).LengthInTextElements == 1) >= 0.9 * rows.Count;

    /// <summary>The words of a sentence's rows, and their tags if they have any.</summary>
    public static (IEnumerable<string> Words, IEnumerable<string>? Tags) Join(string[] characters, string[] labels, List<Line> lines)
    {
        List<(StringBuilder Word, string Tag)> words = [];
        bool isOpen = false;
        for (int i = 0; i < labels.Length; i++)
        {
            string label = IsLabel(labels[i])
                ? labels[i]
                : throw lines[i].Where.Error($"the label {Location.Quote(labels[i])} is none of B, M, I, E and S");
            (char place, string tag) = (char.ToUpperInvariant(label[0]), label[Math.Min(2, label.Length)..]);
            if (place is 'B' or 'S')
            {
                words.Add((new StringBuilder(), tag));
            }
            else if (!isOpen || tag != words[^1].Tag)
            {
                throw lines[i].Where.Error($"the label {Location.Quote(label)} continues no word of its kind; is a B missing?");
            }

            if ((tag == "") != (words[0].Tag == ""))
            {
                throw lines[i].Where.Error("some of the sentence's labels have a tag, and others none");
            }

            words[^1].Word.Append(characters[i]);
            isOpen = place is not ('E' or 'S');
        }

        return (words.Select(word => word.Word.ToString()), words[0].Tag == "" ? null : words.Select(word => word.Tag));
    }

    private static bool IsLabel(string label) => "BMIESbmies".Contains(label.FirstOrDefault(' ')) && label is [_] or [_, '-' or '_', _, ..];
}
