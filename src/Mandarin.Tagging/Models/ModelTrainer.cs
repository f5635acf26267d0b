using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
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
        Block<byte>? lexicon = options.LexiconPath is null ? null : SectionWriter.Build(writer => LexiconBuilder.From(ReadLexicon(options.LexiconPath)).Write(writer, withAffixes: true));
        Lexicon? dictionary = lexicon is { } tables ? new Lexicon(new SectionReader(tables)) : null;
        Block<byte> semantics = options.HowNetPath is null ? default : SectionWriter.Build(writer => HowNet.Write(writer, options.HowNetPath));

        // Both CRFs learn on one thread each, so the segmenter trains beside the tagger.
        (Block<byte> Tagger, Block<byte>? Reranker, Block<byte>? Parser, TrainingOptions Tuned) tagging = (default, null, null, options);
        Block<byte>? segmenter = null;
        job.For(options.Segmenter ? 2 : 1, part =>
        {
            if (part == 0)
            {
                tagging = TrainTagging(training, dev, options, dictionary, job);
            }
            else
            {
                segmenter = SectionWriter.Build(writer => Segmenter.Write(writer, training, dictionary, semantics, job));
            }
        });

        string algorithm = options.Reranker is { ByDefault: true } ? "rerank" : Names.Of(options.Algorithm);
        (string Name, Block<byte>? Bytes)[] sections =
        [
            (Sections.Info, SectionWriter.Build(writer => ModelInfo.Write(writer, algorithm, training, [.. OptionRules.Describe(tagging.Tuned)], options.Credits))),
            (Sections.Tagger, tagging.Tagger),
            (Sections.Segmenter, segmenter),
            (Sections.Lexicon, lexicon),
            (Sections.Reranker, tagging.Reranker),
            (Sections.Parser, tagging.Parser),
            (Sections.Vocabulary, SectionWriter.Build(new Vocabulary(sentences).Write)),
        ];
        return new Model(ModelFile.Create([.. sections.Where(section => section.Bytes is not null).Select(section => (section.Name, section.Bytes!.Value))]));
    }

    private static (Block<byte> Tagger, Block<byte>? Reranker, Block<byte>? Parser, TrainingOptions Tuned) TrainTagging(
        TrainingSet training, List<Example> dev, TrainingOptions options, Lexicon? dictionary, Job job)
    {
        (Block<byte> tagger, TrainingOptions tuned) = TagModels.Train(training, dev, options, dictionary, job);
        List<Example> selfLabelled = [];
        if (options.Unlabeled is not null)
        {
            selfLabelled = SelfTraining.Label(TagModels.Read(tagger, training.TagCount, dictionary), training, Filled(options.Unlabeled), dev, job);
            (tagger, tuned) = TagModels.Train(WithSelfLabelled(training), dev, dev.Count > 0 ? options : tuned, dictionary, job);
        }

        if (options.Reranker is null)
        {
            return (tagger, null, null, tuned);
        }

        // The reranker learns from true labels only, over taggers that are trained as the real one was.
        (Block<byte> reranker, Block<byte>? parser, BoostingRun run) = new RerankerTrainer(training, options.Reranker, dictionary, job).Train(
            TagModels.Read(tagger, training.TagCount, dictionary),
            others => TagModels.Read(TagModels.Train(WithSelfLabelled(others), [], tuned, dictionary, job.Inner).Section, training.TagCount, dictionary),
            dev);
        return (tagger, reranker, parser, tuned with { Reranker = options.Reranker with { Smoothing = [run.Smoothing], Rounds = run.Rounds.Count } });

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

    private static List<DictionaryEntry> ReadLexicon(string path) =>
        DictionaryFile.Read(InputFile.FromPath(path)) is { Count: > 0 } entries ? entries : throw new InputException("the lexicon holds no words", path);

    private static List<Sentence> Filled(IEnumerable<Sentence> sentences) => [.. sentences.Where(sentence => sentence.Words.Count > 0)];

    // After folding, a sentence in the other script is the same evidence again, and would make every rare word look twice as common.
    private static List<Example> WithoutTwins(List<Example> examples, Job job)
    {
        Dictionary<ulong, Example> firsts = [];
        bool IsTwin(Example example)
        {
            ulong key = example.Keys.Zip(example.Tags).Aggregate(0UL, (sum, word) => Keys.Mix(sum, word.First, word.Second));
            return !firsts.TryAdd(key, example) && !firsts[key].Source.Words.SequenceEqual(example.Source.Words);
        }

        List<Example> kept = [.. examples.Where(example => !IsTwin(example))];
        if (kept.Count < examples.Count)
        {
            job.Note($"{examples.Count - kept.Count:N0} sentences repeat earlier ones in another script or width, and count once");
        }

        return kept;
    }
}
