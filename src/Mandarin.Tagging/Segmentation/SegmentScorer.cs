using System.Runtime.CompilerServices;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>Scores each character of a line for each <see cref="Place"/>. One instance serves one thread.</summary>
internal sealed class SegmentScorer(Segmenter model, CharacterLine line)
{
    // The characters scored at once.
    private const int Stretch = 64;

    // Marks a place whose rivals were close.
    private const byte Unsure = 4;

    private readonly Doubts _doubts = model.Weights.CreateDoubts();
    private readonly ulong[] _keys = new ulong[Stretch * SegmenterFeatures.MostKeys];
    private readonly int[] _ends = new int[Stretch];
    private float[] _scores = [];
    private float[] _best = [];
    private byte[] _places = [];
    private int[] _positions = [];
    private uint[] _rows = [];
    private int _doubtful;

    public SegmenterFeatures Features { get; } = new(model.Basis, line);

    /// <summary>A row for each unit of the line.</summary>
    public Span<float> Scores => _scores.AsSpan(0, line.Count * Segmenter.Labels);

    /// <summary>Rules out the places that go against a gap before a unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Obey(Gap gap, Span<float> row)
    {
        int first = gap == Gap.Join ? (int)Place.Begin : (int)Place.Middle;
        row[first] = row[first + 1] = float.NegativeInfinity;
    }

    /// <summary>Fills <see cref="Scores"/> for the line, which has just been loaded.</summary>
    public void Score()
    {
        Features.Match(model.Seen);
        Span<float> scores = Buffers.Take(ref _scores, line.Count * Segmenter.Labels);
        Features.WriteBaseScores(scores);
        Span<int> positions = Buffers.Take(ref _positions, line.Count);
        ReadOnlySpan<Unit> units = line.Units[..line.Count];
        int count = 0;
        for (int i = 0; i < units.Length; i++)
        {
            // A unit between two boundaries has one possible place, whatever its features say.
            positions[count] = i;
            count += units[i].Before == Gap.Break && line[i + 1].Before == Gap.Break && model.Basis.Version > 1 ? 0 : 1;
            if (units[i].Before != Gap.Free)
            {
                Obey(units[i].Before, scores[(i * Segmenter.Labels)..]);
            }
        }

        AddFeatures(positions[..count], scores, isCore: true);
        _doubtful = 0;
        foreach (Clause clause in line.Clauses)
        {
            foreach (ref int position in positions.Slice(_doubtful, _doubts.FindByPaths(scores[clause.Rows], positions[_doubtful..])))
            {
                position += clause.Start;
                _doubtful++;
            }
        }

        AddFeatures(positions[.._doubtful], scores, isCore: false);
    }

    /// <summary>Finds the best path through the <see cref="Scores"/>, for <see cref="PlacesAround"/>.</summary>
    public void FindPlaces()
    {
        Span<byte> places = Buffers.Take(ref _places, line.Count + 2);
        places.Fill(byte.MaxValue);
        foreach (Clause clause in line.Clauses)
        {
            Span<float> best = Buffers.Take(ref _best, clause.Length * Segmenter.Labels);
            NarrowViterbi<Row4>.Forward(Scores[clause.Rows], model.Weights.Transitions, best);
            NarrowViterbi<Row4>.Backtrack(best, model.Weights.Transitions, places.Slice(clause.Start + 1, clause.Length));
        }

        foreach (int position in _positions.AsSpan(0, _doubtful))
        {
            places[position + 1] |= Unsure;
        }
    }

    /// <summary>The places of a unit and its two neighbours, each with a bit for whether it was in doubt.</summary>
    public ReadOnlySpan<byte> PlacesAround(int index) => _places.AsSpan(index, 3);

    private void AddFeatures(ReadOnlySpan<int> positions, Span<float> scores, bool isCore)
    {
        for (int start = 0; start < positions.Length; start += Stretch)
        {
            ReadOnlySpan<int> stretch = positions.Slice(start, Math.Min(Stretch, positions.Length - start));
            for (int i = 0, count = 0; i < stretch.Length; i++)
            {
                Span<ulong> storage = _keys.AsSpan(count);
                _ends[i] = count += isCore ? Features.Core(stretch[i], storage) : Features.Extra(stretch[i], storage);
            }

            model.Weights.Add(_keys, _ends.AsSpan(0, stretch.Length), stretch, scores, ref _rows);
        }
    }
}
