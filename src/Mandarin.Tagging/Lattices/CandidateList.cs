using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Lattices;

/// <summary>Distinct taggings of one sentence with their scores, best first. Reusable.</summary>
internal sealed class CandidateList
{
    private byte[] _tags = [];
    private float[] _scores = [];

    public int Count { get; private set; }

    /// <summary>The number of words.</summary>
    public int Length { get; private set; }

    public ReadOnlySpan<float> Scores => _scores.AsSpan(0, Count);

    public ReadOnlySpan<byte> this[int rank] => _tags.Row(rank, Length);

    public void Reset(int length) => (Length, Count) = (length, 0);

    /// <summary>Empties the list and lets go of its memory.</summary>
    public void Release() => (_tags, _scores, Count) = ([], [], 0);

    /// <summary>Adds a candidate and returns its tags, to be filled in.</summary>
    public Span<byte> Add(float score)
    {
        if ((Count + 1L) * Length > Array.MaxLength)
        {
            throw new InputException($"{Count + 1:N0} taggings of {Length:N0} words do not fit in memory; lower -n or shorten the line");
        }

        Buffers.Grow(ref _tags, (Count + 1) * Length);
        Buffers.Grow(ref _scores, Count + 1);
        _scores[Count] = score;
        return _tags.Row(Count++, Length);
    }

    public void ShiftScores(double shift)
    {
        foreach (ref float score in _scores.AsSpan(0, Count))
        {
            score = (float)(score + shift);
        }
    }

    public CandidateList Copy() =>
        new()
        {
            _tags = _tags[..(Count * Length)],
            _scores = _scores[..Count],
            Count = Count,
            Length = Length,
        };

    /// <summary>Sets this list to the best <paramref name="limit"/> ways to join one candidate from each of the pieces.</summary>
    public void Join(IReadOnlyList<CandidateList> pieces, int limit)
    {
        // Each level keeps its best joins as (score, rank in the level before, rank in this piece).
        List<List<(double Score, int Before, int Rank)>> levels =
        [
            [(0, 0, 0)],
        ];
        foreach (CandidateList piece in pieces)
        {
            var before = levels[^1];
            var frontier = new PriorityQueue<(int Before, int Rank), double>(
                before.Select((join, index) => ((index, 0), -(join.Score + piece._scores[0])))
            );
            levels.Add([]);
            while (levels[^1].Count < limit && frontier.TryDequeue(out var next, out double cost))
            {
                levels[^1].Add((-cost, next.Before, next.Rank));
                if (next.Rank + 1 < piece.Count)
                {
                    frontier.Enqueue((next.Before, next.Rank + 1), -(before[next.Before].Score + piece._scores[next.Rank + 1]));
                }
            }
        }

        Reset(pieces.Sum(piece => piece.Length));
        for (int rank = 0; rank < levels[^1].Count; rank++)
        {
            Span<byte> tags = Add((float)levels[^1][rank].Score);
            for (int piece = pieces.Count - 1, chosen = rank, end = Length; piece >= 0; end -= pieces[piece--].Length)
            {
                pieces[piece][levels[piece + 1][chosen].Rank].CopyTo(tags[(end - pieces[piece].Length)..]);
                chosen = levels[piece + 1][chosen].Before;
            }
        }
    }
}
