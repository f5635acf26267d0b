using System.Runtime.CompilerServices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Text;

/// <summary>A word's folded code points, from which its spelling features are made.</summary>
internal ref struct WordForm
{
    /// <summary>A longer word keeps its two ends, so that the cost of its features is bounded.</summary>
    public const int Capacity = 24;

    public const ulong EmptyKey = 0x5A48_5441_4721;

    /// <summary>The <see cref="Shape"/> of a word of ordinary Han characters.</summary>
    public const ulong HanShape = (ulong)CharacterClass.Han + 1;

    private readonly Span<int> _points;

    public WordForm(ReadOnlySpan<char> word, Span<int> storage)
    {
        int length = 0;
        for (int index = 0; index < word.Length;)
        {
            if (length == Capacity / 2 && word.Length - index > Capacity / 2)
            {
                index = word.Length - (Capacity / 2);
            }

            storage[length++] = Characters.Fold(Characters.Next(word, ref index));
        }

        _points = storage[..length];
    }

    public readonly ReadOnlySpan<int> Points => _points;

    public readonly int Length => _points.Length;

    public readonly int First => _points[0];

    public readonly int Last => _points[^1];

    /// <summary>The run of character classes with repeats collapsed: 1998年 and 7月 have one shape.</summary>
    public readonly ulong Shape
    {
        get
        {
            ulong shape = 0;
            foreach (int point in _points)
            {
                ulong code = (ulong)Characters.Classify(point) + 1;
                shape = (shape & 15) == code ? shape : (shape << 4) | code;
            }

            return shape;
        }
    }

    /// <summary>The key of a word, equal for its simplified, traditional, full-width and half-width spellings. It can carry on from the key of a prefix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Key(ReadOnlySpan<char> word, ulong key = EmptyKey)
    {
        // Nine words in ten have one or two characters, and no branch predictor can tell which.
        if ((uint)(word.Length - 1) < 2 && !char.IsSurrogate(word[^1]))
        {
            (int first, int last) = Characters.Fold(word[0], word[^1]);
            ulong one = Keys.Mix(key, first),
                two = Keys.Mix(one, last);
            return one ^ ((one ^ two) & (ulong)(1L - word.Length));
        }

        return LongKey(word, key);
    }

    /// <summary>Writes the key of each word.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void KeysOf(Words words, Span<ulong> keys)
    {
        ReadOnlySpan<char> text = words.Buffer;
        ReadOnlySpan<WordBounds> bounds = words.AllBounds;
        keys = keys[..bounds.Length];
        for (int i = 0; i < bounds.Length; i++)
        {
            keys[i] = Key(text.Slice(bounds[i].Start, bounds[i].Length));
        }
    }

    /// <summary>The key of the word spelt by these folded code points.</summary>
    public static ulong Key(ReadOnlySpan<int> folded)
    {
        ulong key = EmptyKey;
        foreach (int point in folded)
        {
            key = Keys.Mix(key, point);
        }

        return key;
    }

    public readonly ulong Prefix(int length) => Key(_points[..length]);

    public readonly ulong Suffix(int length) => Key(_points[^length..]);

    /// <summary>A bit for each character class in the word.</summary>
    public readonly int Classes()
    {
        int classes = 0;
        foreach (int point in _points)
        {
            classes |= 1 << (int)Characters.Classify(point);
        }

        return classes;
    }

    public readonly bool Has(CharacterClass wanted) => (Classes() & (1 << (int)wanted)) != 0;

    public readonly bool IsPunctuation() => Classes() == 1 << (int)CharacterClass.Punctuation;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong LongKey(ReadOnlySpan<char> word, ulong key)
    {
        for (int index = 0; index < word.Length;)
        {
            key = Keys.Mix(key, Characters.Fold(Characters.Next(word, ref index)));
        }

        return key;
    }
}
