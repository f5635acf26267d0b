using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>The CRF tagger's templates that join several words, looked up token by token. An empty word stands for a place beyond a sentence.</summary>
internal sealed class ContextFeatures(Lexicon? lexicon)
{
    public const int MostKeys = 24;

    /// <summary>How far a template looks to each side.</summary>
    public const int Reach = 2;

    private WordTraits[] _words = [];
    private (short Behind, short Ahead)[] _clauses = [];

    // One for the gap before each word, and one after the last.
    private Joint[] _joints = [];
    private int[] _gaps = [];
    private ulong[] _joinedKeys = [];
    private LexiconEntry[] _joinedEntries = [];
    private int _length;

    /// <summary>Returns the sentence's words, to be filled in before <see cref="Extract"/>.</summary>
    public Span<WordTraits> Reset(int length)
    {
        Span<WordTraits> padded = Buffers.Take(ref _words, (_length = length) + (2 * Reach));
        padded[0] = padded[1] = padded[^2] = padded[^1] = WordTraits.Boundary;
        return padded[Reach..^Reach];
    }

    /// <summary>Writes the keys of each of the ascending <paramref name="positions"/> in turn, and where each one's keys end.</summary>
    public void Extract(Words words, ReadOnlySpan<int> positions, Span<ulong> storage, Span<int> ends)
    {
        Buffers.Grow(ref _joints, _length + 1);
        ReadOnlySpan<int> gaps = InnerGaps(positions);
        NoteEdges(words, gaps);
        if (lexicon is not null)
        {
            FindCompounds(words, gaps, lexicon);
        }

        MarkClauses();
        for (int i = 0, count = 0; i < positions.Length; i++)
        {
            ends[i] = count += At(positions[i], storage[count..]);
        }
    }

    private void NoteEdges(Words words, ReadOnlySpan<int> gaps)
    {
        ReadOnlySpan<char> text = words.Buffer;
        ReadOnlySpan<WordBounds> bounds = words.AllBounds;
        Span<Joint> joints = _joints;
        foreach (int gap in gaps)
        {
            (int left, int right) = Characters.Fold(text[bounds[gap - 1].End - 1], text[bounds[gap].Start]);
            joints[gap].Edges = (left << 16) | right;
        }
    }

    private void FindCompounds(Words words, ReadOnlySpan<int> gaps, Lexicon dictionary)
    {
        ReadOnlySpan<char> text = words.Buffer;
        ReadOnlySpan<WordBounds> bounds = words.AllBounds;
        ReadOnlySpan<WordTraits> traits = _words.AsSpan(Reach - 1);
        Span<ulong> keys = Buffers.Take(ref _joinedKeys, gaps.Length);
        for (int i = 0; i < gaps.Length; i++)
        {
            WordBounds second = bounds[gaps[i]];
            ulong key = WordForm.Key(text.Slice(second.Start, second.Length), traits[gaps[i]].Key);
            keys[i] = key;
        }

        Span<LexiconEntry> entries = Buffers.Take(ref _joinedEntries, gaps.Length);
        dictionary.Find(keys, entries);
        for (int i = 0; i < entries.Length; i++)
        {
            if (entries[i].IsWord)
            {
                int gap = gaps[i];
                _joints[gap].Compound = (entries[i].Tag << 4) | (bounds[gap - 1].Length > 1 ? 2 : 0) | (bounds[gap].Length > 1 ? 1 : 0);
            }
        }
    }

    // The gaps between two words that lie beside the positions, each once. The others get the empty joint.
    private Span<int> InnerGaps(ReadOnlySpan<int> positions)
    {
        Span<int> gaps = Buffers.Take(ref _gaps, 2 * positions.Length);
        ReadOnlySpan<WordTraits> words = _words.AsSpan(Reach - 1);
        int count = 0,
            last = -1;
        foreach (int position in positions)
        {
            _joints[position] = _joints[position + 1] = default;
            gaps[count] = position;
            count += (position > last ? 1 : 0) & (words[position].IsBoundary ? 0 : 1);
            gaps[count] = last = position + 1;
            count += words[position + 2].IsBoundary ? 0 : 1;
        }

        return gaps[..count];
    }

    // Notes which common tags stand before and after each word in its clause: 在 is a verb unless another follows.
    private void MarkClauses()
    {
        Span<(short Behind, short Ahead)> clauses = Buffers.Take(ref _clauses, _length);
        ReadOnlySpan<WordTraits> words = _words.AsSpan(Reach, _length);
        for (int i = 0, marks = 0; i < clauses.Length; marks = WithMark(marks, words[i++].Mark))
        {
            clauses[i].Behind = (short)marks;
        }

        for (int i = clauses.Length - 1, marks = 0; i >= 0; marks = WithMark(marks, words[i--].Mark))
        {
            clauses[i].Ahead = (short)marks;
        }

        // A clause end is negative, and clears the marks.
        static int WithMark(int marks, int mark) => (marks | mark) & ~(mark >> 15);
    }

    private int At(int position, Span<ulong> storage)
    {
        ReadOnlySpan<WordTraits> window = _words.AsSpan(position, (2 * Reach) + 1);
        ref readonly WordTraits before = ref window[0],
            previous = ref window[1],
            word = ref window[2],
            next = ref window[3],
            after = ref window[4];
        (int behind, int ahead) = _clauses[position];
        (Joint left, Joint right) = (_joints[position], _joints[position + 1]);
        var keys = new KeyList(storage[..MostKeys], family: 10);
        keys.Add(before.Key);
        keys.KeepIf(before.Recurs);
        keys.Add(after.Key);
        keys.KeepIf(after.Recurs);
        keys.Add(before.Class);
        keys.Add(after.Class);
        keys.Add(previous.Key, word.Key);
        keys.KeepIf(previous.Recurs & word.Recurs);
        keys.Add(word.Key, next.Key);
        keys.KeepIf(word.Recurs & next.Recurs);
        keys.Add(previous.Key, next.Key);
        keys.KeepIf(previous.Recurs & next.Recurs);
        keys.Add(before.Key, previous.Key);
        keys.KeepIf(before.Recurs & previous.Recurs);
        keys.Add(next.Key, after.Key);
        keys.KeepIf(next.Recurs & after.Recurs);
        keys.Add(before.Key, previous.Key, word.Key);
        keys.KeepIf(before.Recurs & previous.Recurs & word.Recurs);
        keys.Add(previous.Key, word.Key, next.Key);
        keys.KeepIf(previous.Recurs & word.Recurs & next.Recurs);
        keys.Add(word.Key, next.Key, after.Key);
        keys.KeepIf(word.Recurs & next.Recurs & after.Recurs);
        keys.Add(word.Key, previous.Coarse);
        keys.Add(word.Key, next.Coarse);
        keys.Add(word.Key, ahead);
        keys.Add(word.Key, behind);
        keys.KeepIf(word.Recurs, last: 4);
        keys.Add(left.Edges);
        keys.Add(right.Edges);
        keys.Add(left.Compound);
        keys.Add(right.Compound);
        keys.Add(left.Compound != 0 ? 1 : 0, right.Compound != 0 ? 1 : 0, word.Coarse);
        return keys.Keys.Length;
    }

    /// <summary>What two neighbours say together.</summary>
    private struct Joint
    {
        /// <summary>If the dictionary has them as one word, such as 博物 馆 or 经济 发展: its tag and their lengths. Otherwise 0.</summary>
        public int Compound;

        /// <summary>The characters that meet.</summary>
        public int Edges;
    }
}
