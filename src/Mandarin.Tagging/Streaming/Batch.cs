using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Tables;

namespace Mandarin.Tagging.Streaming;

/// <summary>A run of items and their answers. Reusable.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The buffer is only managed memory.")]
internal sealed class Batch(int expectedSize, bool isFramed)
{
    private static readonly SearchValues<char> LineBreaks = SearchValues.Create("\r\n");

    private readonly List<Item> _items = [];
    private char[] _text = new char[expectedSize];
    private byte[] _cell = [];
    private int _textLength;

    public Utf8Buffer Output { get; } = new();

    public List<InputException> Skipped { get; } = [];

    /// <summary>What stopped the batch; the output holds the answers before it.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>About how many characters it holds.</summary>
    public int Size { get; private set; }

    public void Add(in TableRow row, Sentence? sentence, long number, char delimiter = '\0', long rowNumber = 0)
    {
        var frame = new Frame(Append(row.Before), Append(row.After), delimiter, rowNumber);
        _items.Add(new Item(Append(row.Text), sentence, row.Where, number) { Frame = frame });
        if (rowNumber > 0)
        {
            // A line break in a cell is only white space.
            _text.AsSpan(_items[^1].Text).ReplaceAny(LineBreaks, ' ');
        }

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

            if (isFramed)
            {
                PutInFrame(item.Frame, processor.Output, mark);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Range Append(ReadOnlySpan<char> text)
    {
        text.CopyTo(Buffers.Take(ref _text, _textLength + text.Length)[_textLength..]);
        return _textLength..(_textLength += text.Length);
    }

    // Takes back the answer that starts at the mark, and writes it again as a cell of its row.
    private void PutInFrame(Frame frame, Utf8Buffer output, int mark)
    {
        Span<byte> answer = Buffers.Take(ref _cell, output.Count - mark);
        output.Written[mark..].CopyTo(answer);
        output.Count = mark;
        output.AppendLong(_text.AsSpan(frame.Before));
        if (frame.Delimiter != '\0')
        {
            output.AppendCell(answer, frame.Delimiter);
        }

        output.Append(_text.AsSpan(frame.After));
    }
}
