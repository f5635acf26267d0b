using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Text;

/// <summary>Where a word lies in its text, in UTF-16 units; the end is exclusive.</summary>
internal readonly record struct WordBounds(int Start, int End);

/// <summary>A view of consecutive words in a text. It holds no strings, so tagging allocates nothing per word.</summary>
internal readonly struct Words(char[] text, WordBounds[] bounds, int offset, int count)
{
    public int Count => count;

    public ReadOnlySpan<char> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            WordBounds word = bounds[offset + index];
            return text.AsSpan(word.Start, word.End - word.Start);
        }
    }

    public static Words From(IReadOnlyList<string> words) => new WordBuffer().Load(words);

    public WordBounds Bounds(int index) => bounds[offset + index];

    public Words Slice(int start, int length) => new(text, bounds, offset + start, length);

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
