using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Lattices;

/// <summary>The transition scores of a first-order chain, laid out in each form that its algorithms walk.</summary>
internal sealed class Transitions
{
    private float[]? _catchUps;

    /// <summary>Transitions that all score zero.</summary>
    public Transitions(int labels)
    {
        Labels = labels;
        Width = Kernels.Pad(labels);
        Outgoing = new float[ParameterCount(labels)];
        Between = AlignedMemory.Allocate<float>(Width * Width);
        Incoming = new float[Width * Width];
        ExpOutgoing = new float[Outgoing.Length];
        ExpIncoming = new float[Outgoing.Length];
        Set(new float[Outgoing.Length]);
    }

    public int Labels { get; }

    public int Width { get; }

    /// <summary>The row of <see cref="Outgoing"/> that scores a label as the first of the sentence.</summary>
    public int StartRow => Labels;

    /// <summary>The row of <see cref="Outgoing"/> that scores a label as the last of the sentence.</summary>
    public int EndRow => Labels + 1;

    /// <summary>[from, to], then the start and end rows. Padding and forbidden moves are −∞.</summary>
    public float[] Outgoing { get; }

    /// <summary>[from, to], padded to a square.</summary>
    public Memory<float> Between { get; }

    /// <summary>[to, from], padded likewise.</summary>
    public float[] Incoming { get; }

    public float[] ExpOutgoing { get; }

    public float[] ExpIncoming { get; }

    /// <summary>[leader, rival]: the most that the rival can gain on the leader in the next move, the end included.</summary>
    public float[] CatchUps => _catchUps ??= FindCatchUps();

    public static int ParameterCount(int labels) => (labels + 2) * Kernels.Pad(labels);

    /// <summary>Takes new scores in the layout of <see cref="Outgoing"/>.</summary>
    public void Set(ReadOnlySpan<float> scores)
    {
        _catchUps = null;
        Kernels.Exp(scores, 0, ExpOutgoing);
        Between.Span.Fill(float.NegativeInfinity);
        Incoming.AsSpan().Fill(float.NegativeInfinity);
        for (int from = 0; from < Labels + 2; from++)
        {
            for (int to = 0, cell = from * Width; to < Width; to++, cell++)
            {
                Outgoing[cell] = to < Labels ? scores[cell] : float.NegativeInfinity;
                ExpOutgoing[cell] = float.IsNegativeInfinity(Outgoing[cell]) ? 0 : ExpOutgoing[cell];
                if (from < Labels && to < Labels)
                {
                    Incoming[(to * Width) + from] = Between.Span[cell] = Outgoing[cell];
                    ExpIncoming[(to * Width) + from] = ExpOutgoing[cell];
                }
            }
        }
    }

    private float[] FindCatchUps()
    {
        float[] gains = new float[Width * Width];
        for (int leader = 0; leader < Labels; leader++)
        {
            for (int rival = 0; rival < Labels; rival++)
            {
                // Where both are forbidden the difference is NaN, which no comparison lets through.
                float most = float.NegativeInfinity;
                for (int to = 0; to <= Labels; to++)
                {
                    float gain = Onward(rival, to) - Onward(leader, to);
                    most = gain > most ? gain : most;
                }

                gains[(leader * Width) + rival] = most;
            }
        }

        return gains;

        float Onward(int from, int to) => Outgoing[to < Labels ? (from * Width) + to : (EndRow * Width) + from];
    }
}
