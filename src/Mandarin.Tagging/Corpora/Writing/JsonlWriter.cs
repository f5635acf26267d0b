using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>A JSON object a sentence. An empty line stays empty.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The JSON writer is flushed after each sentence and owns no resource.")]
internal sealed class JsonlWriter(Utf8Buffer output) : FormatWriter(output)
{
    /// <summary>Compact, with Chinese left unescaped.</summary>
    public static readonly JsonWriterOptions JsonOptions = new() { Encoder = new MinimalJsonEncoder(), SkipValidation = true };

    private readonly Utf8JsonWriter _json = new((IBufferWriter<byte>)output, JsonOptions);
    private readonly Offsets _offsets = new();

    public static double Round(double probability) => Math.Round(Math.Min(1, probability), 6);

    public override void Write(Annotation sentence)
    {
        if (sentence.Words.Count > 0)
        {
            _json.Reset();
            _json.WriteStartObject();
            _json.WriteStartArray("tokens"u8);
            for (int i = 0; i < sentence.Words.Count; i++)
            {
                WriteToken(sentence, i);
            }

            _json.WriteEndArray();
            _json.WriteEndObject();
            _json.Flush();
        }

        Output.Append('\n');
    }

    private void WriteToken(Annotation sentence, int index)
    {
        _json.WriteStartObject();
        _json.WriteString("word"u8, sentence.Words[index]);
        if (sentence.HasTags)
        {
            _json.WriteString("tag"u8, sentence.Tag(index));
        }

        (int start, int end) = _offsets.Of(sentence, index);
        _json.WriteNumber("start"u8, start);
        _json.WriteNumber("end"u8, end);
        if (sentence.HasProbabilities)
        {
            _json.WriteNumber("probability"u8, Round(sentence.Probability(index)));
        }

        if (sentence.HasAlternatives)
        {
            _json.WriteStartArray("alternatives"u8);
            foreach (TagProbability alternative in sentence.Alternatives(index))
            {
                _json.WriteStartObject();
                _json.WriteString("tag"u8, alternative.Tag);
                _json.WriteNumber("probability"u8, Round(alternative.Probability));
                _json.WriteEndObject();
            }

            _json.WriteEndArray();
        }

        _json.WriteEndObject();
    }
}
