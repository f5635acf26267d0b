using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Reranking;
using Mandarin.Tagging.Segmentation;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Models;

/// <summary>Trains every part that the options ask for, and packs them into a model.</summary>
internal static class ModelTrainer
{
    public static Model Train(IEnumerable<Sentence> corpus, TrainingOptions options, Job job)
    {
        // Everything that can be wrong with the input is found before the long work starts.
        List<Sentence> sentences = Filled(corpus);
        TagSet tags = sentences.Count > 0 ? TagSet.Of(sentences) : throw new InputException("training needs at least 1 tagged sentence");
        var training = new TrainingSet(tags, WithoutTwins([.. sentences.Select(sentence => Example.From(sentence, tags))], job));
        List<Example> dev = [.. Filled(options.Dev ?? []).Select(sentence => Example.From(sentence, tags))];
        CheckReranker(training, dev, options);
        Block<byte>? lexiconTables = options.LexiconPath is null ? null : ReadLexicon(options.LexiconPath, options.FallbackEncoding);
        Lexicon? lexicon = lexiconTables is { } tables ? new Lexicon(new SectionReader(tables)) : null;
        Block<byte> semantics = options.HowNetPath is null
            ? default
            : SectionWriter.Build(writer => HowNet.Write(writer, options.HowNetPath, options.FallbackEncoding));

        // Both CRFs learn on one thread each, so the segmenter trains beside the tagger.
        TaggingParts tagging = default;
        Block<byte>? segmenter = null;
        job.For(options.Segmenter ? 2 : 1, part =>
        {
            if (part == 0)
            {
                tagging = TrainTagging(training, dev, options, lexicon, job);
            }
            else
            {
                segmenter = SectionWriter.Build(writer => Segmenter.Write(writer, training, lexicon, semantics, job));
            }
        });

        (string Name, Block<byte>? Bytes)[] sections =
        [
            (Sections.Info, SectionWriter.Build(writer => ModelInfo.Write(writer, training, tagging.Tuned))),
            (Sections.Tagger, tagging.Tagger),
            (Sections.Segmenter, segmenter),
            (Sections.Lexicon, lexiconTables),
            (Sections.Reranker, tagging.Reranker),
            (Sections.Parser, tagging.Parser),
            (Sections.Vocabulary, SectionWriter.Build(new Vocabulary(sentences).Write)),
        ];
        return new Model(
            ModelFile.Create([
                .. sections.Where(section => section.Bytes is not null).Select(section => (section.Name, section.Bytes!.Value)),
            ])
        );
    }

    private static TaggingParts TrainTagging(TrainingSet training, List<Example> dev, TrainingOptions options, Lexicon? lexicon, Job job)
    {
        (Block<byte> tagger, TrainingOptions tuned) = TagModels.Train(training, dev, options, lexicon, job);
        List<Example> selfLabelled = [];
        if (options.Unlabeled is not null)
        {
            selfLabelled = SelfTraining.Label(
                TagModels.Read(tagger, training.TagCount, lexicon),
                training,
                Filled(options.Unlabeled),
                dev,
                job
            );
            (tagger, tuned) = TagModels.Train(WithSelfLabelled(training), dev, dev.Count > 0 ? options : tuned, lexicon, job);
        }

        if (options.Reranker is null)
        {
            return new TaggingParts(tagger, tuned);
        }

        // The reranker learns from true labels only, over taggers that are trained as the real one was.
        (Block<byte> reranker, Block<byte>? parser, BoostingRun run) = new RerankerTrainer(training, options.Reranker, lexicon, job).Train(
            TagModels.Read(tagger, training.TagCount, lexicon),
            others =>
                TagModels.Read(
                    TagModels.Train(WithSelfLabelled(others), [], tuned, lexicon, job.Inner).Section,
                    training.TagCount,
                    lexicon
                ),
            dev
        );
        RerankerOptions chosen = options.Reranker with { Smoothing = [run.Smoothing], Rounds = run.Rounds.Count };
        return new TaggingParts(tagger, tuned with { Reranker = chosen }, reranker, parser);

        TrainingSet WithSelfLabelled(TrainingSet labelled) => labelled with { Examples = [.. labelled.Examples, .. selfLabelled] };
    }

    private static void CheckReranker(TrainingSet training, List<Example> dev, TrainingOptions options)
    {
        if (options.Reranker is not null)
        {
            RerankerTrainer.CheckTrees(training.Examples, dev, options.Reranker);
            if (training.Examples.Count < 2)
            {
                throw new InputException("a reranker needs at least 2 training sentences", training.Examples[0].Source.Where.File);
            }
        }
    }

    private static Block<byte> ReadLexicon(string path, string? fallbackEncoding) =>
        DictionaryFile.Read(InputFile.FromPath(path), fallbackEncoding) is { Count: > 0 } entries
            ? SectionWriter.Build(writer => LexiconBuilder.From(entries).Write(writer, withAffixes: true))
            : throw new InputException("the lexicon holds no words", path);

    private static List<Sentence> Filled(IEnumerable<Sentence> sentences) => [.. sentences.Where(sentence => sentence.Words.Count > 0)];

    // After folding, a sentence in the other script is the same evidence again, and would make every rare word look twice as common.
    private static List<Example> WithoutTwins(List<Example> examples, Job job)
    {
        Dictionary<ulong, Example> firsts = [];
        bool IsTwin(Example example)
        {
            ulong key = SentenceKeys.FoldedWithTags(example.Source);
            return !firsts.TryAdd(key, example) && !firsts[key].Source.Words.SequenceEqual(example.Source.Words);
        }

        List<Example> kept = [.. examples.Where(example => !IsTwin(example))];
        if (kept.Count < examples.Count)
        {
            job.Note($"{examples.Count - kept.Count:N0} sentences repeat earlier ones in another script or width, and count once");
        }

        return kept;
    }

    /// <summary>The sections that tagging needs, and the options with each tuned value filled in.</summary>
    private readonly record struct TaggingParts(
        Block<byte> Tagger,
        TrainingOptions Tuned,
        Block<byte>? Reranker = null,
        Block<byte>? Parser = null
    );
}
