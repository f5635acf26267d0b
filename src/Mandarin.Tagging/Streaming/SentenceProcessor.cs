using System.Diagnostics.CodeAnalysis;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;

namespace Mandarin.Tagging.Streaming;

/// <summary>What the streaming verbs share: an annotator, and a writer into the thread's buffer.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The buffer is only managed memory.")]
internal abstract class SentenceProcessor : IItemProcessor
{
    protected SentenceProcessor(Model model, WriterOptions format)
        : this(model, output => FormatWriter.Create(format, output)) { }

    protected SentenceProcessor(Model model, Func<Utf8Buffer, FormatWriter> createWriter)
    {
        Annotator = new Annotator(model);
        Writer = createWriter(Output);
    }

    public Utf8Buffer Output { get; } = new();

    protected Annotator Annotator { get; }

    protected FormatWriter Writer { get; }

    protected Annotation Sentence => Annotator.Sentence;

    public virtual int Prepare(ReadOnlySpan<Item> items, ReadOnlySpan<char> text) => items.Length;

    public abstract void Process(in Item item, ReadOnlySpan<char> line);

    public void Skip(in Item item) => Writer.WriteGap();

    protected void LoadWords(in Item item, ReadOnlySpan<char> line)
    {
        if (item.Sentence is null)
        {
            Sentence.Reset(Sentence.Line.Split(line));
            Sentence.Source = null;
        }
        else
        {
            Sentence.Load(item.Sentence);
        }

        (Sentence.Where, Sentence.Number, Sentence.Record) = (item.Where, item.Number, item.Number);
    }
}
