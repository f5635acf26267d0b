using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>Trains a <see cref="Segmenter"/>.</summary>
/// <param name="training">The sentences.</param>
/// <param name="basis">What the features draw on.</param>
internal sealed class SegmenterTrainer(TrainingSet training, SegmenterBasis basis)
{
    /// <summary>What <see cref="HowNet"/> wrote, or empty.</summary>
    public Block<byte> Semantics { get; init; }

    /// <summary>Whether to store the training words; false where the model's CRF tagger has the same ones.</summary>
    public bool StoresWords { get; init; } = true;

    /// <summary>The most bytes for the weights.</summary>
    public long? MostBytes { get; init; }

    public void Write(SectionWriter writer, Job job)
    {
        AtomKinds keptWhole =
            basis.GuideUse == GuideUse.Scores
                ? basis.Guide!.KeptWhole
                : Atoms.KeptWholeIn(training.Examples.Select(example => example.Source.ToRawText(example.Length)));
        writer.Write((int)keptWhole);
        writer.WriteArray(Semantics.Span);
        writer.Write((int)basis.GuideUse);
        writer.Write(StoresWords);
        if (StoresWords)
        {
            LexiconBuilder.From(training).Write(writer, withAffixes: false);
        }

        var features = new SegmenterFeatures(basis with { Semantics = SemanticClasses.From(Semantics) }, new CharacterLine());
        var source = new Source(training, LexiconBuilder.Jackknife(training, withAffixes: false, job, "Segmenter"), features, keptWhole);
        ChainTrainer.Train(source, Settings().Within(MostBytes), job, "Segmenter: training", writer);
    }

    // The start row follows the labels, and the end row comes last.
    private static bool Allows(int from, int to) =>
        from == Segmenter.Labels + 1
            ? Segmenter.EndsWord(to)
            : (from == Segmenter.Labels || Segmenter.EndsWord(from)) == Segmenter.BeginsWord(to);

    private ChainSettings Settings()
    {
        // Millions of words need fewer passes.
        int epochs = training.Tokens > 3_000_000 ? 8 : 12;
        var settings = new ChainSettings(Segmenter.Labels, epochs, Rate: 0.15f, Dropout: 0.15f, SettledLead: 3, Negligible: 0.04f)
        {
            DoubtsByPaths = true,
            WorkingBytes = 128 << 20,
            FirstMoves =
            [
                .. Enumerable
                    .Range(0, Transitions.ParameterCount(Segmenter.Labels))
                    .Select(cell => Allows(cell / Segmenter.Labels, cell % Segmenter.Labels) ? 0 : float.NegativeInfinity),
            ],
        };

        // A guide is mostly right and sure of itself, so steps are smaller, and context must get its say sooner to overrule it.
        return basis.GuideUse switch
        {
            GuideUse.Scores => settings.Correcting(basis.Guide!.Weights.Transitions.Outgoing) with { Rate = 0.075f },
            GuideUse.Answers => settings with { Rate = 0.075f, SettledLead = 5, Negligible = 0.02f },
            _ => settings,
        };
    }

    private sealed class Source(TrainingSet training, Lexicon[] seen, SegmenterFeatures features, AtomKinds keptWhole) : ChainSource
    {
        private readonly WordBuffer _sentence = new();
        private byte[] _labels = [];

        public override IReadOnlyList<float> Weights { get; } = [.. training.Examples.Select(example => example.Weight)];

        public override long Positions => 2 * training.Tokens;

        public override ReadOnlySpan<byte> Load(int chain)
        {
            Example example = training.Examples[chain];
            example.Source.ToRawText(example.LengthInTraining(chain), _sentence);
            CharacterLine line = features.Line;
            line.Load([_sentence], keptWhole);
            features.Match(seen[chain]);

            Span<byte> labels = Buffers.TakeCleared(ref _labels, line.Count);
            ReadOnlySpan<WordBounds> gold = _sentence.Words.AllBounds;
            for (int i = 0, word = 0; i < labels.Length; i++)
            {
                int before = word;
                while (gold[word].End <= line[i].Start)
                {
                    word++;
                }

                if (i > 0 && (word > before || _sentence.Text[line[i - 1].End..line[i].Start].Contains(' ')))
                {
                    labels[i - 1] |= (byte)Place.End;
                    labels[i] |= (byte)Place.Begin;
                }

                labels[i] |= (byte)((i == 0 ? Place.Begin : 0) | (i + 1 == labels.Length ? Place.End : 0));
            }

            return labels;
        }

        public override void WriteBaseScores(Span<float> scores) => features.WriteBaseScores(scores);

        public override int Core(int position, Span<ulong> keys) => features.Core(position, keys);

        public override void Extra(ReadOnlySpan<int> positions, Span<ulong> keys, Span<int> ends)
        {
            for (int i = 0, count = 0; i < positions.Length; i++)
            {
                ends[i] = count += features.Extra(positions[i], keys[count..]);
            }
        }
    }
}
