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

    // A segmentation this many nats behind the best has next to no chance of winning on its tags.
    private const float Margin = 1.5f;

    private readonly SegmenterFeatures _features = model.CreateFeatures();
    private readonly ChainLattice _lattice = new(model.Weights.Transitions);
    private readonly NBestSearch _search = new();
    private readonly CandidateList _candidates = new();
    private byte[] _labels = [];
    private int[] _positions = [];
    private ulong[] _keys = [];
    private uint[] _rows = [];

    private CharacterLine Line => _features.Line;

    /// <summary>Finds the words of the buffer's text, by P(T|S)·P(S) among the <paramref name="joint"/> best segmentations.</summary>
    public Words Segment(WordBuffer buffer, int joint, UserDictionary? dictionary)
    {
        Line.Load(buffer.Text, model.KeptWhole, dictionary);
        _features.Match(model.Seen);
        buffer.Count = 0;
        for (int start = 0, end; start < Line.Count; start = end)
        {
            end = ClauseEnd(start);
            Score(start, end);
            if (joint > 1 && end - start <= LongestClause)
            {
                _search.Search(_lattice, joint, _candidates, Margin);
                AddWords(buffer, start, _candidates[_candidates.Count > 1 ? ChooseByTags(buffer, start) : 0]);
            }
            else
            {
                _lattice.Viterbi(Buffers.Take(ref _labels, end - start));
                AddWords(buffer, start, _labels.AsSpan(0, end - start));
            }
        }

        return buffer.Words;
    }

    private static int CountWords(ReadOnlySpan<byte> labels) => labels.Count((byte)Place.End) + labels.Count((byte)Place.Single);

    private int ClauseEnd(int start)
    {
        int end = start + 1;
        while (end < Line.Count && (Line[end].Before == Gap.Join || (end - start < LongestClause - 50 && !EndsClause(end))))
        {
            end++;
        }

        return end;
    }

    private bool EndsClause(int next) =>
        Line[next - 1].Class == CharacterClass.Punctuation && Line[next - 1].Point is ',' or '。' or '!' or '?' or ';' && Characters.IsCommonHan(Line[next].Point);

    private void Score(int start, int end)
    {
        Span<ulong> keys = Buffers.Take(ref _keys, (end - start) * SegmenterFeatures.MostKeys);
        Span<int> positions = Buffers.Take(ref _positions, end - start);
        int each = 0, doubtful = 0;
        _lattice.Reset(end - start);
        _lattice.StateScores.Clear();
        for (int i = 0; i < positions.Length; i++)
        {
            each = _features.Core(start + (positions[i] = i), keys[(i * each)..]);
        }

        model.Weights.Add(keys, each, positions, _lattice, ref _rows);
        for (int i = 0; i < positions.Length; i++)
        {
            positions[doubtful] = i;
            doubtful += ChainWeights.IsInDoubt(_lattice.Row(i), model.Weights.SettledLead) ? 1 : 0;
            if (Line[start + i].Before is Gap gap and not Gap.Free)
            {
                _lattice.Row(i).Slice(gap == Gap.Join ? (int)Place.Begin : (int)Place.Middle, 2).Fill(float.NegativeInfinity);
            }
        }

        for (int i = 0; i < doubtful; i++)
        {
            each = _features.Extra(start + positions[i], keys[(i * each)..]);
        }

        model.Weights.Add(keys, each, positions[..doubtful], _lattice, ref _rows);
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
        int first = Math.Max(0, settled + CountWords(_candidates[0][..sameStart]) - ContextWords), spare = Math.Max(0, CountWords(_candidates[0][sameEnd..]) - ContextWords);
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

    private void AddWords(WordBuffer buffer, int start, ReadOnlySpan<byte> labels)
    {
        for (int i = 0, first = start; i < labels.Length; i++)
        {
            if (Segmenter.EndsWord(labels[i]))
            {
                buffer.Add(Line[first].Start, Line[start + i].End);
                first = start + i + 1;
            }
        }
    }
}
