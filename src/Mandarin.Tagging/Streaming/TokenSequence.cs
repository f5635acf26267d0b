using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Tables;

namespace Mandarin.Tagging.Streaming;

/// <summary>Tags a sequence of texts in order, a few batches ahead of its reader and on several threads.</summary>
internal sealed class TokenSequence(Model model, TaggingOptions options, TaggingSteps steps, int threads)
{
    private const int BatchSize = 1 << 13;

    private readonly Queue<Task<List<Token[]>>> _running = [];
    private readonly ConcurrentStack<(TagProcessor Processor, Collector Collector)> _idle = [];
    private Batch _open = new(0, isFramed: false);

    public IEnumerable<IReadOnlyList<Token>> Tag(IEnumerable<string> texts, CancellationToken cancellation)
    {
        foreach (string text in texts)
        {
            cancellation.ThrowIfCancellationRequested();
            Add(text);
            foreach (Token[] tokens in _running.Count >= threads ? _running.Dequeue().GetAwaiter().GetResult() : [])
            {
                yield return tokens;
            }
        }

        for (Start(); _running.Count > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Token[] tokens in _running.Dequeue().GetAwaiter().GetResult())
            {
                yield return tokens;
            }
        }
    }

    public async IAsyncEnumerable<IReadOnlyList<Token>> TagAsync(
        IAsyncEnumerable<string> texts,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var waiting = Channel.CreateBounded<string>(1024);
        _ = Task.Run(() => Pump(texts, waiting.Writer, stop.Token), CancellationToken.None);
        try
        {
            while (_running.Count > 0 || await waiting.Reader.WaitToReadAsync(cancellation).ConfigureAwait(false))
            {
                // What has come so far is answered, without waiting for a full batch.
                while (_running.Count < threads && waiting.Reader.TryRead(out string? text))
                {
                    Add(text);
                }

                Start();
                foreach (Token[] tokens in await _running.Dequeue().WaitAsync(cancellation).ConfigureAwait(false))
                {
                    yield return tokens;
                }
            }
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
        }
    }

    private static async Task Pump(IAsyncEnumerable<string> texts, ChannelWriter<string> writer, CancellationToken cancellation)
    {
        try
        {
            await foreach (string text in texts.WithCancellation(cancellation).ConfigureAwait(false))
            {
                await writer.WriteAsync(text, cancellation).ConfigureAwait(false);
            }

            writer.Complete();
        }
        catch (Exception error)
        {
            writer.Complete(error);
        }
    }

    private void Add(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        _open.Add(new TableRow { Text = text }, null, 0);
        if (_open.Size >= BatchSize)
        {
            Start();
        }
    }

    private void Start()
    {
        if (_open is { Size: > 0 } batch)
        {
            _running.Enqueue(Task.Run(() => Answer(batch)));
            _open = new Batch(0, isFramed: false);
        }
    }

    private List<Token[]> Answer(Batch batch)
    {
        if (!_idle.TryPop(out var worker))
        {
            worker.Processor = new TagProcessor(model, output => worker.Collector = new Collector(output), options, steps);
        }

        List<Token[]> answers = worker.Collector.Answers = [];
        batch.Process(worker.Processor, skipsErrors: false);
        _idle.Push(worker);
        return batch.Failure is null ? answers : throw batch.Failure;
    }

    private sealed class Collector(Utf8Buffer output) : FormatWriter(output)
    {
        public List<Token[]> Answers { get; set; } = [];

        public override void Write(Annotation sentence) => Answers.Add(Token.AllOf(sentence));
    }
}
