using System.Text.Json;
using CsvHelper;
using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging;

/// <summary>How often a word occurs with a tag.</summary>
/// <param name="Word">The word; empty where only tags are counted.</param>
/// <param name="Tag">The tag.</param>
/// <param name="Count">The number of uses.</param>
/// <param name="Lines">The number of lines or rows that hold it.</param>
public readonly record struct WordCount(string Word, string Tag, long Count, long Lines);

/// <summary>Words and tags with their counts, commonest first and then in ordinal order.</summary>
public sealed class WordCounts
{
    private readonly bool _wantsMark;

    internal WordCounts(IEnumerable<WordCount> parts, bool byTag, bool wantsMark)
    {
        (IsByTag, _wantsMark) = (byTag, wantsMark);
        Rows =
        [
            .. parts
                .AggregateBy(
                    part => (part.Word, part.Tag),
                    (Count: 0L, Lines: 0L),
                    (sum, part) => (sum.Count + part.Count, sum.Lines + part.Lines)
                )
                .Select(sum => new WordCount(sum.Key.Word, sum.Key.Tag, sum.Value.Count, sum.Value.Lines))
                .OrderByDescending(row => row.Count)
                .ThenBy(row => row.Word, StringComparer.Ordinal)
                .ThenBy(row => row.Tag, StringComparer.Ordinal),
        ];
    }

    /// <summary>The counts.</summary>
    public IReadOnlyList<WordCount> Rows { get; }

    /// <summary>Whether only tags were counted.</summary>
    public bool IsByTag { get; }

    /// <summary>Writes the first rows as CSV, leaving the stream open. A null <paramref name="byteOrderMark"/> is as in <see cref="OutputOptions"/>.</summary>
    public void WriteCsv(Stream stream, int top = int.MaxValue, bool? byteOrderMark = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        new OutputOptions { ByteOrderMark = byteOrderMark }.Begin(stream, _wantsMark && stream is AtomicFile);
        using CsvWriter csv = Cells.CreateCsvWriter(stream);
        csv.WriteHeader(IsByTag ? ["tag", "count", "lines"] : ["word", "tag", "count", "lines"]);
        foreach (WordCount row in Rows.Take(top))
        {
            if (!IsByTag)
            {
                csv.WriteText(row.Word);
            }

            csv.WriteText(row.Tag);
            csv.WriteField(row.Count, default);
            csv.WriteField(row.Lines, default);
            csv.EndRecord();
        }
    }

    /// <summary>Writes the first rows as a JSON array of objects, leaving the stream open.</summary>
    public void WriteJson(Stream stream, int top = int.MaxValue)
    {
        using (var json = new Utf8JsonWriter(stream, JsonlWriter.JsonOptions))
        {
            json.WriteStartArray();
            foreach (WordCount row in Rows.Take(top))
            {
                json.WriteStartObject();
                if (!IsByTag)
                {
                    json.WriteString("word"u8, row.Word);
                }

                json.WriteString("tag"u8, row.Tag);
                json.WriteNumber("count"u8, row.Count);
                json.WriteNumber("lines"u8, row.Lines);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }

        stream.Write("\n"u8);
    }
}
