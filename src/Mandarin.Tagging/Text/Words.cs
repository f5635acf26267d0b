using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Text;

/// <summary>Where a word lies in its text, in UTF-16 units; the end is exclusive.</summary>
internal readonly record struct WordBounds(int Start, int End)
{
    public int Length => End - Start;
}

/// <summary>A view of consecutive words in a text. It holds no strings, so tagging allocates nothing per word.</summary>
internal readonly struct Words(char[] text, WordBounds[] bounds, int offset, int count)
{
    public int Count => count;

    /// <summary>What the bounds index. It has at least a vector's worth of slack after the last word.</summary>
    public ReadOnlySpan<char> Buffer => text;

    public ReadOnlySpan<WordBounds> AllBounds => bounds.AsSpan(offset, count);

    /// <summary>The text from the first word to the last.</summary>
    public ReadOnlySpan<char> Text => count == 0 ? default : text.AsSpan(Bounds(0).Start..Bounds(count - 1).End);

    public ReadOnlySpan<char> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            WordBounds word = bounds[offset + index];
            return text.AsSpan(word.Start, word.Length);
        }
    }

    public static Words From(IReadOnlyList<string> words) => new WordBuffer().Load(words);

    public WordBounds Bounds(int index) => bounds[offset + index];

    public Words Slice(int start, int length) => new(text, bounds, offset + start, length);

    /// <summary>Other words in the same text.</summary>
    public Words With(WordBounds[] others, int length) => new(text, others, 0, length);

    public string[] ToStrings()
    {
        string[] strings = new string[count];
        for (int i = 0; i < count; i++)
        {
            strings[i] = this[i].ToString();
        }

        return strings;
    }
}
