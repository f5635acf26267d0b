using System.Runtime.InteropServices;

namespace Mandarin.Tagging.Cli.Hosting;

/// <summary>Tidies up before a signal ends the process.</summary>
internal static class Signals
{
    private const PosixSignal FileSizeLimit = (PosixSignal)25;

    // Kept so that the registrations are never collected.
    private static readonly List<PosixSignalRegistration> Registrations = [];

    /// <summary>Set while a progress bar has the cursor hidden.</summary>
    public static Action? RestoreScreen { get; set; }

    /// <summary>Call before making a file. Runs that only stream are spared the cost.</summary>
    public static void Watch()
    {
        if (Registrations.Count > 0)
        {
            return;
        }

        // The signal then takes its usual course, so that the shell sees an interrupted process.
        Registrations.AddRange(
            new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT }.Select(signal =>
                PosixSignalRegistration.Create(signal, _ =>
                {
                    OutputFile.AbandonAll();
                    RestoreScreen?.Invoke();
                })
            )
        );
        if (!OperatingSystem.IsWindows())
        {
            // Ignored, it becomes an ordinary failed write.
            Registrations.Add(PosixSignalRegistration.Create(FileSizeLimit, context => context.Cancel = true));
        }
    }
}
