using System.Text.Json;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Models;

/// <summary>N-best lists as <c>nbest</c> writes them and <c>rerank</c> reads them: a JSON object a sentence.</summary>
internal static class CandidateFormat
{
    public static void Write(Utf8JsonWriter json, Words words, CandidateList candidates, JsonEncodedText[] tags, string taggerId)
    {
        json.Reset();
        json.WriteStartObject();
        json.WriteStartArray("words"u8);
        for (int i = 0; i < words.Count; i++)
        {
            json.WriteStringValue(words[i]);
        }

        json.WriteEndArray();
        json.WriteStartArray("candidates"u8);
        for (int rank = 0; rank < candidates.Count; rank++)
        {
            json.WriteStartObject();
            json.WriteStartArray("tags"u8);
            foreach (byte tag in candidates[rank])
            {
                json.WriteStringValue(tags[tag]);
            }

            json.WriteEndArray();
            json.WriteNumber("score"u8, candidates.Scores[rank]);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteString("model"u8, taggerId);
        json.WriteEndObject();
        json.Flush();
    }

    /// <summary>Reads a list; <paramref name="onTaggerId"/> learns which tagger made it, if it says.</summary>
    public static (string[] Words, CandidateList Candidates) Read(Line line, TagSet tagSet, Action<string> onTaggerId) =>
        JsonLine.Parse(line, root =>
        {
            string[] words = JsonLine.Texts(root, "words");
            if (JsonLine.Has(root, "model"))
            {
                onTaggerId(JsonLine.Text(root, "model"));
            }

            var candidates = JsonLine
                .Array(root, "candidates")
                .Select(candidate => ((IReadOnlyList<string>)JsonLine.Texts(candidate, "tags"), JsonLine.Number(candidate, "score")));
            return (words, words.Length == 0 ? new CandidateList() : ToList(candidates, words.Length, tagSet));
        });

    public static CandidateList ToList(IEnumerable<(IReadOnlyList<string> Tags, double Score)> candidates, int length, TagSet tagSet)
    {
        var list = new CandidateList();
        list.Reset(length);
        foreach ((IReadOnlyList<string> names, double score) in candidates)
        {
            if (names.Count != length || list.Count == Limits.Candidates)
            {
                throw new InputException(
                    names.Count != length
                        ? $"candidate {list.Count + 1} has {names.Count} tags for {length} words"
                        : "the list is longer than the limit of 10,000 candidates"
                );
            }

            Span<byte> tags = list.Add(
                double.IsNaN(score) ? throw new InputException($"the score of candidate {list.Count + 1} is not a number") : (float)score
            );
            for (int i = 0; i < length; i++)
            {
                tags[i] = tagSet.IndexOf(names[i]) is int tag and >= 0
                    ? (byte)tag
                    : throw new InputException(
                        $"candidate {list.Count} has the tag {Location.Quote(names[i])}, which the model lacks; give nbest and rerank the same model"
                    );
            }
        }

        return list.Count > 0 ? list : throw new InputException("the list has no candidates");
    }
}
