using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>The CRF tagger's templates that join several words, over one sentence. These are looked up token by token.</summary>
internal sealed class ContextFeatures(Lexicon? dictionary)
{
    public const int MostKeys = 24;

    private const int Reach = 2;

    private WordTraits[] _words = [];
    private (short Behind, short Ahead)[] _clauses = [];

    // One for the gap before each word, and one after the last.
    private Joint[] _joints = [];
    private int _length;

    /// <summary>Returns the sentence's words, to be filled in before <see cref="Extract"/>.</summary>
    public Span<WordTraits> Reset(int length)
    {
        Span<WordTraits> padded = Buffers.Take(ref _words, (_length = length) + (2 * Reach));
        padded[0] = padded[1] = padded[^2] = padded[^1] = WordTraits.Boundary;
        return padded[Reach..^Reach];
    }

    /// <summary>Writes the keys of each of the ascending <paramref name="positions"/> in turn, and returns how many each has.</summary>
    public int Extract(Words words, ReadOnlySpan<int> positions, Span<ulong> storage)
    {
        Buffers.Grow(ref _joints, _length + 1);
        int gap = 0, each = 0;
        foreach (int position in positions)
        {
            for (gap = Math.Max(gap, position); gap <= position + 1; gap++)
            {
                _joints[gap] = gap > 0 && gap < _length ? Join(_words[gap + Reach - 1].Key, words[gap - 1], words[gap]) : default;
            }
        }

        MarkClauses();
        for (int i = 0; i < positions.Length; i++)
        {
            each = At(positions[i], storage[(i * each)..]);
        }

        return each;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Joint Join(ulong key, ReadOnlySpan<char> first, ReadOnlySpan<char> second)
    {
        key = WordForm.Key(second, key);
        dictionary?.Prefetch(key);
        return new Joint(key, (Math.Min(first.Length, 2) << 2) | Math.Min(second.Length, 2), (Characters.Fold(first[^1]) << 16) | Characters.Fold(second[0]));
    }

    // Notes which common tags stand before and after each word in its clause: 在 is a verb unless another follows.
    private void MarkClauses()
    {
        Span<(short Behind, short Ahead)> clauses = Buffers.Take(ref _clauses, _length);
        ReadOnlySpan<WordTraits> words = _words.AsSpan(Reach, _length);
        for (int i = 0, back = _length - 1, behind = 0, ahead = 0; i < words.Length; i++, back--)
        {
            (clauses[i].Behind, clauses[back].Ahead) = ((short)behind, (short)ahead);

            // A clause end is negative, and clears the marks.
            behind = (behind | (int)words[i].Mark) & ~(words[i].Mark >> 15);
            ahead = (ahead | (int)words[back].Mark) & ~(words[back].Mark >> 15);
        }
    }

    // The dictionary's tag for two neighbours written as one word, such as 博物 馆 or 经济 发展.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Compound(in Joint joint) => dictionary?[joint.Key].Tag is int tag and > 0 ? (tag << 4) | joint.Lengths : 0;

    private int At(int position, Span<ulong> storage)
    {
        ReadOnlySpan<WordTraits> window = _words.AsSpan(position, (2 * Reach) + 1);
        ref readonly WordTraits before = ref window[0], previous = ref window[1], word = ref window[2], next = ref window[3], after = ref window[4];
        (int behind, int ahead) = _clauses[position];
        (int leftCompound, int rightCompound) = (Compound(_joints[position]), Compound(_joints[position + 1]));
        var keys = new KeyList(storage, family: 10);
        keys.Add(before.Key);
        keys.Add(after.Key);
        keys.Add(before.Class);
        keys.Add(after.Class);
        keys.Add(previous.Key, word.Key);
        keys.Add(word.Key, next.Key);
        keys.Add(previous.Key, next.Key);
        keys.Add(before.Key, previous.Key);
        keys.Add(next.Key, after.Key);
        keys.Add(before.Key, previous.Key, word.Key);
        keys.Add(previous.Key, word.Key, next.Key);
        keys.Add(word.Key, next.Key, after.Key);
        keys.Add(word.Key, previous.Coarse);
        keys.Add(word.Key, next.Coarse);
        keys.Add(word.Key, ahead);
        keys.Add(word.Key, behind);
        keys.Add(_joints[position].Edges);
        keys.Add(_joints[position + 1].Edges);
        keys.Add(leftCompound);
        keys.Add(rightCompound);
        keys.Add(Math.Sign(leftCompound), Math.Sign(rightCompound), word.Coarse);
        return keys.Keys.Length;
    }

    /// <summary>Two neighbours: the key of both as one word, their lengths, and the characters that meet.</summary>
    private readonly record struct Joint(ulong Key, int Lengths, int Edges);
}
