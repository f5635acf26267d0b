using System.Runtime.ExceptionServices;
using Mandarin.Tagging.Tables;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>
/// Answers items on several threads and writes the answers in input order. Only a few batches exist at a time, so
/// memory does not grow with the input. One thread feeds it, and answers too whenever it is ahead.
/// </summary>
/// <param name="createProcessor">Makes a thread's processor.</param>
/// <param name="output">Where the answers go.</param>
/// <param name="threads">The most threads that process.</param>
/// <param name="batchSize">The characters in a full batch.</param>
/// <param name="onSkipped">If set, an item's error is passed here and the run goes on.</param>
/// <param name="isFramed">Whether each answer goes into a cell of the table's row that it came from.</param>
internal sealed class OrderedPipeline(
    Func<IItemProcessor> createProcessor,
    Stream output,
    int threads,
    int batchSize,
    Action<InputException>? onSkipped,
    bool isFramed = false
)
{
    // Guards every collection here, the counters and the setting of the outcome.
    private readonly object _gate = new();
    private readonly Queue<(long Ticket, Batch Batch)> _waiting = [];
    private readonly Dictionary<long, Batch> _answered = [];
    private readonly Stack<Batch> _spareBatches = [];
    private readonly Stack<IItemProcessor> _spareProcessors = [];
    private readonly TaskCompletionSource<Exception?> _outcome = new();
    private Batch _open = new(0, isFramed);
    private long _items;
    private long _issued;
    private long _written;
    private int _workers;
    private bool _isWriting;

    private bool HasEnded => _outcome.Task.IsCompleted;

    /// <summary>Runs <paramref name="feed"/>, which adds the items, until all are answered or one fails. Call it once.</summary>
    public void Run(Action feed, CancellationToken cancellation = default)
    {
        using CancellationTokenRegistration stop = cancellation.Register(() => End(new OperationCanceledException(cancellation)));
        if (threads == 1)
        {
            FeedAndFinish(feed);
        }
        else
        {
            // A worker's failure must end the run even while the feeder waits for a pipe that stays open.
            new Thread(() => FeedAndFinish(feed)) { IsBackground = true }.Start();
        }

        if (_outcome.Task.Result is Exception failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    public void Add(ReadOnlySpan<char> line, Location where) => Add(new TableRow { Text = line, Where = where }, null, '\0', 0);

    public void Add(Sentence sentence) => Add(new TableRow { Where = sentence.Where }, sentence, '\0', 0);

    /// <summary>Adds a row, which gets a cell unless the delimiter is 0. Only data rows have a number above 0.</summary>
    public void Add(in TableRow row, char delimiter, long rowNumber) => Add(row, null, delimiter, rowNumber);

    /// <summary>Sends off the items so far, whose answers then come without any further call.</summary>
    public void Flush()
    {
        if (_open.Size == 0)
        {
            return;
        }

        // A few lines are answered on the spot, which is quicker than handing them over.
        bool isInline = threads == 1 || (_open.Size < Math.Min(batchSize, 4096) && Volatile.Read(ref _written) == _issued);
        Batch batch = _open;
        HelpUntilBacklog(3 * threads);
        lock (_gate)
        {
            _open = _spareBatches.TryPop(out Batch? spare) ? spare : new Batch(Math.Min(batch.Size, batchSize) * 5 / 4, isFramed);
            if (!isInline)
            {
                _waiting.Enqueue((_issued++, batch));
                Monitor.PulseAll(_gate);
                if (_workers < Math.Min(threads - 1, _issued - _written))
                {
                    _workers++;
                    new Thread(Work) { IsBackground = true }.Start();
                }

                return;
            }
        }

        Answer(_issued++, batch);
        HelpUntilBacklog(0);
    }

    private void FeedAndFinish(Action feed)
    {
        try
        {
            try
            {
                feed();
            }
            finally
            {
                // The items before a bad one still get their answers.
                Flush();
                HelpUntilBacklog(0);
            }

            End(null);
        }
        catch (Exception error)
        {
            End(error);
        }
    }

    private void End(Exception? failure)
    {
        lock (_gate)
        {
            _outcome.TrySetResult(failure);
            Monitor.PulseAll(_gate);
        }
    }

    private void Add(in TableRow row, Sentence? sentence, char delimiter, long rowNumber)
    {
        _open.Add(row, sentence, ++_items, delimiter, rowNumber);
        if (_open.Size >= batchSize)
        {
            Flush();
        }
    }

    private void HelpUntilBacklog(int batches)
    {
        while (true)
        {
            (long Ticket, Batch Batch) next;
            lock (_gate)
            {
                while (_issued - _written > batches && !HasEnded && _waiting.Count == 0)
                {
                    Monitor.Wait(_gate);
                }

                if (HasEnded)
                {
                    throw new OperationCanceledException();
                }

                if (_issued - _written <= batches)
                {
                    return;
                }

                next = _waiting.Dequeue();
            }

            Answer(next.Ticket, next.Batch);
        }
    }

    private void Work()
    {
        while (true)
        {
            (long Ticket, Batch Batch) next;
            lock (_gate)
            {
                while (_waiting.Count == 0 && !HasEnded)
                {
                    Monitor.Wait(_gate);
                }

                if (HasEnded)
                {
                    return;
                }

                next = _waiting.Dequeue();
            }

            Answer(next.Ticket, next.Batch);
        }
    }

    private void Answer(long ticket, Batch batch)
    {
        try
        {
            IItemProcessor? processor;
            lock (_gate)
            {
                _spareProcessors.TryPop(out processor);
            }

            batch.Process(processor ??= createProcessor(), onSkipped is not null);
            lock (_gate)
            {
                _spareProcessors.Push(processor);
                _answered[ticket] = batch;
                if (_isWriting)
                {
                    return;
                }

                _isWriting = true;
            }

            WriteInOrder();
        }
        catch (Exception error)
        {
            End(error);
        }
    }

    private void WriteInOrder()
    {
        while (true)
        {
            Batch? batch = null;
            lock (_gate)
            {
                if (HasEnded || !(_isWriting = _answered.Remove(_written, out batch)))
                {
                    return;
                }
            }

            batch!.Output.MoveTo(output);
            batch.Skipped.ForEach(error => onSkipped!(error));
            if (batch.Failure is not null)
            {
                ExceptionDispatchInfo.Throw(batch.Failure);
            }

            batch.Clear();
            lock (_gate)
            {
                _spareBatches.Push(batch);
                _written++;
                Monitor.PulseAll(_gate);
            }
        }
    }
}
