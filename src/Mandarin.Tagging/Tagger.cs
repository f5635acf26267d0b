using System.Collections.Concurrent;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging;

/// <summary>A trained model. It is immutable, and one instance can serve any number of threads.</summary>
/// <example><code>Console.WriteLine(string.Join(' ', Tagger.LoadBuiltIn().TagText("他来了。")));</code></example>
public sealed class Tagger
{
    // Scratch space that one call has grown past either of these is let go, so that a service's memory comes back.
    private const int MostKeptCharacters = 1 << 14;
    private const long MostKeptBytes = 2 << 20;

    // After so much text, a built-in model is worth moving to faster memory.
    private const long CharactersOfLongUse = 1 << 15;

    private static readonly TaggingOptions Defaults = new();

    private readonly Model _model;
    private readonly ConcurrentStack<Annotator> _idle = [];
    private long _characters;

    private Tagger(Model model) => _model = model;

    /// <summary>The names that <see cref="LoadBuiltIn"/> takes.</summary>
    public static IReadOnlyList<string> BuiltInNames => Model.BuiltInNames.AsReadOnly();

    /// <summary>The model's algorithm, tags, options and credits.</summary>
    public ModelInfo Info => _model.Info;

    internal Model Model => _model;

    /// <summary>
    /// Opens a built-in model. <c>ctb</c> has the Chinese Treebank's words and tags, and <c>ud</c> those of Universal
    /// Dependencies; both are CRFs with a segmenter. <c>ud-hmm</c> is a reranked HMM for segmented text.
    /// </summary>
    /// <exception cref="ArgumentException">No built-in model has this name.</exception>
    public static Tagger LoadBuiltIn(string name = "ud") =>
        Model.BuiltInNames.Contains(name)
            ? new(Model.BuiltIn(name))
            : throw new ArgumentException($"The built-in models are {string.Join(", ", Model.BuiltInNames)}.", nameof(name));

    /// <summary>Whether a path names a file that starts as a model does.</summary>
    public static bool IsModelFile(string path) => ModelFile.IsAt(path);

    /// <summary>Opens a model file.</summary>
    /// <exception cref="InputException">The file cannot be read; a <see cref="ModelFormatException"/> if it is no sound model.</exception>
    public static Tagger Load(string path) => new(Model.Load(path ?? throw new ArgumentNullException(nameof(path))));

    /// <summary>Reads a model from the rest of a stream, leaving it open.</summary>
    /// <exception cref="ModelFormatException">The stream holds no sound model.</exception>
    public static Tagger Load(Stream stream) => new(new Model(ModelFile.Read(stream ?? throw new ArgumentNullException(nameof(stream)))));

    /// <summary>Trains a model. The same sentences and options give the same model. Progress may be reported from several threads.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="InputException">The corpus lacks what the options need.</exception>
    public static Tagger Train(
        IEnumerable<Sentence> corpus,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(corpus);
        options ??= new TrainingOptions();
        return OptionRules.FindFault(options) is string fault
            ? throw new ArgumentException($"Invalid option: {fault}.", nameof(options))
            : new Tagger(ModelTrainer.Train(corpus, options, new Job(options.Threads, progress, cancellationToken)));
    }

    /// <summary>Writes the model. If that fails, any old file at the path is left whole.</summary>
    /// <exception cref="IOException">The path cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        OutputFile.Write(path, Save);
    }

    /// <summary>Writes the model to a stream, leaving it open.</summary>
    public void Save(Stream stream) => (stream ?? throw new ArgumentNullException(nameof(stream))).Write(_model.File.Bytes.Span);

    /// <summary>Tags the words of one sentence.</summary>
    /// <exception cref="InvalidOperationException">The options need a part that the model lacks.</exception>
    public IReadOnlyList<Token> Tag(IEnumerable<string> words, TaggingOptions? options = null) =>
        Use(words, annotator => ToTokens(annotator, options ?? Defaults));

    /// <summary>Finds the words of raw text and tags them as one sentence.</summary>
    /// <exception cref="InvalidOperationException">The model has no segmenter.</exception>
    public IReadOnlyList<Token> TagText(string text, TaggingOptions? options = null) =>
        Use(text, options ?? Defaults, annotator => ToTokens(annotator, options ?? Defaults));

    /// <summary>Finds the sentences of raw text, which also end at line breaks, and tags each. Offsets count from the start of the text.</summary>
    /// <exception cref="InvalidOperationException">The model has no segmenter.</exception>
    public IReadOnlyList<IReadOnlyList<Token>> TagSentences(string text, TaggingOptions? options = null) =>
        Use<Token[][]>(text, options ?? Defaults, annotator =>
        {
            List<Words> sentences = [];
            SentenceEnds.Split(annotator.Sentence.Words, sentences);
            return
            [
                .. sentences.Select(sentence =>
                {
                    annotator.Sentence.Reset(sentence);
                    return ToTokens(annotator, options ?? Defaults);
                }),
            ];
        });

    /// <summary>Finds the words of raw text.</summary>
    /// <exception cref="InvalidOperationException">The model has no segmenter.</exception>
    public IReadOnlyList<string> Segment(string text, TaggingOptions? options = null) =>
        Use(text, options ?? Defaults, annotator => annotator.Sentence.Words.ToStrings());

    /// <summary>Adds the places of the words of raw text to a collection, with no string for any of them.</summary>
    /// <exception cref="InvalidOperationException">The model lacks a part that is needed.</exception>
    public void FindWords(
        ReadOnlySpan<char> text,
        ICollection<WordSpan> words,
        WordDetails details = WordDetails.None,
        TaggingOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(words);
        options ??= Defaults;
        Annotator.Check(_model, options, raw: true, details.HasFlag(WordDetails.Tags));
        (Annotator annotator, long allocated) = Borrow();
        Annotation sentence = annotator.Sentence;
        annotator.Segment(text, options);
        if (details.HasFlag(WordDetails.Tags))
        {
            annotator.Tag(options);
        }

        Words all = details.HasFlag(WordDetails.Parts) ? annotator.WithParts(sentence.Words, options) : sentence.Words;
        (int whole, int end) = (-1, 0);
        foreach (WordBounds word in all.AllBounds)
        {
            bool isPart = word.Start < end;
            (whole, end) = isPart ? (whole, end) : (whole + 1, word.End);
            words.Add(new WordSpan(word.Start, word.End, sentence.HasTags ? sentence.Tag(whole) : null, isPart));
        }

        Return(annotator, allocated);
    }

    /// <summary>Lists at most <paramref name="count"/> distinct taggings of a sentence, best first, before any reranking.</summary>
    public IReadOnlyList<Candidate> NBest(IEnumerable<string> words, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Limits.Candidates);
        return Use<Candidate[]>(words, annotator =>
        {
            CandidateList list = annotator.NBest(count);
            return
            [
                .. Enumerable
                    .Range(0, list.Count)
                    .Select(rank => new Candidate([.. list[rank].ToArray().Select(tag => _model.TagSet.Names[tag])], list.Scores[rank])),
            ];
        });
    }

    /// <summary>Chooses among candidates that <see cref="NBest"/> listed.</summary>
    /// <exception cref="InvalidOperationException">The model has no reranker.</exception>
    /// <exception cref="InputException">The candidates do not fit the words or the model.</exception>
    public Candidate Rerank(IEnumerable<string> words, IReadOnlyList<Candidate> candidates, TaggingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(candidates);
        return Use(words, annotator =>
        {
            CandidateList list = CandidateFormat.ToList(
                candidates.Select(candidate => (candidate.Tags, candidate.Score)),
                annotator.Sentence.Words.Count,
                _model.TagSet
            );
            return candidates[annotator.Rerank(list, options ?? Defaults)];
        });
    }

    /// <summary>Gives each word the probability of every tag that it might have, likeliest first.</summary>
    public IReadOnlyList<IReadOnlyList<TagProbability>> Posteriors(IEnumerable<string> words) =>
        Use<TagProbability[][]>(words, annotator =>
            [
                .. annotator
                    .Posteriors()
                    .ToArray()
                    .Chunk(_model.TagSet.Count)
                    .Select(row =>
                        row.Select((probability, tag) => new TagProbability(_model.TagSet.Names[tag], Math.Min(1, probability)))
                            .Where(tag => tag.Probability > 1e-12)
                            .OrderByDescending(tag => tag.Probability)
                            .ToArray()
                    ),
            ]
        );

    /// <summary>Tags the words of gold sentences, on every core, and scores the tags.</summary>
    public EvaluationResult Evaluate(
        IEnumerable<Sentence> gold,
        TaggingOptions? options = null,
        CancellationToken cancellationToken = default
    ) => CreateEvaluator(gold, cancellationToken).Tags(options ?? Defaults);

    /// <summary>Segments and tags the text of gold sentences, on every core, and scores the words and tags.</summary>
    public SegmentationResult EvaluateText(
        IEnumerable<Sentence> gold,
        TaggingOptions? options = null,
        CancellationToken cancellationToken = default
    ) => CreateEvaluator(gold, cancellationToken).RawText(options ?? Defaults);

    private Evaluator CreateEvaluator(IEnumerable<Sentence> gold, CancellationToken cancellation) =>
        new(_model, [.. gold ?? throw new ArgumentNullException(nameof(gold))], new Job(Environment.ProcessorCount, null, cancellation));

    private Token[] ToTokens(Annotator annotator, TaggingOptions options)
    {
        Annotator.Check(_model, options, raw: false);
        annotator.Tag(options);
        return Token.AllOf(annotator.Sentence);
    }

    private T Use<T>(IEnumerable<string> words, Func<Annotator, T> work) =>
        Use(annotator => annotator.Sentence.Load(new Sentence(words)), work);

    private T Use<T>(string text, TaggingOptions options, Func<Annotator, T> work) =>
        Use(annotator => annotator.Segment(text ?? throw new ArgumentNullException(nameof(text)), options), work);

    private T Use<T>(Action<Annotator> load, Func<Annotator, T> work)
    {
        (Annotator annotator, long allocated) = Borrow();
        load(annotator);
        T result = work(annotator);
        Return(annotator, allocated);
        return result;
    }

    private (Annotator Annotator, long Allocated) Borrow()
    {
        Annotator annotator = _idle.TryPop(out Annotator? idle)
            ? idle
            : new(_characters < CharactersOfLongUse ? _model : _model.ForLongUse());
        return (annotator, GC.GetAllocatedBytesForCurrentThread());
    }

    private void Return(Annotator annotator, long allocatedBefore)
    {
        int length = annotator.Sentence.Line.Text.Length;
        if (_characters < CharactersOfLongUse && Interlocked.Add(ref _characters, length) >= CharactersOfLongUse)
        {
            _idle.Clear();
        }
        else if (length <= MostKeptCharacters && GC.GetAllocatedBytesForCurrentThread() - allocatedBefore <= MostKeptBytes)
        {
            _idle.Push(annotator);
        }
    }
}
