using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>A character's place in its word. The first bit says that a word ends, and the second that one begins.</summary>
internal enum Place : byte
{
    Middle,
    End,
    Begin,
    Single,
}

/// <summary>A linear-chain CRF over characters.</summary>
internal sealed class Segmenter(SectionReader reader, Lexicon? lexicon)
{
    public const int Labels = 4;

    private const int Folds = 10;

    public AtomKinds KeptWhole { get; } = (AtomKinds)reader.ReadCount(0, (int)AtomKinds.All);

    public SemanticClasses? Semantics { get; } =
        reader.ReadArray<byte>() is { Length: > 0 } classes ? new SemanticClasses(new SectionReader(classes)) : null;

    public Lexicon Seen { get; } = new(reader);

    public ChainWeights Weights { get; } = new(reader, Labels);

    public static bool EndsWord(int label) => (label & (int)Place.End) != 0;

    public static bool BeginsWord(int label) => (label & (int)Place.Begin) != 0;

    /// <summary>Trains a segmenter; <paramref name="semantics"/> is what <see cref="HowNet"/> wrote, or empty.</summary>
    public static void Write(SectionWriter writer, TrainingSet training, Lexicon? lexicon, Block<byte> semantics, Job job)
    {
        // Matches must come from other folds' words, or the model learns that every word is in the lexicon.
        Lexicon[] seen = training.Jackknife<Lexicon>(Folds, job, "Segmenter: jackknifing the lexicon", others =>
        {
            Lexicon lexicon = LexiconBuilder.From(others).Build(withAffixes: false);
            return _ => lexicon;
        });

        List<WordBuffer> sentences =
        [
            .. training.Examples.Select((example, index) => example.Source.ToRawText(example.LengthInTraining(index))),
        ];
        AtomKinds keptWhole = Atoms.KeptWholeIn(sentences);
        var features = new SegmenterFeatures(lexicon, semantics.Length > 0 ? new SemanticClasses(new SectionReader(semantics)) : null);
        var corpus = new ChainCorpus();
        for (int i = 0; i < sentences.Count; i++)
        {
            features.Line.Load([sentences[i]], keptWhole);
            features.Match(seen[i]);
            Extract(features, sentences[i].Words, corpus);
            corpus.EndChain(training.Examples[i].Weight);
            job.ReportStep("Segmenter: extracting features", i + 1, sentences.Count);
        }

        writer.Write((int)keptWhole);
        writer.WriteArray(semantics.Span);
        LexiconBuilder.From(training).Write(writer, withAffixes: false);
        var settings = new ChainSettings(Labels, Epochs: 12, Rate: 0.15f, Dropout: 0.15f, SettledLead: 3, Negligible: 0.04f)
        {
            DoubtsByPaths = true,

            // The start row follows the labels, and the end row comes last.
            Allows = (from, to) => from == Labels + 1 ? EndsWord(to) : (from == Labels || EndsWord(from)) == BeginsWord(to),
        };
        ChainTrainer.Train(corpus, settings, job, "Segmenter: training", writer);
    }

    public SegmenterFeatures CreateFeatures() => new(lexicon, Semantics);

    private static void Extract(SegmenterFeatures features, Words gold, ChainCorpus corpus)
    {
        CharacterLine line = features.Line;
        HashSet<int> starts = [.. Enumerable.Range(0, gold.Count).Select(word => gold.Bounds(word).Start)];
        bool Begins(int index) =>
            index == 0 || index == line.Count || starts.Contains(line[index].Start) || line[index].Start > line[index - 1].End;
        Span<ulong> storage = stackalloc ulong[SegmenterFeatures.MostKeys];
        for (int i = 0; i < line.Count; i++)
        {
            corpus.Add(storage[..features.Core(i, storage)]);
            corpus.EndPosition(
                storage[..features.Extra(i, storage)],
                (int)((Begins(i) ? Place.Begin : 0) | (Begins(i + 1) ? Place.End : 0))
            );
        }
    }
}
