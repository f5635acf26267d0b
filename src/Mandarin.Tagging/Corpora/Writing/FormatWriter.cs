using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>How to write. The last three say which optional columns a table has.</summary>
internal sealed record WriterOptions(
    CorpusFormat Format,
    char Separator = '_',
    TagColumn TagColumn = TagColumn.Upos,
    bool Probabilities = false,
    bool Alternatives = false,
    bool Rows = false
);

/// <summary>Writes sentences in one format. What the format could not give back unchanged is an error.</summary>
internal abstract class FormatWriter(Utf8Buffer output)
{
    protected Utf8Buffer Output => output;

    public static FormatWriter Create(WriterOptions options, Utf8Buffer output) =>
        options.Format switch
        {
            CorpusFormat.Words => new LineWriter(output, separator: null),
            CorpusFormat.Tagged => new LineWriter(output, options.Separator),
            CorpusFormat.Columns => new ColumnsWriter(output),
            CorpusFormat.Csv => new CsvRowWriter(output, options),
            CorpusFormat.Conllu => new ConlluWriter(output, options.TagColumn),
            CorpusFormat.Trees => new TreeWriter(output),
            CorpusFormat.Jsonl => new JsonlWriter(output),
            _ => throw new ArgumentException($"{options.Format} is not a format that can be written.", nameof(options)),
        };

    public static void WriteAll(
        Stream stream,
        IEnumerable<Sentence> sentences,
        WriterOptions options,
        Action<InputException>? onSkipped = null
    )
    {
        using var buffer = new Utf8Buffer();
        FormatWriter writer = Create(options, buffer);
        var annotation = new Annotation();
        writer.WriteHeader();
        foreach (Sentence sentence in sentences)
        {
            annotation.Load(sentence);
            annotation.Record = ++annotation.Number;
            int mark = buffer.Count;
            try
            {
                writer.Write(annotation);
            }
            catch (InputException error) when (onSkipped is not null)
            {
                buffer.Count = mark;
                writer.WriteGap();
                onSkipped(error);
            }

            if (buffer.Count >= 1 << 16)
            {
                buffer.MoveTo(stream);
            }
        }

        buffer.MoveTo(stream);
    }

    public virtual void WriteHeader() { }

    public abstract void Write(Annotation sentence);

    /// <summary>Keeps the place of a sentence that was skipped: an empty line in line formats, and otherwise nothing.</summary>
    public void WriteGap() => Write(new Annotation());

    protected static InputException CannotHold(
        Annotation sentence,
        string format,
        string what,
        ReadOnlySpan<char> text,
        string remedy = "--to jsonl"
    ) => sentence.Where.Error($"the {format} format cannot hold the {what} {Location.Quote(text)}; use {remedy}");

    protected static void RequireTags(Annotation sentence)
    {
        if (!sentence.HasTags && sentence.Words.Count > 0)
        {
            throw sentence.Where.Error("no tags found; add them with 'zhtag tag', or name the format with --from or --separator");
        }
    }

    /// <summary>Writes a word's tag, or all the tags kept for it with | between them.</summary>
    protected void AppendTags(Annotation sentence, int index)
    {
        output.Append(sentence.Tag(index));
        if (sentence.HasAlternatives)
        {
            foreach (TagProbability alternative in sentence.Alternatives(index)[1..])
            {
                output.Append('|');
                output.Append(alternative.Tag);
            }
        }
    }
}
