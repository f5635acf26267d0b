using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>The CRF tagger's templates that join several words, looked up token by token. An empty word stands for a place beyond a sentence.</summary>
internal sealed class ContextFeatures(TaggerBasis basis)
{
    public const int MostKeys = 32;

    /// <summary>How far a template looks to each side.</summary>
    public const int Reach = 2;

    /// <summary>The keys that pair the word itself with what is on one side, among those of a position.</summary>
    public static readonly Range OwnKeys = 2..10;

    private WordTraits[] _words = [];
    private (Surroundings Behind, Surroundings Ahead)[] _clauses = [];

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
        if (basis.Lexicon is not null)
        {
            FindCompounds(words, gaps, basis.Lexicon);
        }

        MarkClauses();
        for (int i = 0, count = 0; i < positions.Length; i++)
        {
            ends[i] = count += basis.Version == 1 ? AtInFormat1(positions[i], storage[count..]) : At(positions[i], storage[count..]);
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

    private void MarkClauses()
    {
        Span<(Surroundings Behind, Surroundings Ahead)> clauses = Buffers.Take(ref _clauses, _length);
        ReadOnlySpan<WordTraits> words = _words.AsSpan(Reach, _length);
        Surroundings behind = default(Surroundings).With(WordTraits.Boundary);
        Surroundings ahead = behind;
        for (int i = 0, j = clauses.Length - 1; j >= 0; behind = behind.With(words[i++]), ahead = ahead.With(words[j--]))
        {
            (clauses[i].Behind, clauses[j].Ahead) = (behind, ahead);
        }
    }

    // From format 2. Runs of tags see further than word triples do, and take their place.
    private int At(int position, Span<ulong> storage)
    {
        ReadOnlySpan<WordTraits> window = _words.AsSpan(position, (2 * Reach) + 1);
        ref readonly WordTraits previous = ref window[1];
        ref readonly WordTraits word = ref window[2];
        ref readonly WordTraits next = ref window[3];
        (Surroundings behind, Surroundings ahead) = _clauses[position];
        (Joint left, Joint right) = (_joints[position], _joints[position + 1]);
        int around = (previous.Coarse << 16) | (ushort)next.Coarse;
        var keys = new KeyList(storage[..MostKeys]);
        keys.Add(Template.Before, window[0].Key);
        keys.Add(Template.After, window[4].Key);
        keys.Add(Template.PreviousAndWord, previous.Key, word.Key);
        keys.Add(Template.WordAndNext, word.Key, next.Key);
        keys.Add(Template.WordPreviousTag, word.Key, previous.Coarse);
        keys.Add(Template.WordNextTag, word.Key, next.Coarse);
        keys.Add(Template.WordClauseAhead, word.Key, ahead.Marks);
        keys.Add(Template.WordClauseBehind, word.Key, behind.Marks);
        keys.Add(Template.WordRunsBehind, word.Key, (ulong)behind.Runs);
        keys.Add(Template.WordRunsAhead, word.Key, (ulong)(ushort)ahead.Runs);
        keys.Add(Template.ClassRunsBehind, word.Class, (int)(behind.Runs & 0xFF_FFFF));
        keys.Add(Template.ClassRunsAhead, word.Class, (int)(ahead.Runs & 0xFF_FFFF));
        keys.Add(Template.ClassAfterPrevious, previous.Key, word.Class);
        keys.Add(Template.ClassBeforeNext, next.Key, word.Class);
        keys.Add(Template.WordTagsAround, word.Key, around);
        keys.Add(Template.ClassTagsAround, word.Class, around);
        keys.Add(Template.LeftEdges, left.Edges);
        keys.Add(Template.RightEdges, right.Edges);
        keys.Add(Template.LeftCompound, left.Compound);
        keys.Add(Template.RightCompound, right.Compound);
        return keys.Keys.Length;
    }

    private int AtInFormat1(int position, Span<ulong> storage)
    {
        ReadOnlySpan<WordTraits> window = _words.AsSpan(position, (2 * Reach) + 1);
        ref readonly WordTraits before = ref window[0],
            previous = ref window[1],
            word = ref window[2],
            next = ref window[3],
            after = ref window[4];
        (int behind, int ahead) = (_clauses[position].Behind.Marks, _clauses[position].Ahead.Marks);
        (Joint left, Joint right) = (_joints[position], _joints[position + 1]);
        var keys = new KeyList(storage[..MostKeys]);
        keys.Add(Template.Before, before.Key);
        keys.KeepIf(before.Recurs);
        keys.Add(Template.After, after.Key);
        keys.KeepIf(after.Recurs);
        keys.Add(Template.BeforeClass, before.Class);
        keys.Add(Template.AfterClass, after.Class);
        keys.Add(Template.PreviousAndWord, previous.Key, word.Key);
        keys.KeepIf(previous.Recurs & word.Recurs);
        keys.Add(Template.WordAndNext, word.Key, next.Key);
        keys.KeepIf(word.Recurs & next.Recurs);
        keys.Add(Template.PreviousAndNext, previous.Key, next.Key);
        keys.KeepIf(previous.Recurs & next.Recurs);
        keys.Add(Template.BeforeAndPrevious, before.Key, previous.Key);
        keys.KeepIf(before.Recurs & previous.Recurs);
        keys.Add(Template.NextAndAfter, next.Key, after.Key);
        keys.KeepIf(next.Recurs & after.Recurs);
        keys.Add(Template.TripleEnding, before.Key, previous.Key, word.Key);
        keys.KeepIf(before.Recurs & previous.Recurs & word.Recurs);
        keys.Add(Template.TripleAround, previous.Key, word.Key, next.Key);
        keys.KeepIf(previous.Recurs & word.Recurs & next.Recurs);
        keys.Add(Template.TripleStarting, word.Key, next.Key, after.Key);
        keys.KeepIf(word.Recurs & next.Recurs & after.Recurs);
        keys.Add(Template.WordPreviousTag, word.Key, previous.Coarse);
        keys.Add(Template.WordNextTag, word.Key, next.Coarse);
        keys.Add(Template.WordClauseAhead, word.Key, ahead);
        keys.Add(Template.WordClauseBehind, word.Key, behind);
        keys.KeepIf(word.Recurs, last: 4);
        keys.Add(Template.LeftEdges, left.Edges);
        keys.Add(Template.RightEdges, right.Edges);
        keys.Add(Template.LeftCompound, left.Compound);
        keys.Add(Template.RightCompound, right.Compound);
        keys.Add(Template.Compounds, left.Compound != 0 ? 1 : 0, right.Compound != 0 ? 1 : 0, word.Coarse);
        return keys.Keys.Length;
    }

    /// <summary>What stands on one side of a word in its clause: 在 is a verb unless another follows.</summary>
    /// <param name="Marks">A bit for each of the common tags.</param>
    /// <param name="Runs">A byte for each of the nearest runs of words with one commonest tag, the nearest lowest.</param>
    private readonly record struct Surroundings(int Marks, uint Runs)
    {
        // A clause end's mark is negative, and clears what lies beyond it.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Surroundings With(in WordTraits nearer)
        {
            int kept = ~(nearer.Mark >> 15);
            uint tag = (byte)(nearer.Coarse + 1);
            int shift = (byte)Runs == tag ? 0 : 8;
            return new((Marks | (int)nearer.Mark) & kept, ((Runs << shift) & (uint)kept) | tag);
        }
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
