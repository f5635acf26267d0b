using System.Runtime.ExceptionServices;

namespace Mandarin.Tagging.Learning;

/// <summary>What long work needs from its caller: threads, somewhere to report, and a way to be stopped.</summary>
internal sealed record Job(int Threads, IProgress<TrainingProgress>? Progress = null, CancellationToken Cancellation = default)
{
    /// <summary>The same job, for work that is one silent step of a parallel loop.</summary>
    public Job Inner => this with { Threads = 1, Progress = null };

    public void Report(string stage, long done, long total)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new TrainingProgress(stage, done, Math.Max(1, total)));
    }

    /// <summary>For a loop of many small steps: reports only about each hundredth of it, and the last.</summary>
    public void ReportStep(string stage, int done, int total)
    {
        if (done % Math.Max(1, total / 100) == 0 || done == total)
        {
            Report(stage, done, total);
        }
    }

    public void Note(FormattableString note) => Progress?.Report(new TrainingProgress(FormattableString.Invariant(note), 0, 0));

    public void For(int count, Action<int> body, string? stage = null) => For(count, () => 0, (index, _) => body(index), stage);

    /// <summary>Runs the steps in any order, with one scratch object for each thread. Results must not depend on which thread took which.</summary>
    public void For<TScratch>(int count, Func<TScratch> createScratch, Action<int, TScratch> body, string? stage = null)
    {
        int next = -1,
            done = 0;
        if (stage is not null)
        {
            Report(stage, 0, count);
        }

        try
        {
            if (Math.Min(Threads, count) <= 1)
            {
                Work(0);
            }
            else
            {
                Parallel.For(0, Math.Min(Threads, count), Work);
            }
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        void Work(int worker)
        {
            try
            {
                TScratch scratch = createScratch();
                for (int index; (index = Interlocked.Increment(ref next)) < count;)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(index, scratch);
                    if (stage is not null)
                    {
                        ReportStep(stage, Interlocked.Increment(ref done), count);
                    }
                }
            }
            catch
            {
                Volatile.Write(ref next, count);
                throw;
            }
        }
    }
}
