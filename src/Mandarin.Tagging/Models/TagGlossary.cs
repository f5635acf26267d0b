using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Models;

/// <summary>What the tags of a well-known tag set mean.</summary>
internal sealed record TagGlossary(string Name, Dictionary<string, string> Meanings)
{
    private static readonly string[] Files = ["upos.tsv", "treebank.tsv", "peoples-daily.tsv"];

    /// <summary>The glossary that explains at least two thirds of the tags, or null.</summary>
    public static TagGlossary? For(IReadOnlyList<string> tags) =>
        Files
            .Select(Read)
            .Where(glossary => 3 * tags.Count(glossary.Meanings.ContainsKey) >= 2 * tags.Count)
            .MaxBy(glossary => tags.Count(glossary.Meanings.ContainsKey));

    // The first line is the tag set's name.
    private static TagGlossary Read(string file)
    {
        string[] lines = Resources.ReadText(file).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return new TagGlossary(lines[0], lines[1..].Select(line => line.Split('\t')).ToDictionary(cells => cells[0], cells => cells[1]));
    }
}
