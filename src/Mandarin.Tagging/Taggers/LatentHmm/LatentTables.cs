using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Taggers.LatentHmm;

/// <summary>Transitions and emissions over latent states, as expected counts or as probabilities.</summary>
internal sealed class LatentTables
{
    private readonly LatentCorpus _corpus;
    private readonly int[] _entryStarts;

    public LatentTables(LatentCorpus corpus, StateLayout layout)
    {
        (_corpus, Layout) = (corpus, layout);
        _entryStarts = new int[corpus.Entries.Count + 1];
        for (int entry = 0; entry < corpus.Entries.Count; entry++)
        {
            _entryStarts[entry + 1] = _entryStarts[entry] + layout.Width(corpus.Entries[entry].Tag);
        }

        Transitions = new float[layout.TransitionCount];
        Emissions = new float[_entryStarts[^1]];
    }

    public StateLayout Layout { get; }

    public float[] Transitions { get; }

    public float[] Emissions { get; }

    /// <summary>The plain counts of a bigram HMM, with one state a tag.</summary>
    public static LatentTables Count(LatentCorpus corpus)
    {
        var counts = new LatentTables(corpus, new StateLayout([.. Enumerable.Repeat(1, corpus.Training.TagCount + 1)]));
        foreach ((int[] path, Example example) in corpus.Paths.Zip(corpus.Training.Examples))
        {
            for (int i = 1; i < path.Length; i++)
            {
                counts.Block(corpus.Entries[path[i - 1]].Tag, corpus.Entries[path[i]].Tag)[0] += example.Weight;
                counts.Emission(path[i])[0] += example.Weight;
            }
        }

        return counts;
    }

    public int EmissionStart(int entry) => _entryStarts[entry];

    public Span<float> Emission(int entry) => Emissions.AsSpan(_entryStarts[entry].._entryStarts[entry + 1]);

    public Span<float> Block(int from, int to) => Transitions.AsSpan(Layout.Block(from, to));

    /// <summary>For counts: how often each state of each tag was visited.</summary>
    public float[][] StateTotals()
    {
        float[][] totals = [.. Layout.States.Select((_, tag) => new float[Layout.Width(tag)])];
        for (int entry = 0; entry < _corpus.Entries.Count; entry++)
        {
            Kernels.AddScaled(Emission(entry), 1, totals[_corpus.Entries[entry].Tag]);
        }

        return totals;
    }

    /// <summary>
    /// The M step, from counts to probabilities. With <paramref name="smoothing"/> above zero, each state moves that far
    /// towards its tag's mean, and every transition gets a trace of the unigram so that none is impossible.
    /// </summary>
    public LatentTables Normalise(float smoothing)
    {
        var model = new LatentTables(_corpus, Layout);
        float[][] totals = StateTotals();
        float[] tagTotals = [.. totals.Select(states => states.Sum())];
        float trace = smoothing > 0 ? 0.1f : 0,
            all = tagTotals.Sum();
        for (int entry = 0; entry < _corpus.Entries.Count; entry++)
        {
            int tag = _corpus.Entries[entry].Tag;
            float mean = Ratio(Kernels.Sum(Emission(entry)), tagTotals[tag]);
            for (int state = 0; state < Layout.States[tag]; state++)
            {
                model.Emission(entry)[state] = ((1 - smoothing) * Ratio(Emission(entry)[state], totals[tag][state])) + (smoothing * mean);
            }
        }

        float[][] departures =
        [
            .. Layout.States.Select(
                (states, from) =>
                    Enumerable
                        .Range(0, states)
                        .Select(state =>
                            Enumerable
                                .Range(0, totals.Length)
                                .Sum(to => Kernels.Sum(Block(from, to).Slice(state * Layout.Width(to), Layout.Width(to))))
                        )
                        .ToArray()
            ),
        ];
        for (int block = 0; block < totals.Length * totals.Length; block++)
        {
            (int from, int to) = Math.DivRem(block, totals.Length);
            int width = Layout.Width(to);
            float[] mean = new float[width];
            MatrixKernels.AddProduct([.. Enumerable.Repeat(Ratio(1, tagTotals[from]), Layout.States[from])], Block(from, to), mean);
            for (int state = 0; state < Layout.States[from]; state++)
            {
                Span<float> row = model.Block(from, to).Slice(state * width, width);
                float own = Ratio(1 - smoothing, departures[from][state] + trace);
                Kernels.AddScaled(Block(from, to).Slice(state * width, width), own, row);
                Kernels.AddScaled(totals[to], own * trace / all, row);
                Kernels.AddScaled(mean, smoothing, row);
            }
        }

        return model;
    }

    /// <summary>For counts: every state but the boundary in two halves, which noise tells apart.</summary>
    public LatentTables Split(SeededRandom random)
    {
        float Noise() => 1 + (0.3f * ((2 * random.NextFraction()) - 1));
        int[] states = [.. Layout.States.Select((count, tag) => tag == Layout.Boundary ? 1 : 2 * count)];
        var split = new LatentTables(_corpus, new StateLayout(states));
        split.Fill(
            (from, x, to, y) =>
                Block(from, to)[(x / 2 * Layout.Width(to)) + (y / 2)]
                * Noise()
                * Layout.States[from]
                / states[from]
                * Layout.States[to]
                / states[to],
            (entry, tag, x) => Emission(entry)[x / 2] * Noise() * Layout.States[tag] / states[tag]
        );
        return split;
    }

    /// <summary>For counts: joins each state in <paramref name="merged"/>, an even one, with the state after it.</summary>
    public LatentTables Merge(HashSet<(int Tag, int State)> merged)
    {
        int[][][] sources =
        [
            .. Layout.States.Select(
                (count, tag) =>
                    Enumerable
                        .Range(0, count)
                        .Where(state => !merged.Contains((tag, state - 1)))
                        .Select(state => merged.Contains((tag, state)) ? new[] { state, state + 1 } : [state])
                        .ToArray()
            ),
        ];
        var result = new LatentTables(_corpus, new StateLayout([.. sources.Select(states => states.Length)]));
        result.Fill(
            (from, x, to, y) => sources[from][x].Sum(oldX => sources[to][y].Sum(oldY => Block(from, to)[(oldX * Layout.Width(to)) + oldY])),
            (entry, tag, x) => sources[tag][x].Sum(old => Emission(entry)[old])
        );
        return result;
    }

    private static float Ratio(float part, float whole) => whole > 1e-20f ? part / whole : 0;

    private void Fill(Func<int, int, int, int, float> transition, Func<int, int, int, float> emission)
    {
        for (int block = 0; block < Layout.States.Length * Layout.States.Length; block++)
        {
            (int from, int to) = Math.DivRem(block, Layout.States.Length);
            for (int cell = 0; cell < Layout.States[from] * Layout.States[to]; cell++)
            {
                (int x, int y) = Math.DivRem(cell, Layout.States[to]);
                Block(from, to)[(x * Layout.Width(to)) + y] = transition(from, x, to, y);
            }
        }

        for (int entry = 0; entry < _corpus.Entries.Count; entry++)
        {
            int tag = _corpus.Entries[entry].Tag;
            for (int state = 0; state < Layout.States[tag]; state++)
            {
                Emission(entry)[state] = emission(entry, tag, state);
            }
        }
    }
}
