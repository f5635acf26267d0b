using System.Buffers;
using System.Text.Json;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Models;

namespace Mandarin.Tagging.Streaming;

/// <summary>For <c>nbest</c>: JSON, or for reading a row a candidate with line number, rank, score and tagging.</summary>
internal sealed class NBestProcessor(Model model, WriterOptions format, int count) : SentenceProcessor(model, format)
{
    private readonly JsonEncodedText[] _tags =
    [
        .. model.TagSet.Names.Select(tag => JsonEncodedText.Encode(tag, JsonlWriter.JsonOptions.Encoder)),
    ];
    private readonly string[] _tagNames = model.TagSet.Names;
    private readonly string _taggerId = model.TaggerId;
    private readonly bool _isJson = format.Format == CorpusFormat.Jsonl;

    public override void Process(in Item item, ReadOnlySpan<char> line)
    {
        LoadWords(item, line);
        if (Sentence.Words.Count == 0)
        {
            Writer.WriteGap();
            return;
        }

        CandidateList candidates = Annotator.NBest(count);
        if (_isJson)
        {
            using var json = new Utf8JsonWriter((IBufferWriter<byte>)Output, JsonlWriter.JsonOptions);
            CandidateFormat.Write(json, Sentence.Words, candidates, _tags, _taggerId);
            Output.Append('\n');
            return;
        }

        for (int rank = 0; rank < candidates.Count; rank++)
        {
            Output.Append(FormattableString.Invariant($"{item.Where.Line}\t{rank + 1}\t{candidates.Scores[rank]:0.0000}\t"));
            Sentence.SetTags(_tagNames, candidates[rank]);
            Writer.Write(Sentence);
        }
    }
}
