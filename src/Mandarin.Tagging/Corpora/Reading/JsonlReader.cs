using System.Text.Json;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>The JSON lines that <c>tag --to jsonl</c> writes.</summary>
internal sealed class JsonlReader : FormatReader
{
    protected override bool IsLineFormat => true;

    public static bool Resembles(string line) =>
        line.AsSpan().TrimStart().StartsWith('{') && line.Contains("\"tokens\"", StringComparison.Ordinal);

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
            JsonElement[] tokens = JsonLine.Array(root, "tokens");
            bool hasTags = tokens.Length == 0 || tokens.Any(token => JsonLine.Has(token, "tag"));
            return
            [
                new Sentence(
                    tokens.Select(token => JsonLine.Text(token, "word")),
                    hasTags ? tokens.Select(token => JsonLine.Text(token, "tag")) : null
                )
                {
                    Where = line.Where,
                    Format = CorpusFormat.Jsonl,
                },
            ];
        });
    }
}
