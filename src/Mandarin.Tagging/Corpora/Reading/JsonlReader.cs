using System.Text.Json;
using System.Text.RegularExpressions;
using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>The JSON lines that <c>tag --to jsonl</c> writes, or objects with parallel lists of words and tags.</summary>
internal sealed partial class JsonlReader : FormatReader
{
    private static readonly string[] WordLists = ["tokens", "words", "token", "word", "forms", "tok"];
    private static readonly string[] TagLists = ["pos_tags", "upos", "pos", "postags", "upos_tags", "xpos", "tags", "labels"];
    protected override bool IsLineFormat => true;

    public static bool Resembles(string line) => line.AsSpan().TrimStart().StartsWith('{') && WordList().IsMatch(line);

    protected override LineRole RoleOf(Line line) => LineRole.Last;

    protected override IReadOnlyList<Sentence> Parse(List<Line> lines)
    {
        Line line = lines[0];
        if (line.IsBlank)
        {
            return [new Sentence([], []) { Where = line.Where }];
        }

        return JsonLine.Parse<IReadOnlyList<Sentence>>(line, root =>
        {
            string wordList = Array.Find(WordLists, name => IsList(root, name)) ?? "tokens";
            JsonElement[] tokens = JsonLine.Array(root, wordList);
            (string[] words, string[]? tags) = tokens is [{ ValueKind: JsonValueKind.String }, ..]
                ? FromLists(root, wordList)
                : FromTokens(tokens);
            return [new Sentence(words, tags) { Where = line.Where, Format = CorpusFormat.Jsonl }];
        });
    }

    private static bool IsList(JsonElement root, string name) =>
        JsonLine.Has(root, name) && root.GetProperty(name).ValueKind == JsonValueKind.Array;

    private static (string[] Words, string[]? Tags) FromTokens(JsonElement[] tokens) =>
        (
            [.. tokens.Select(token => JsonLine.Text(token, "word"))],
            tokens.Length == 0 || tokens.Any(token => JsonLine.Has(token, "tag"))
                ? [.. tokens.Select(token => JsonLine.Text(token, "tag"))]
                : null
        );

    private static (string[] Words, string[]? Tags) FromLists(JsonElement root, string wordList)
    {
        string[] words = JsonLine.Texts(root, wordList);
        if (Array.Find(TagLists, name => IsList(root, name)) is not string tagList)
        {
            return (words, null);
        }

        // Data sets often number their tags.
        JsonElement[] items = JsonLine.Array(root, tagList);
        string[] tags = items.All(item => item.ValueKind == JsonValueKind.Number)
            ? [.. items.Select(item => item.GetRawText())]
            : JsonLine.Texts(root, tagList);
        return tags.Length == words.Length
            ? (words, tags)
            : throw new InputException($"\"{wordList}\" has {words.Length} items, but \"{tagList}\" has {tags.Length}");
    }

    [GeneratedRegex(
        """
            "(tokens?|words?|forms|tok)"\s*:\s*\[
            """
    )]
    private static partial Regex WordList();
}
