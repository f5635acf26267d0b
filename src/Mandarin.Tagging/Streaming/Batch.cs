using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>A run of items and their answers. Reusable.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The buffer is only managed memory.")]
internal sealed class Batch(int expectedSize)
{
    private readonly List<Item> _items = [];
    private char[] _text = new char[expectedSize];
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
        Size += _items[^1].Size;
    }

    public void Process(IItemProcessor processor, bool skipsErrors)
    {
        ReadOnlySpan<Item> items = CollectionsMarshal.AsSpan(_items);
        for (int i = 0, prepared = 0; i < items.Length; i++)
        {
            ref readonly Item item = ref items[i];
            int mark = processor.Output.Count;
            try
            {
                prepared = i < prepared ? prepared : i + processor.Prepare(items[i..], _text);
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
