using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>
/// Weighs a user's entries against a segmenter's lattice, and fixes those that win in its scores. An entry earns a bonus
/// that grows with its length. It pays in full for each of its ends that the model doubts, since that cuts into a
/// neighbour, and only a little for each boundary inside it, since joining is what a dictionary is for.
/// </summary>
internal sealed class DictionaryLattice(CharacterLine line, Transitions transitions)
{
    private const int Labels = Segmenter.Labels;

    // In nats, all chosen on dev text.
    private const float PairBonus = 2;
    private const float BonusPerCharacter = 3;
    private const float InnerShare = 0.15f;
    private const float GreatestInnerOdds = 8;

    private readonly EntryMatcher _matcher = new(line);
    private readonly List<EntryMatch> _forbidden = [];

    // For the gap before each unit: the best path with a boundary there, less the best without. Only clauses with matches have it.
    private float[] _odds = [];
    private float[] _best = [];
    private (float Gain, int Match)[] _rest = [];
    private byte[] _labels = [];
    private int _nextForbidden;

    public void Apply(UserDictionary dictionary, DictionaryMode mode, ReadOnlySpan<WordBuffer> texts, Span<float> scores)
    {
        ReadOnlySpan<EntryMatch> matches = _matcher.Find(dictionary.Table, texts);
        (_nextForbidden, bool joinsClauses) = (0, false);
        _forbidden.Clear();
        FindOdds(matches, scores);
        Span<(float Gain, int Match)> rest = Choose(matches, mode, Trust(dictionary.Table.Count));
        for (int match = 0; match < matches.Length; match++)
        {
            if (matches[match].IsForbidden)
            {
                _forbidden.Add(matches[match]);
            }
        }

        for (int match = rest[0].Match; match < matches.Length; match = rest[After(matches, match)].Match)
        {
            joinsClauses |= Fix(matches[match], scores);
        }

        if (joinsClauses)
        {
            line.ListClauses();
        }
    }

    /// <summary>Steers a clause's lattice away from forbidden words, and returns whether it has any. Clauses must come in order.</summary>
    public bool SplitForbidden(Clause clause, ChainLattice lattice)
    {
        int first = _nextForbidden;
        while (_nextForbidden < _forbidden.Count && _forbidden[_nextForbidden].Start < clause.Start + clause.Length)
        {
            _nextForbidden++;
        }

        Span<byte> labels = Buffers.Take(ref _labels, clause.Length);
        ReadOnlySpan<EntryMatch> forbidden = CollectionsMarshal.AsSpan(_forbidden)[first.._nextForbidden];
        HashSet<EntryMatch>? done = forbidden.IsEmpty ? null : [];
        for (int before = -1; done is not null && done.Count > before;)
        {
            before = done.Count;
            lattice.Viterbi(labels);
            foreach (EntryMatch match in forbidden)
            {
                if (
                    match.End <= clause.Start + clause.Length
                    && IsWord(labels[(match.Start - clause.Start)..(match.End - clause.Start)])
                    && done.Add(match)
                )
                {
                    Split(match, clause.Start, lattice);
                }
            }
        }

        return done is not null;
    }

    // The larger a dictionary, the more of its matches are chance: 1 up to a thousand entries, and a third at 350,000.
    private static float Trust(int entries) => MathF.Pow(Math.Max(1, entries / 1000f), -0.19f);

    private static bool IsWord(ReadOnlySpan<byte> labels) =>
        labels is [(byte)Place.Single]
        || (labels is [(byte)Place.Begin, .. var inner, (byte)Place.End] && !inner.ContainsAnyExcept((byte)Place.Middle));

    // The first match that starts where this one ends, or later.
    private static int After(ReadOnlySpan<EntryMatch> matches, int match)
    {
        int next = match + 1;
        while (next < matches.Length && matches[next].Start < matches[match].End)
        {
            next++;
        }

        return next;
    }

    // A longer word is cut at its weakest joint, and a lone character is pushed to join a neighbour.
    private void Split(EntryMatch match, int offset, ChainLattice lattice)
    {
        if (match.End == match.Start + 1)
        {
            lattice.Row(match.Start - offset)[(int)Place.Single] -= 25;
        }
        else if (
            match.Start + 1 + TensorPrimitives.IndexOfMax<float>(_odds.AsSpan((match.Start + 1)..match.End)) is int gap
            && line[gap].Before != Gap.Join
        )
        {
            SegmentScorer.Obey(Gap.Break, lattice.Row(gap - offset));
        }
    }

    private void FindOdds(ReadOnlySpan<EntryMatch> matches, ReadOnlySpan<float> scores)
    {
        Span<float> odds = Buffers.Take(ref _odds, line.Count + 1);
        (int next, int reach) = (0, 0);
        foreach (Clause clause in line.Clauses)
        {
            int end = clause.Start + clause.Length;
            for (; next < matches.Length && matches[next].Start < end; next++)
            {
                reach = Math.Max(reach, matches[next].End);
            }

            if (reach > clause.Start)
            {
                Span<float> best = Buffers.Take(ref _best, clause.Length * Labels);
                NarrowViterbi<Row4>.Forward(scores[clause.Rows], transitions, best);
                NarrowViterbi<Row4>.AddRest(scores[clause.Rows], transitions, best);
                for (int i = 0; i < clause.Length; i++)
                {
                    ReadOnlySpan<float> row = best.Slice(i * Labels, Labels);
                    odds[clause.Start + i] =
                        float.MaxNative(row[(int)Place.Begin], row[(int)Place.Single])
                        - float.MaxNative(row[(int)Place.Middle], row[(int)Place.End]);
                }

                odds[end] = float.PositiveInfinity;
            }
        }
    }

    // For each match and one more: the greatest gain from it and those after it, and the first match to take for that.
    private Span<(float Gain, int Match)> Choose(ReadOnlySpan<EntryMatch> matches, DictionaryMode mode, float trust)
    {
        Span<(float Gain, int Match)> rest = Buffers.Take(ref _rest, matches.Length + 1);
        rest[^1] = (0, matches.Length);
        for (int i = matches.Length - 1; i >= 0; i--)
        {
            int rival = rest[i + 1].Match;
            float total = mode == DictionaryMode.Force ? 0 : Gain(matches[i], trust) + rest[After(matches, i)].Gain;
            bool wins =
                mode == DictionaryMode.Force
                    ? rival == matches.Length || matches[rival].Start > matches[i].Start
                    : total > rest[i + 1].Gain;
            rest[i] = wins && !matches[i].IsForbidden ? (total, i) : rest[i + 1];
        }

        return rest;
    }

    private float Gain(EntryMatch match, float trust)
    {
        int length = match.End - match.Start;
        float gain = length == 1 ? 0 : trust * ((trust * PairBonus) + (BonusPerCharacter * (length - 2) * (1 + (length / 16f))));
        foreach (float odds in _odds.AsSpan((match.Start + 1)..match.End))
        {
            gain -= InnerShare * Math.Clamp(odds, 0, GreatestInnerOdds);
        }

        return gain + Math.Min(0, _odds[match.Start]) + Math.Min(0, _odds[match.End]);
    }

    // Returns whether the word holds a mark, at which a clause may have ended.
    private bool Fix(EntryMatch match, Span<float> scores)
    {
        bool holdsMark = false;
        for (int i = match.Start; i < match.End; i++)
        {
            // White space ends a word even inside an entry.
            bool IsSpaced(int unit) => line[unit].Before == Gap.Break && line[unit].Start > line[unit - 1].End;
            bool begins = i == match.Start || IsSpaced(i);
            bool ends = i + 1 == match.End || IsSpaced(i + 1);
            Span<float> row = scores.Slice(i * Labels, Labels);
            row.Fill(float.NegativeInfinity);
            row[(int)((begins ? Place.Begin : 0) | (ends ? Place.End : 0))] = 0;
            holdsMark |= !begins && float.IsPositiveInfinity(_odds[i]);
            line[i].Before = begins ? Gap.Break : Gap.Join;
        }

        return holdsMark;
    }
}
