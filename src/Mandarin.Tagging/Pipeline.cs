using System.Runtime.CompilerServices;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Streaming;

namespace Mandarin.Tagging;

/// <summary>
/// Streams text through a model, in order and on every core, with memory that does not grow with the input. It is what
/// the command's <c>tag</c>, <c>segment</c>, <c>count</c>, <c>nbest</c> and <c>rerank</c> run. Output streams are left open.
/// </summary>
/// <remarks>Bad input throws <see cref="InputException"/>, and options that do not fit throw <see cref="OptionException"/>.</remarks>
/// <param name="Tagger">The model.</param>
public sealed record Pipeline(Tagger Tagger)
{
    /// <summary>Whether the input is running text, whose words must be found first.</summary>
    public bool Raw { get; init; }

    /// <summary>If set, the input is CSV, TSV or JSON, with the text in this column: a name, a number from 1, or names joined by dots.</summary>
    public string? Column { get; init; }

    /// <summary>Whether a CSV or TSV file whose <see cref="Column"/> is a number has a header. If null, its first rows decide.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>Whether each sentence of a line comes out by itself.</summary>
    public bool SplitSentences { get; init; }

    /// <summary>Whether <see cref="Segment"/> also gives the shorter words inside long ones.</summary>
    public bool Search { get; init; }

    /// <summary>If set, only words with these tags come out.</summary>
    public IReadOnlyCollection<string>? Only { get; init; }

    /// <summary>Words to leave out, in either letter case, width and script.</summary>
    public IReadOnlyCollection<string>? StopWords { get; init; }

    /// <summary>How to read.</summary>
    public CorpusOptions Input { get; init; } = new();

    /// <summary>How to tag.</summary>
    public TaggingOptions Tagging { get; init; } = new();

    /// <summary>How to write.</summary>
    public OutputOptions Output { get; init; } = new();

    /// <summary>The most threads to use. The result is the same for any number.</summary>
    public int Threads
    {
        get;
        init => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(value), "The number must be 1 or more.");
    } = Environment.ProcessorCount;

    /// <summary>Told how many bytes of the input files have been read.</summary>
    public IProgress<TrainingProgress>? Progress { get; init; }

    /// <summary>Tags the sources. A table comes back with one more cell in each row, and CoNLL-U with only its tags changed.</summary>
    public void Tag(IEnumerable<TextSource> sources, Stream output, CancellationToken cancellationToken = default) =>
        new PipelineRun(this, cancellationToken).Annotate(sources, output, tags: true);

    /// <summary>As <see cref="Tag"/>, using only the asynchronous methods of the streams.</summary>
    public Task TagAsync(IEnumerable<TextSource> sources, Stream output, CancellationToken cancellationToken = default) =>
        Task.Factory.StartNew(
            () =>
                Tag(
                    sources.Select(source => source.Awaited(cancellationToken)),
                    new AwaitedStream(output, cancellationToken),
                    cancellationToken
                ),
            cancellationToken,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>Tags a sequence of texts, giving the tokens of each in order. It reads a little ahead of what it has answered.</summary>
    public IEnumerable<IReadOnlyList<Token>> TagEach(IEnumerable<string> texts, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(texts);
        Func<TokenSequence> create = new PipelineRun(this, cancellationToken).PrepareSequence();
        return Enumerable.Repeat(create, 1).SelectMany(sequence => sequence().Tag(texts, cancellationToken));
    }

    /// <summary>As <see cref="TagEach"/>. A text is answered even if no more have come yet.</summary>
    public async IAsyncEnumerable<IReadOnlyList<Token>> TagEachAsync(
        IAsyncEnumerable<string> texts,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(texts);
        TokenSequence sequence = new PipelineRun(this, cancellationToken).PrepareSequence()();
        await foreach (IReadOnlyList<Token> tokens in sequence.TagAsync(texts, cancellationToken).ConfigureAwait(false))
        {
            yield return tokens;
        }
    }

    /// <summary>Finds the words of raw text, whatever <see cref="Raw"/> says.</summary>
    public void Segment(IEnumerable<TextSource> sources, Stream output, CancellationToken cancellationToken = default) =>
        new PipelineRun(this with { Raw = true }, cancellationToken).Annotate(sources, output, tags: false);

    /// <summary>Counts each word with its tag.</summary>
    /// <param name="sources">Text, or a corpus that is tagged already.</param>
    /// <param name="byTag">Whether to count only tags.</param>
    /// <param name="retag">Whether the model's tags replace those of a tagged corpus.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public WordCounts Count(
        IEnumerable<TextSource> sources,
        bool byTag = false,
        bool retag = false,
        CancellationToken cancellationToken = default
    ) => new PipelineRun(this, cancellationToken).Count(sources, byTag, retag);

    /// <summary>Writes each sentence's best taggings as a JSON line, or as tagged text. By default there are as many as the reranker learnt from.</summary>
    public void NBest(IEnumerable<TextSource> sources, Stream output, int? count = null, CancellationToken cancellationToken = default) =>
        new PipelineRun(this, cancellationToken).NBest(sources, output, count);

    /// <summary>Chooses from the lists that <see cref="NBest"/> wrote.</summary>
    public void Rerank(IEnumerable<TextSource> sources, Stream output, CancellationToken cancellationToken = default) =>
        new PipelineRun(this, cancellationToken).Rerank(sources, output);
}
