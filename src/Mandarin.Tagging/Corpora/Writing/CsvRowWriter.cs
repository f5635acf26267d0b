using CsvHelper;
using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>A row a word, under a header. Text that a spreadsheet would run as a formula is escaped.</summary>
internal sealed class CsvRowWriter(Utf8Buffer output, WriterOptions options) : FormatWriter(output)
{
    private readonly CsvWriter _csv = Cells.CreateCsvWriter(output);
    private readonly Offsets _offsets = new();

    public override void WriteHeader()
    {
        string[] optional =
        [
            .. options.Probabilities ? ["probability"] : Array.Empty<string>(),
            .. options.Alternatives ? ["alternatives"] : Array.Empty<string>(),
        ];
        string[] place = options.Rows ? ["file", "row"] : [];
        _csv.WriteHeader([.. place, "sentence", "word", "tag", "start", "end", .. optional]);
        _csv.Flush();
    }

    public override void Write(Annotation sentence)
    {
        for (int i = 0; i < sentence.Words.Count; i++)
        {
            if (sentence.Words[i].ContainsAny('\r', '\n'))
            {
                throw CannotHold(sentence, "csv", "word", sentence.Words[i]);
            }
        }

        for (int i = 0; i < sentence.Words.Count; i++)
        {
            (int start, int end) = _offsets.Of(sentence, i);
            if (options.Rows)
            {
                _csv.WriteText(sentence.Where.File);
                _csv.WriteField(sentence.Row, default);
            }

            _csv.WriteField(sentence.Number, default);
            _csv.WriteText(sentence.Words[i]);
            _csv.WriteText(sentence.HasTags ? sentence.Tag(i) : "");
            _csv.WriteField(start, default);
            _csv.WriteField(end, default);
            if (options.Probabilities)
            {
                _csv.WriteField(JsonlWriter.Round(sentence.Probability(i)), "0.######");
            }

            if (options.Alternatives)
            {
                _csv.WriteText(string.Join('|', sentence.Alternatives(i).ToArray().Select(alternative => alternative.Tag)));
            }

            _csv.EndRecord();
        }

        _csv.Flush();
    }
}
