using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Dictionaries;

/// <summary>A word of a dictionary. The frequency is 1 where none is given.</summary>
internal readonly record struct DictionaryEntry(string Word, double Frequency, string? Tag);

/// <summary>The entries of dictionaries, with no string for each: a large one has hundreds of thousands.</summary>
internal sealed class DictionaryEntries
{
    public const int NoTag = -1;

    private readonly Dictionary<string, int> _tagNumbers = [];
    private Entry[] _entries = [];
    private char[] _text = [];
    private int _length;

    public int Count { get; private set; }

    /// <summary>The tags, in order of first use.</summary>
    public List<string> Tags { get; } = [];

    public ReadOnlySpan<char> Word(int index) => _text.AsSpan(_entries[index].Start, _entries[index].Length);

    public float Frequency(int index) => _entries[index].Frequency;

    /// <summary>An index into <see cref="Tags"/>, or <see cref="NoTag"/>.</summary>
    public int Tag(int index) => _entries[index].Tag;

    public bool HasTag(ReadOnlySpan<char> tag) => _tagNumbers.GetAlternateLookup<ReadOnlySpan<char>>().ContainsKey(tag);

    public void Reserve(int entries, int characters)
    {
        Buffers.Grow(ref _entries, Count + entries);
        Buffers.Grow(ref _text, _length + characters);
    }

    public void Add(ReadOnlySpan<char> word, double frequency, ReadOnlySpan<char> tag) => Set(AddPlace(), word, frequency, tag);

    /// <summary>Keeps the place of an entry that is not understood yet. Until it is set, its word is empty.</summary>
    public int AddPlace()
    {
        Buffers.Grow(ref _entries, Count + 1);
        return Count++;
    }

    /// <summary>Fills a place. A run of white space in the word becomes one space.</summary>
    public void Set(int index, ReadOnlySpan<char> word, double frequency, ReadOnlySpan<char> tag)
    {
        Span<char> copy = Buffers.Take(ref _text, _length + word.Length)[_length..];
        int length = 0;
        foreach (char unit in word.Trim())
        {
            copy[length] = unit <= '\u3000' && char.IsWhiteSpace(unit) ? ' ' : unit;
            length += (copy[length] == ' ' && (length == 0 || copy[length - 1] == ' ')) || Lookalikes.IsInvisible(unit) ? 0 : 1;
        }

        int number = NoTag;
        if (!tag.IsEmpty && !_tagNumbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(tag, out number))
        {
            Tags.Add(tag.ToString());
            _tagNumbers[Tags[^1]] = number = Tags.Count - 1;
        }

        _entries[index] = new Entry(_length, length, (float)frequency, number);
        _length += length;
    }

    public List<DictionaryEntry> ToList() =>
        [
            .. Enumerable
                .Range(0, Count)
                .Where(index => !Word(index).IsEmpty)
                .Select(index => new DictionaryEntry(Word(index).ToString(), Frequency(index), Tag(index) < 0 ? null : Tags[Tag(index)])),
        ];

    private readonly record struct Entry(int Start, int Length, float Frequency, int Tag);
}
