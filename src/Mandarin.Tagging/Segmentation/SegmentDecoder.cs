using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>
/// One thread's scratch space for a segmenter. It works clause by clause, so that joint decoding spends its N best
/// segmentations on one doubt at a time and a long line takes linear time.
/// </summary>
internal sealed class SegmentDecoder(Segmenter model, TagDecoder tagger)
{
    private const int ContextWords = 2;

    // A segmentation this many nats behind the best has next to no chance of winning on its tags.
    private const float Margin = 1.5f;

    private readonly SegmentScorer _scorer = new(model, new CharacterLine());
    private readonly ChainLattice _lattice = new(model.Weights.Transitions);
    private readonly NBestSearch _search = new();
    private readonly CandidateList _candidates = new();
    private DictionaryLattice? _entries;

    private CharacterLine Line => _scorer.Features.Line;

    /// <summary>Finds the words of each buffer's text, by P(T|S)·P(S) among the <paramref name="joint"/> best segmentations.</summary>
    public void Segment(ReadOnlySpan<WordBuffer> buffers, int joint, UserDictionary? dictionary, DictionaryMode mode)
    {
        Line.Load(buffers, model.KeptWhole);
        _scorer.Score();
        if (dictionary is not null)
        {
            (_entries ??= new DictionaryLattice(Line, model.Weights.Transitions)).Apply(dictionary, mode, buffers, _scorer.Scores);
        }

        foreach (WordBuffer buffer in buffers)
        {
            buffer.Count = 0;
        }

        foreach (Clause clause in Line.Clauses)
        {
            _lattice.Reset(clause.Length);
            _scorer.Scores[clause.Rows].CopyTo(_lattice.Rows);
            bool forbids = dictionary is not null && _entries!.SplitForbidden(clause, _lattice);
            _search.Search(_lattice, clause.Length <= Clause.Longest && !forbids ? joint : 1, _candidates, Margin);
            int chosen = _candidates.Count > 1 ? ChooseByTags(buffers[clause.Text], clause.Start) : 0;
            AddWords(buffers[clause.Text], clause.Start, _candidates[chosen]);
        }
    }

    private static int CountWords(ReadOnlySpan<byte> labels) => labels.Count((byte)Place.End) + labels.Count((byte)Place.Single);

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
}
