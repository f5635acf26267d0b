using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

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
    public byte Single, Pair;

    /// <summary>On the likeliest path through the lexicon's words: the length of the word here.</summary>
    public byte PathLength;

    /// <summary>That length, up to 5, and the character's place in the word.</summary>
    public byte PathRole;

    public LexiconEntry PathWord;

    /// <summary>The log₂ probability of the likeliest path from here on, in sixteenths.</summary>
    public int Rest;

    /// <summary>The lengths of the words that begin, end and pass here, and whether the character is a word.</summary>
    public readonly int Spans => (Begins << 12) | (Ends << 8) | (Inside << 1) | (Single > 0 ? 1 : 0);
}

/// <summary>Matches a lexicon against a line.</summary>
internal sealed class LexiconMatches
{
    private const int Lookahead = 12;

    private Match[] _matches = [];

    /// <summary>A character's matches, for indexes from −1 to the line's length.</summary>
    public ref Match this[int index] => ref _matches[index + 1];

    public void Find(CharacterLine line, Lexicon lexicon)
    {
        Span<Match> matches = Buffers.TakeCleared(ref _matches, line.Count + 3)[1..];
        ReadOnlySpan<Unit> units = line.Units;
        int wordCost = (int)(16 * lexicon.LogTotal);
        for (int start = line.Count - 1 + Lookahead; start >= 0; start--)
        {
            if (start >= Lookahead)
            {
                ulong coming = Keys.Mix(Keys.Mix(WordForm.EmptyKey, units[start - Lookahead].Point), units[start - Lookahead + 1].Point);
                lexicon.Prefetch(coming);
                lexicon.Prefetch(Keys.Mix(coming, units[start - Lookahead + 2].Point));
            }

            if (start < line.Count)
            {
                MatchFrom(units[start..], matches[start..], lexicon, wordCost);
            }
        }

        for (int i = 0, left = 0, length = 0; i < line.Count; i++)
        {
            ref Match match = ref matches[i];
            bool begins = left == 0;
            length = begins ? match.PathLength : length;
            left = (begins ? length : left) - 1;
            match.PathWord = matches[i - (length - 1 - left)].PathWord;
            match.PathRole = (byte)((Math.Min(length, 5) << 3) | (left == 0 ? 7 : Math.Min(length - 1 - left, 3)));
        }
    }

    // One and two characters are matched without a branch, since whether they are words cannot be predicted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MatchFrom(ReadOnlySpan<Unit> units, Span<Match> matches, Lexicon lexicon, int wordCost)
    {
        ref Match first = ref matches[0];
        ulong key = Keys.Mix(WordForm.EmptyKey, units[0].Point);
        LexiconEntry single = lexicon[key];
        var entry = new LexiconEntry(lexicon[key = Keys.Mix(key, units[1].Point)].Bits & (uint)-(units[1].Before != Gap.Break ? 1 : 0));
        int isPair = entry.IsWord ? 1 : 0;
        int alone = matches[1].Rest + (16 * single.Frequency), paired = matches[2].Rest + (16 * entry.Frequency);
        int pairWins = -isPair & ((alone - paired) >> 31);
        (first.Single, first.Pair, first.Begins) = ((byte)single.Frequency, (byte)entry.Frequency, (byte)isPair);
        matches[1].Ends |= (byte)isPair;
        first.Rest = alone + ((paired - alone) & pairWins) - wordCost;
        first.PathLength = (byte)(1 - pairWins);
        first.PathWord = new LexiconEntry(single.Bits ^ ((single.Bits ^ entry.Bits) & (uint)pairWins));
        for (int length = 3; entry.IsPrefix && units[length - 1].Before != Gap.Break; length++)
        {
            entry = lexicon[key = Keys.Mix(key, units[length - 1].Point)];
            if (entry.IsWord)
            {
                Record(matches, length, entry, matches[length].Rest + (16 * entry.Frequency) - wordCost);
            }
        }
    }

    private static void Record(Span<Match> matches, int length, LexiconEntry word, int rest)
    {
        ref Match first = ref matches[0];
        int capped = Math.Min(length, 5);
        first.Begins |= (byte)(1 << (capped - 2));
        matches[length - 1].Ends |= (byte)(1 << (capped - 2));
        foreach (ref Match inner in matches[1..(length - 1)])
        {
            inner.Inside = Math.Max(inner.Inside, (byte)capped);
        }

        // Only differences are compared, so a sum that wraps around on a huge line does no harm.
        if (rest - first.Rest > 0)
        {
            (first.Rest, first.PathLength, first.PathWord) = (rest, (byte)length, word);
        }
    }
}
