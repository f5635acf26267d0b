using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Segmentation;

/// <summary>What a lexicon's words say of one character.</summary>
internal struct Match
{
    /// <summary>A bit for each length, from 2 to 5 or more, of the words that begin here.</summary>
    public byte Begins;

    /// <summary>The same for the words that end here.</summary>
    public byte Ends;

    /// <summary>The length of the longest word that has the character inside it, up to 5.</summary>
    public byte Inside;

    /// <summary>The frequency class of the character as a word, and of it with the next.</summary>
    public byte Single,
        Pair;

    /// <summary>On the likeliest path through the lexicon's words: the length of the word here.</summary>
    public byte PathLength;

    /// <summary>That length, up to 5, and the character's place in the word.</summary>
    public byte PathRole;

    public LexiconEntry PathWord;

    /// <summary>The log₂ probability of the likeliest path from here on, in sixteenths.</summary>
    public int Rest;

    /// <summary>The number of the longest word of three characters or more that begins here, or 0.</summary>
    public int LongestWord;

    /// <summary>The lengths of the words that begin, end and pass here, and whether the character is a word.</summary>
    public readonly int Spans => (Begins << 12) | (Ends << 8) | (Inside << 1) | (Single > 0 ? 1 : 0);
}

/// <summary>
/// Matches a lexicon against a line, one word length at a time, so that look-ups come in batches and no branch waits
/// for one. Whether one or two characters are a word cannot be predicted, so those lengths take no branch at all.
/// </summary>
internal sealed class LexiconMatches
{
    private Match[] _matches = [];
    private ulong[] _keys = [];
    private LexiconEntry[] _entries = [];
    private int[] _starts = [];
    private LongWord[] _longWords = [];

    /// <summary>The matches of a character and of its two neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Match> Window(int index) => _matches.AsSpan(index, 3);

    public void Find(CharacterLine line, Lexicon lexicon)
    {
        Span<Match> matches = Buffers.TakeCleared(ref _matches, line.Count + 3)[1..];
        ReadOnlySpan<ulong> shortKeys = line.ShortKeys;
        Span<LexiconEntry> entries = Buffers.Take(ref _entries, 3 * line.Count);
        lexicon.Find(shortKeys, entries);
        ReadOnlySpan<LexiconEntry> singles = entries[..line.Count],
            pairs = entries.Slice(line.Count, line.Count);
        FindLongWords(line, lexicon, ListPrefixes(pairs, shortKeys[line.Count..]), matches);
        FindLikeliestPath(singles, pairs, (int)(16 * lexicon.LogTotal), matches);
        MarkPath(matches[..line.Count]);

        // What lies beside a text must look the same whether or not another text follows.
        foreach (Range text in line.Texts)
        {
            matches.Slice(text.End.Value, CharacterLine.Margin).Clear();
        }
    }

    private int ListPrefixes(ReadOnlySpan<LexiconEntry> pairs, ReadOnlySpan<ulong> pairKeys)
    {
        Span<int> starts = Buffers.Take(ref _starts, pairs.Length);
        Span<ulong> keys = Buffers.Take(ref _keys, pairs.Length);
        int count = 0;
        for (int i = 0; i < pairs.Length; i++)
        {
            (starts[count], keys[count]) = (i, pairKeys[i]);
            count += pairs[i].IsPrefix ? 1 : 0;
        }

        return count;
    }

    // Each round lengthens the prefixes that are still alive by one character.
    private void FindLongWords(CharacterLine line, Lexicon lexicon, int prefixes, Span<Match> matches)
    {
        ReadOnlySpan<Unit> units = line.Units;
        Span<int> starts = _starts;
        for (int length = 3, found = 0; prefixes > 0; length++)
        {
            Span<ulong> keys = _keys.AsSpan(0, prefixes);
            Span<LexiconEntry> entries = _entries.AsSpan(2 * line.Count, prefixes);
            for (int i = 0; i < keys.Length; i++)
            {
                keys[i] = CharacterLine.Extend(keys[i], units[starts[i] + length - 1]);
            }

            lexicon.Find(keys, entries);
            Buffers.Grow(ref _longWords, found + prefixes + 1);
            int first = found;
            prefixes = 0;
            for (int i = 0; i < keys.Length; i++)
            {
                _longWords[found + 1] = new LongWord(starts[i], length, entries[i]);
                found += entries[i].IsWord ? 1 : 0;
                (starts[prefixes], keys[prefixes]) = (starts[i], keys[i]);
                prefixes += entries[i].IsPrefix ? 1 : 0;
            }

            for (int word = first + 1; word <= found; word++)
            {
                Record(word, matches);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(int number, Span<Match> matches)
    {
        ref LongWord word = ref _longWords[number];
        Span<Match> covered = matches.Slice(word.Start, word.Length);
        int capped = Math.Min(word.Length, 5);
        covered[0].Begins |= (byte)(1 << (capped - 2));
        covered[^1].Ends |= (byte)(1 << (capped - 2));
        (word.Shorter, covered[0].LongestWord) = (covered[0].LongestWord, number);
        foreach (ref Match inner in covered[1..^1])
        {
            inner.Inside = (byte)capped;
        }
    }

    private void FindLikeliestPath(ReadOnlySpan<LexiconEntry> singles, ReadOnlySpan<LexiconEntry> pairs, int wordCost, Span<Match> matches)
    {
        for (int i = singles.Length - 1, afterOne = 0, afterTwo = 0; i >= 0; i--)
        {
            Span<Match> window = matches.Slice(i, 2);
            ref Match first = ref window[0];
            (LexiconEntry single, LexiconEntry pair) = (singles[i], pairs[i]);
            int isPair = pair.IsWord ? 1 : 0;
            int alone = afterOne + (16 * single.Frequency),
                paired = afterTwo + (16 * pair.Frequency);
            int pairWins = -isPair & ((alone - paired) >> 31);
            (first.Single, first.Pair) = ((byte)single.Frequency, (byte)pair.Frequency);
            first.Begins |= (byte)isPair;
            window[1].Ends |= (byte)isPair;
            first.PathLength = (byte)(1 - pairWins);
            first.PathWord = new LexiconEntry(single.Bits ^ ((single.Bits ^ pair.Bits) & (uint)pairWins));
            int best = alone + ((paired - alone) & pairWins);
            if (first.LongestWord != 0)
            {
                best = TryLongWords(matches[i..], best);
            }

            (afterTwo, afterOne) = (afterOne, first.Rest = best - wordCost);
        }
    }

    // The list runs from the longest word down, and of equal paths the one with the shorter word wins.
    private int TryLongWords(Span<Match> matches, int shortBest)
    {
        ref Match first = ref matches[0];
        int best = shortBest + 1;
        for (int number = first.LongestWord; number != 0; number = _longWords[number].Shorter)
        {
            LongWord word = _longWords[number];
            int rest = matches[word.Length].Rest + (16 * word.Entry.Frequency);

            // Only differences are compared, so a sum that wraps around on a huge line does no harm.
            if (rest - best >= 0)
            {
                (best, first.PathLength, first.PathWord) = (rest, (byte)word.Length, word.Entry);
            }
        }

        return first.PathLength > 2 ? best : shortBest;
    }

    private static void MarkPath(Span<Match> matches)
    {
        uint word = 0;
        for (int i = 0, start = 0, end = 0; i < matches.Length; i++)
        {
            int begins = -(i == end ? 1 : 0);
            start += (i - start) & begins;
            end += matches[i].PathLength & begins;
            word ^= (word ^ matches[i].PathWord.Bits) & (uint)begins;
            matches[i].PathWord = new LexiconEntry(word);
            matches[i].PathRole = (byte)((Math.Min(end - start, 5) << 3) | Math.Min(i - start, 3) | (7 & -(i + 1 == end ? 1 : 0)));
        }
    }

    /// <summary>A word of three characters or more. <see cref="Shorter"/> numbers the next shorter one with the same start, or is 0.</summary>
    private record struct LongWord(int Start, int Length, LexiconEntry Entry, int Shorter = 0);
}
