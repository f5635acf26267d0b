using System.Runtime.ExceptionServices;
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
internal sealed class OrderedPipeline(Func<IItemProcessor> createProcessor, Stream output, int threads, int batchSize, Action<InputException>? onSkipped) : IDisposable
{
    // Guards every collection here, the counters and the failure.
    private readonly object _gate = new();
    private readonly Queue<(long Ticket, Batch Batch)> _waiting = [];
    private readonly Dictionary<long, Batch> _answered = [];
    private readonly Stack<Batch> _spareBatches = [];
    private readonly Stack<IItemProcessor> _spareProcessors = [];
    private Batch _open = new(0);
    private Exception? _failure;
    private long _items;
    private long _issued;
    private long _written;
    private int _workers;
    private bool _isWriting;
    private bool _isClosed;

    public void Add(ReadOnlySpan<char> line, Location where) => Add(line, null, where);

    public void Add(Sentence sentence) => Add(default, sentence, sentence.Where);

    /// <summary>Sends off the items so far, whose answers then come without any further call.</summary>
    public void Flush()
    {
        if (_open.Size == 0)
        {
            return;
        }

        // A few lines are answered on the spot: a program that waits for them then also learns of an error at once.
        bool isInline = threads == 1 || (_open.Size < Math.Min(batchSize, 4096) && Volatile.Read(ref _written) == _issued);
        Batch batch = _open;
        HelpUntilBacklog(3 * threads);
        lock (_gate)
        {
            _open = _spareBatches.TryPop(out Batch? spare) ? spare : new Batch(Math.Min(batch.Size, batchSize) * 5 / 4);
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
        Finish();
    }

    /// <summary>Waits until every item is answered.</summary>
    public void Finish()
    {
        Flush();
        HelpUntilBacklog(0);
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            Monitor.PulseAll(_gate);
        }
    }

    private void Add(ReadOnlySpan<char> line, Sentence? sentence, Location where)
    {
        _open.Add(line, sentence, where, ++_items);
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
                while (_issued - _written > batches && _failure is null && _waiting.Count == 0)
                {
                    Monitor.Wait(_gate);
                }

                if (_failure is not null)
                {
                    ExceptionDispatchInfo.Throw(_failure);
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
                while (_waiting.Count == 0 && !_isClosed)
                {
                    Monitor.Wait(_gate);
                }

                if (_isClosed)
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
            lock (_gate)
            {
                _failure ??= error;
                Monitor.PulseAll(_gate);
            }
        }
    }

    // A failure leaves the writing flag set, so nothing after it is written.
    private void WriteInOrder()
    {
        while (true)
        {
            Batch? batch;
            lock (_gate)
            {
                if (!(_isWriting = _answered.Remove(_written, out batch)))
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
