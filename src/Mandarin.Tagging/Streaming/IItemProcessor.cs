using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Tables;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>The rest of a table's row, in its batch's text.</summary>
/// <param name="Before">What goes before the answer.</param>
/// <param name="After">What goes after it.</param>
/// <param name="Delimiter">The <see cref="Table.Delimiter"/> if the answer is to be a cell; 0 if the row gets none.</param>
/// <param name="Row">The row's number among its file's data rows, from 1.</param>
internal readonly record struct Frame(Range Before, Range After, char Delimiter, long Row);

/// <summary>One unit of input: a plain line, or a sentence that a format reader has parsed.</summary>
/// <param name="Text">Where the line lies in its batch's text.</param>
/// <param name="Sentence">The parsed sentence, or null for a line.</param>
/// <param name="Where">Its place in the input.</param>
/// <param name="Number">Its number in the whole input, from 1.</param>
internal readonly record struct Item(Range Text, Sentence? Sentence, Location Where, long Number)
{
    /// <summary>What surrounds its answer, if it is a table's row.</summary>
    public Frame Frame { get; init; }

    /// <summary>About how many characters it holds; at least 1.</summary>
    public int Size => 1 + Text.End.Value - Frame.Before.Start.Value + (8 * Sentence?.Words.Count ?? 0);
}

/// <summary>Answers items, for one thread.</summary>
internal interface IItemProcessor
{
    /// <summary>Where the answers go.</summary>
    Utf8Buffer Output { get; }

    /// <summary>Gets ready for the next items, which lie in <paramref name="text"/>, and returns for how many: one or more.</summary>
    int Prepare(ReadOnlySpan<Item> items, ReadOnlySpan<char> text);

    /// <summary>Writes the answer to one item, or throws an <see cref="InputException"/>.</summary>
    void Process(in Item item, ReadOnlySpan<char> line);

    /// <summary>Writes what keeps the place of an item that was skipped.</summary>
    void Skip(in Item item);
}
