using System.Diagnostics;
using Spectre.Console;

namespace Mandarin.Tagging.Cli.Hosting;

/// <summary>Shows progress on standard error: bars on a terminal, and otherwise a few plain lines.</summary>
internal static class ProgressDisplay
{
    // The bar, the percentage and the time, with their gaps.
    private const int WidthOfFigures = 42;

    /// <summary>Runs the work with bars; <paramref name="redirect"/> receives a way to print messages above them.</summary>
    public static T WithBars<T>(Func<IProgress<TrainingProgress>, T> work, Action<Action<string>> redirect)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(Console.Error),
                Interactive = InteractionSupport.Yes,
                Ansi = AnsiSupport.Yes,
            }
        );

        // The live display is not safe for several threads, so messages and bars share one lock.
        var gate = new Lock();
        void Say(string message)
        {
            lock (gate)
            {
                // Justified lines are padded, and so cover the bar that they overwrite.
                console.Write(new Rows(new Spectre.Console.Text($"zhtag: {message}").LeftJustified()));
            }
        }

        redirect(Say);
        Signals.Watch();
        Signals.RestoreScreen = () => console.Cursor.Show();
        try
        {
            return console
                .Progress()
                .AutoClear(true)
                .HideCompleted(true)
                .Columns(
                    new TaskDescriptionColumn { Alignment = Justify.Left },
                    new ProgressBarColumn { Width = 24 },
                    new PercentageColumn(),
                    new RemainingTimeColumn()
                )
                .Start(context => work(new Bars(context, Say, gate, labelWidth: Math.Max(8, console.Profile.Width - WidthOfFigures))));
        }
        finally
        {
            Signals.RestoreScreen = null;
        }
    }

    private sealed class Bars(ProgressContext context, Action<string> say, Lock gate, int labelWidth) : IProgress<TrainingProgress>
    {
        private readonly Dictionary<string, ProgressTask> _stages = [];

        public void Report(TrainingProgress value)
        {
            if (value.IsNote)
            {
                say(value.Message);
                return;
            }

            lock (gate)
            {
                // A stage may run again, as in each fold of a cross-validation.
                if (!_stages.TryGetValue(value.Message, out ProgressTask? task) || (task.IsFinished && 2 * value.Done < value.Total))
                {
                    _stages[value.Message] = task = context.AddTask(Markup.Escape(Shorten(value.Message)));
                }

                task.Value = Math.Max(task.Value, 100.0 * value.Done / value.Total);
            }
        }

        // The end of a long path says most.
        private string Shorten(string label)
        {
            string tail = label;
            while (tail.GetCellWidth() >= labelWidth)
            {
                tail = tail[(char.IsHighSurrogate(tail[0]) ? 2 : 1)..];
            }

            return tail == label ? label : "…" + tail;
        }
    }

    /// <summary>Notes, and how far the work has come at intervals that grow to half a minute.</summary>
    internal sealed class Lines(Action<string> say) : IProgress<TrainingProgress>
    {
        private readonly Stopwatch _silence = Stopwatch.StartNew();
        private readonly Dictionary<string, (long Done, long Time)> _starts = [];
        private double _seconds = 1;

        public void Report(TrainingProgress value)
        {
            lock (_silence)
            {
                if (!_starts.TryGetValue(value.Message, out var start) || value.Done == 0)
                {
                    _starts[value.Message] = start = (value.Done, Stopwatch.GetTimestamp());
                }

                if (value.IsNote)
                {
                    say(value.Message);
                }
                else if (_silence.Elapsed.TotalSeconds >= _seconds)
                {
                    double left =
                        Stopwatch.GetElapsedTime(start.Time).TotalSeconds * (value.Total - value.Done) / (value.Done - start.Done);
                    string estimate =
                        !double.IsFinite(left) || left < 1 ? ""
                        : left < 120 ? $", about {left:0} s left"
                        : $", about {left / 60:0} min left";
                    say($"{value.Message}, {100 * value.Done / value.Total}%{estimate}");
                    _silence.Restart();
                    _seconds = Math.Min(30, 2 * _seconds);
                }
            }
        }
    }
}
