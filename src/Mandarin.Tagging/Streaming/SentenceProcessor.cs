using System.Diagnostics.CodeAnalysis;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>What the streaming verbs share: an annotator, and a writer into the thread's buffer.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The buffer is only managed memory.")]
internal abstract class SentenceProcessor : IItemProcessor
{
    protected SentenceProcessor(Model model, WriterOptions format)
    {
        Annotator = new Annotator(model);
        Writer = FormatWriter.Create(format, Output);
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

        (Sentence.Where, Sentence.Number) = (item.Where, item.Number);
    }
}
