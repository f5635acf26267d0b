using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>A pretrained CRF's scores, moved to the numbering of a model that has all its tags. One instance serves one thread.</summary>
internal sealed class GuideScores(CrfTagger guide, byte[] numbers, int width)
{
    // A tag that the guide lacks starts this far behind its best: ruled out at first, and soon learnt.
    private const float NewTagLag = 4;

    // No tag trails further, so that a correction can always win.
    private const float GreatestLag = 12;

    private readonly CrfDecoder _decoder = guide.CreateDecoder();
    private float[] _scores = [];

    /// <summary>The guide's transitions, and zero for the moves of new tags.</summary>
    public float[] Moves(int labels)
    {
        float[] moves = new float[Transitions.ParameterCount(labels)];
        for (int from = 0; from < numbers.Length + 2; from++)
        {
            int row = from < numbers.Length ? numbers[from] : labels + from - numbers.Length;
            for (int to = 0; to < numbers.Length; to++)
            {
                moves[(row * width) + numbers[to]] = guide.Transitions.Outgoing[(from * guide.Transitions.Width) + to];
            }
        }

        return moves;
    }

    /// <summary>Adds the guide's score for each word and tag.</summary>
    public void AddTo(Span<float> scores, Words run, ReadOnlySpan<Range> sentences)
    {
        int ownWidth = guide.Transitions.Width;
        _decoder.Score(run, sentences, Buffers.Take(ref _scores, run.Count * ownWidth));
        Span<float> lags = stackalloc float[width];
        lags.Fill(-NewTagLag);
        for (int word = 0; word < run.Count; word++)
        {
            ReadOnlySpan<float> row = _scores.Row(word, ownWidth);
            float best = Kernels.Max(row);
            for (int tag = 0; tag < numbers.Length; tag++)
            {
                lags[numbers[tag]] = float.MaxNative(row[tag] - best, -GreatestLag);
            }

            Kernels.AddScaled(lags, 1, scores.Slice(word * width, width));
        }
    }
}
