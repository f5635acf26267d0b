using System.Runtime.CompilerServices;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>
/// One thread's scratch space for a segmenter. It works clause by clause, so that joint decoding spends its N best
/// segmentations on one doubt at a time and a long line takes linear time.
/// </summary>
internal sealed class SegmentDecoder(Segmenter model, TagDecoder tagger)
{
    private const int LongestClause = 500;
    private const int ContextWords = 2;

    // The characters scored at once.
    private const int Stretch = 64;

    // A segmentation this many nats behind the best has next to no chance of winning on its tags.
    private const float Margin = 1.5f;

    private readonly SegmenterFeatures _features = model.CreateFeatures();
    private readonly ChainLattice _lattice = new(model.Weights.Transitions);
    private readonly Doubts _doubts = model.Weights.CreateDoubts();
    private readonly List<Clause> _clauses = [];
    private readonly NBestSearch _search = new();
    private readonly CandidateList _candidates = new();
    private readonly ulong[] _keys = new ulong[Stretch * SegmenterFeatures.MostKeys];
    private readonly int[] _ends = new int[Stretch];
    private float[] _scores = [];
    private int[] _positions = [];
    private uint[] _rows = [];

    private CharacterLine Line => _features.Line;

    /// <summary>Finds the words of each buffer's text, by P(T|S)·P(S) among the <paramref name="joint"/> best segmentations.</summary>
    public void Segment(ReadOnlySpan<WordBuffer> buffers, int joint, UserDictionary? dictionary)
    {
        Line.Load(buffers, model.KeptWhole, dictionary);
        _features.Match(model.Seen);
        ListClauses(buffers.Length);
        Score();
        foreach (WordBuffer buffer in buffers)
        {
            buffer.Count = 0;
        }

        foreach (Clause clause in _clauses)
        {
            _lattice.Reset(clause.Length);
            ScoresOf(clause).CopyTo(_lattice.Rows);
            _search.Search(_lattice, clause.Length <= LongestClause ? joint : 1, _candidates, Margin);
            AddWords(
                buffers[clause.Text],
                clause.Start,
                _candidates[_candidates.Count > 1 ? ChooseByTags(buffers[clause.Text], clause.Start) : 0]
            );
        }
    }

    private static int CountWords(ReadOnlySpan<byte> labels) => labels.Count((byte)Place.End) + labels.Count((byte)Place.Single);

    private static int ClauseLength(ReadOnlySpan<Unit> units)
    {
        int length = 1;
        while (
            length < units.Length
            && ((length < LongestClause - 50 && !EndsClause(units[length - 1], units[length])) || units[length].Before == Gap.Join)
        )
        {
            length++;
        }

        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool EndsClause(in Unit last, in Unit next) =>
        last.Class == CharacterClass.Punctuation && last.Point is ',' or '。' or '!' or '?' or ';' && Characters.IsCommonHan(next.Point);

    private void ListClauses(int texts)
    {
        _clauses.Clear();
        for (int text = 0; text < texts; text++)
        {
            for (int start = Line.RangeOf(text).Start.Value, end = Line.RangeOf(text).End.Value; start < end; start += _clauses[^1].Length)
            {
                _clauses.Add(new Clause(text, start, ClauseLength(Line.Units[start..end])));
            }
        }
    }

    private Span<float> ScoresOf(Clause clause) => _scores.AsSpan(clause.Start * Segmenter.Labels, clause.Length * Segmenter.Labels);

    private void Score()
    {
        Span<float> scores = Buffers.TakeCleared(ref _scores, Line.Count * Segmenter.Labels);
        Span<int> positions = Buffers.Take(ref _positions, Line.Count);
        for (int i = 0; i < positions.Length; i++)
        {
            positions[i] = i;
        }

        AddFeatures(positions, scores, isCore: true);
        ReadOnlySpan<Unit> units = Line.Units[..Line.Count];
        for (int i = 0; i < units.Length; i++)
        {
            if (units[i].Before is Gap gap and not Gap.Free)
            {
                scores
                    .Slice((i * Segmenter.Labels) + (gap == Gap.Join ? (int)Place.Begin : (int)Place.Middle), 2)
                    .Fill(float.NegativeInfinity);
            }
        }

        int doubtful = 0;
        foreach (Clause clause in _clauses)
        {
            foreach (ref int position in positions.Slice(doubtful, _doubts.FindByPaths(ScoresOf(clause), positions[doubtful..])))
            {
                position += clause.Start;
                doubtful++;
            }
        }

        AddFeatures(positions[..doubtful], scores, isCore: false);
    }

    private void AddFeatures(ReadOnlySpan<int> positions, Span<float> scores, bool isCore)
    {
        for (int start = 0; start < positions.Length; start += Stretch)
        {
            ReadOnlySpan<int> stretch = positions.Slice(start, Math.Min(Stretch, positions.Length - start));
            for (int i = 0, count = 0; i < stretch.Length; i++)
            {
                Span<ulong> storage = _keys.AsSpan(count);
                _ends[i] = count += isCore ? _features.Core(stretch[i], storage) : _features.Extra(stretch[i], storage);
            }

            model.Weights.Add(_keys, _ends.AsSpan(0, stretch.Length), stretch, scores, ref _rows);
        }
    }

    private int ChooseByTags(WordBuffer buffer, int start)
    {
        // Only the words in dispute are tagged, with a little context; the rest would weigh on every candidate alike.
        (int sameStart, int sameEnd) = (_candidates.Length, 0);
        for (int rank = 1; rank < _candidates.Count; rank++)
        {
            int end = _candidates.Length;
            while (_candidates[rank][end - 1] == _candidates[0][end - 1])
            {
                end--;
            }

            (sameStart, sameEnd) = (Math.Min(sameStart, _candidates[rank].CommonPrefixLength(_candidates[0])), Math.Max(sameEnd, end));
        }

        int settled = buffer.Count;
        int first = Math.Max(0, settled + CountWords(_candidates[0][..sameStart]) - ContextWords),
            spare = Math.Max(0, CountWords(_candidates[0][sameEnd..]) - ContextWords);
        (int chosen, double best) = (0, double.NegativeInfinity);

        // P(T|S) is at most 1, so a segmentation whose own score is below the best total cannot win.
        for (int rank = 0; rank < _candidates.Count && _candidates.Scores[rank] > best; rank++)
        {
            AddWords(buffer, start, _candidates[rank]);
            double total = _candidates.Scores[rank] + tagger.LogConfidence(buffer.Words.Slice(first, buffer.Count - spare - first));
            (chosen, best) = total > best ? (rank, total) : (chosen, best);
            buffer.Count = settled;
        }

        return chosen;
    }

    // Every unit writes a word, and only one that ends there is kept: no branch could foresee which.
    private void AddWords(WordBuffer buffer, int start, ReadOnlySpan<byte> labels)
    {
        ReadOnlySpan<Unit> units = Line.Units.Slice(start, labels.Length);
        Span<WordBounds> words = buffer.Reserve(labels.Length);
        int count = 0;
        for (int i = 0, first = 0; i < labels.Length; i++)
        {
            int ends = Segmenter.EndsWord(labels[i]) ? 1 : 0;
            words[count] = new WordBounds(units[first].Start, units[i].End);
            count += ends;
            first += (i + 1 - first) & -ends;
        }

        buffer.Count += count;
    }

    /// <summary>A run of the line's units, from one of its texts.</summary>
    private readonly record struct Clause(int Text, int Start, int Length);
}
