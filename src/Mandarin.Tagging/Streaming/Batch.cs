using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>One unit of input: a plain line, or a sentence that a format reader has parsed.</summary>
/// <param name="Text">Where the line lies in its batch's text.</param>
/// <param name="Sentence">The parsed sentence, or null for a line.</param>
/// <param name="Where">Its place in the input.</param>
/// <param name="Number">Its number in the whole input, from 1.</param>
internal readonly record struct Item(Range Text, Sentence? Sentence, Location Where, long Number);

/// <summary>Answers items, for one thread.</summary>
internal interface IItemProcessor
{
    /// <summary>Where the answers go.</summary>
    Utf8Buffer Output { get; }

    /// <summary>Writes the answer to one item, or throws an <see cref="InputException"/>.</summary>
    void Process(in Item item, ReadOnlySpan<char> line);

    /// <summary>Writes what keeps the place of an item that was skipped.</summary>
    void Skip(in Item item);
}

/// <summary>A run of items and their answers. Reusable.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The buffer is only managed memory.")]
internal sealed class Batch
{
    private readonly List<Item> _items = [];
    private char[] _text = [];
    private int _textLength;

    public Utf8Buffer Output { get; } = new();

    public List<InputException> Skipped { get; } = [];

    /// <summary>What stopped the batch; the output holds the answers before it.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>About how many characters it holds.</summary>
    public int Size { get; private set; }

    public void Add(ReadOnlySpan<char> line, Sentence? sentence, Location where, long number)
    {
        Buffers.Grow(ref _text, _textLength + line.Length);
        line.CopyTo(_text.AsSpan(_textLength));
        _items.Add(new Item(_textLength..(_textLength += line.Length), sentence, where, number));
        Size += 1 + line.Length + (8 * sentence?.Words.Count ?? 0);
    }

    public void Process(IItemProcessor processor, bool skipsErrors)
    {
        foreach (Item item in _items)
        {
            int mark = processor.Output.Count;
            try
            {
                processor.Process(item, _text.AsSpan(item.Text));
            }
            catch (InputException error) when (skipsErrors)
            {
                processor.Output.Count = mark;
                processor.Skip(item);
                Skipped.Add(error);
            }
            catch (Exception error)
            {
                processor.Output.Count = mark;
                Failure = error;
                break;
            }
        }

        processor.Output.MoveTo(Output);
    }

    public void Clear()
    {
        _items.Clear();
        Skipped.Clear();
        (Size, _textLength, Output.Count) = (0, 0, 0);
    }
}
