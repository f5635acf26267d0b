using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Lattices;

/// <summary>
/// Exact N-best paths. Read backwards, every path is the best path plus a few detours, each of which leaves the best
/// edge into some state at a known loss. A path's children add one detour before its earliest, so each path arises once.
/// </summary>
internal sealed class NBestSearch
{
    private readonly PriorityQueue<Detour, float> _frontier = new();

    // The best scores seen so far, worst on top: a detour below them all can never be listed.
    private readonly PriorityQueue<bool, float> _leaders = new();
    private byte[] _bestTags = [];

    /// <summary>Finds at most <paramref name="limit"/> paths that score within <paramref name="margin"/> of the best.</summary>
    public void Search(Lattice lattice, int limit, CandidateList paths, float margin = float.PositiveInfinity)
    {
        paths.Reset(lattice.Length);
        float top = lattice.Viterbi(Buffers.Take(ref _bestTags, lattice.Length));
        if (limit == 1 || !lattice.MayHaveRival(_bestTags, margin))
        {
            _bestTags.AsSpan(0, lattice.Length).CopyTo(paths.Add(top));
            return;
        }

        _frontier.Clear();
        _leaders.Clear();
        _leaders.Enqueue(true, top);
        _frontier.Enqueue(new Detour(Parent: -1, lattice.Length, lattice.EndState), -top);
        float floor = top - margin;
        while (paths.Count < limit && _frontier.TryDequeue(out Detour detour, out float cost))
        {
            Span<byte> tags = paths.Add(-cost);
            (detour.Parent < 0 ? _bestTags.AsSpan(0, lattice.Length) : paths[detour.Parent]).CopyTo(tags);
            ReadOnlySpan<float> best = lattice.Best;
            for (int position = detour.Position, state = detour.State; ; position--)
            {
                if (position < lattice.Length)
                {
                    tags[position] = lattice.TagOf(position, state);
                }

                if (position == 0)
                {
                    break;
                }

                Edges edges = lattice.Into(position, state);
                ReadOnlySpan<float> reach = best.Slice(edges.First, edges.Scores.Length);
                int taken = Kernels.ArgMaxOfSum(reach, edges.Scores);
                float through = reach[taken] + edges.Scores[taken];
                for (int i = 0; i < reach.Length; i++)
                {
                    float score = -cost - (through - (reach[i] + edges.Scores[i]));
                    if (score > floor && i != taken)
                    {
                        _frontier.Enqueue(new Detour(paths.Count - 1, position - 1, edges.First + i), -score);
                        floor = Math.Max(floor, Admit(score, limit));
                    }
                }

                state = edges.First + taken;
            }
        }
    }

    private float Admit(float score, int limit)
    {
        if (_leaders.Count < limit)
        {
            _leaders.Enqueue(true, score);
            return float.NegativeInfinity;
        }

        _leaders.EnqueueDequeue(true, score);
        _leaders.TryPeek(out _, out float worst);
        return worst;
    }

    /// <summary>The path that follows candidate <paramref name="Parent"/> back to <paramref name="Position"/> and there takes <paramref name="State"/>.</summary>
    private readonly record struct Detour(int Parent, int Position, int State);
}
