using Mandarin.Tagging.Dictionaries;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Reranking;
using Mandarin.Tagging.Segmentation;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers;

namespace Mandarin.Tagging.Models;

/// <summary>Trains every part that the options ask for, and packs them into a model.</summary>
internal sealed class ModelTrainer
{
    private readonly TrainingText _text;
    private readonly TrainingOptions _options;
    private readonly Job _job;
    private readonly Block<byte>? _lexiconTables;
    private readonly Block<byte>? _guideFile;
    private readonly Block<byte> _semantics;
    private readonly Model? _guide;
    private readonly SizeBudget _budget;
    private readonly TaggerBasis _basis;

    // Everything that can be wrong with the input is found here, before the long work starts.
    private ModelTrainer(IEnumerable<Sentence> corpus, TrainingOptions options, Job job)
    {
        (_text, _job) = (new TrainingText(corpus, options, job), job);
        _options = _text.HasTags ? options : options with { Algorithm = Algorithm.MostFrequent, Reranker = null, Unlabeled = null };
        CheckReranker();
        _lexiconTables = options.LexiconPath is null ? null : ReadLexicon(options.LexiconPath, options.FallbackEncoding);
        _semantics = options.HowNetPath is null
            ? default
            : SectionWriter.Build(writer => HowNet.Write(writer, options.HowNetPath, options.FallbackEncoding));
        _guide = options.Pretrained?.Model.AsGuide();
        _guideFile = _guide?.File.Bytes;
        Lexicon? lexicon = _lexiconTables is { } tables ? new Lexicon(new SectionReader(tables), isNarrow: true) : _guide?.Lexicon;
        long stored = _text.Vocabulary.Length + _semantics.Length + (_lexiconTables?.Length ?? 0L) + (_guideFile?.Length ?? 0);
        _budget = SizeBudget.For(_options, _text, stored, hasLexicon: lexicon is not null);
        _basis = new TaggerBasis(lexicon, _guide?.Tagger)
        {
            GuideTags = _text.GuideTags,
            AddressTag = _text.Main.TagSet.IndexOf(options.AddressTag ?? ""),
            MostBytes = _budget.Tagger,
        };
    }

    public static Model Train(IEnumerable<Sentence> corpus, TrainingOptions options, Job job) =>
        new ModelTrainer(corpus, options, job).Train();

    private static Block<byte> ReadLexicon(string path, string? fallbackEncoding)
    {
        var entries = new DictionaryEntries();
        DictionaryFile.Read(TextSource.FromFile(path), entries, fallbackEncoding, onSkipped: null);
        return entries.ToList() is { Count: > 0 } words
            ? SectionWriter.Build(writer => LexiconBuilder.From(words).Write(writer, withAffixes: true, isNarrow: true))
            : throw new InputException("the lexicon holds no words", path);
    }

    private Model Train()
    {
        if (!_text.HasTags)
        {
            _job.Note($"the corpus has no tags, so the model will only segment");
        }

        // Both CRFs learn on one thread each, so the segmenter trains beside the tagger.
        TrainingSet training = _text.WithSilver(_text.Main.Examples);
        TaggingParts tagging = default;
        Block<byte>? segmenter = null;
        Action[] parts = [() => tagging = TrainTagging(training), () => segmenter = TrainSegmenter(training)];
        _job.For(_options.Segmenter ? 2 : 1, part => parts[part]());

        (string Name, Block<byte>? Bytes)[] sections =
        [
            (Sections.Info, SectionWriter.Build(writer => ModelInfo.Write(writer, _text, tagging.Tuned))),
            (Sections.Tagger, tagging.Tagger),
            (Sections.Segmenter, segmenter),
            (Sections.Lexicon, _lexiconTables),
            (Sections.Pretrained, _guideFile),
            (Sections.Reranker, tagging.Reranker),
            (Sections.Parser, tagging.Parser),
            (Sections.Vocabulary, _text.Vocabulary),
        ];
        ModelFile file = ModelFile.Create([
            .. sections.Where(part => part.Bytes is not null).Select(part => (part.Name, part.Bytes!.Value)),
        ]);
        return file.Bytes.Length > _options.MaxMegabytes * 1e6
            ? throw SizeBudget.TooSmall(_options.MaxMegabytes!.Value, file.Bytes.Length)
            : new Model(file);
    }

    private Block<byte> TrainSegmenter(TrainingSet training)
    {
        // Corpora that share their tags share their words too, or nearly.
        GuideUse use =
            _guide?.Segmenter is null ? GuideUse.None
            : _text.GuideTags is null ? GuideUse.Answers
            : GuideUse.Scores;
        var trainer = new SegmenterTrainer(training, new SegmenterBasis(_basis.Lexicon, _guide?.Segmenter, use))
        {
            Semantics = _semantics,
            StoresWords = !_options.Taggers.Contains(Algorithm.Crf) || _options.Unlabeled is not null,
            MostBytes = _budget.Segmenter,
        };
        return SectionWriter.Build(writer => trainer.Write(writer, _job));
    }

    private TaggingParts TrainTagging(TrainingSet training)
    {
        List<Example> dev = _text.Dev;
        (Block<byte> tagger, TrainingOptions tuned) = TagModels.Train(training, dev, _options, _basis, _job);
        List<Example> selfLabelled = [];
        if (_options.Unlabeled is not null)
        {
            selfLabelled = SelfTraining.Label(Open(tagger), training, TrainingText.Filled(_options.Unlabeled), dev, _job);
            (tagger, tuned) = TagModels.Train(WithSelfLabelled(training), dev, dev.Count > 0 ? _options : tuned, _basis, _job);
        }

        if (_options.Reranker is null)
        {
            return new TaggingParts(tagger, tuned);
        }

        // The reranker learns from the main corpus only, over taggers that are trained as the real one was but never saw
        // the sentence. Where silver text outweighs that corpus, one tagger that saw none of it will do for every fold.
        TagModel? silverOnly = _text.Silver.Count > 4 * _text.Main.Examples.Count ? Retrain([], _job) : null;
        RerankerOptions wanted = _options.Reranker with
        {
            Rounds = Math.Min(_options.Reranker.Rounds, _budget.RerankerRounds ?? int.MaxValue),
        };
        (Block<byte> reranker, Block<byte>? parser, BoostingRun run) = new RerankerTrainer(_text.Main, wanted, _basis, _job).Train(
            Open(tagger),
            others => silverOnly ?? Retrain(others.Examples, _job.Inner),
            dev
        );
        RerankerOptions chosen = wanted with { Smoothing = [run.Smoothing], Rounds = run.Rounds.Count };
        return new TaggingParts(tagger, tuned with { Reranker = chosen }, reranker, parser);

        // Silver text stays last.
        TrainingSet WithSelfLabelled(TrainingSet labelled) =>
            labelled with
            {
                Examples = [.. labelled.Examples.Concat(selfLabelled).OrderBy(example => example.IsSilver)],
            };

        TagModel Retrain(IEnumerable<Example> main, Job job) =>
            Open(TagModels.Train(WithSelfLabelled(_text.WithSilver(main)), [], tuned, _basis, job).Section);
    }

    private TagModel Open(Block<byte> tagger) => TagModels.Read(tagger, _text.Main.TagCount, _basis);

    private void CheckReranker()
    {
        if (_options.Reranker is not null)
        {
            RerankerTrainer.CheckTrees(_text.Main.Examples, _text.Dev, _options.Reranker);
            if (_text.Main.Examples.Count < 2)
            {
                throw new InputException("a reranker needs at least 2 training sentences", _text.Main.Examples[0].Source.Where.File);
            }
        }
    }

    /// <summary>The sections that tagging needs, and the options with each tuned value filled in.</summary>
    private readonly record struct TaggingParts(
        Block<byte> Tagger,
        TrainingOptions Tuned,
        Block<byte>? Reranker = null,
        Block<byte>? Parser = null
    );
}
