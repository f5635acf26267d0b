namespace Mandarin.Tagging.Cli.Hosting;

/// <summary>The standard streams, which tests replace.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, Stream Output, TextWriter Errors)
{
    /// <summary>Whether these are the process's own streams, so that signals and the console are ours to handle.</summary>
    public bool IsProcess { get; init; }

    /// <summary>The model that the environment names for runs without <c>-m</c>.</summary>
    public string? UsualModel { get; init; }

    /// <summary>Whether a person is reading the output as it comes.</summary>
    public bool IsWatched => IsProcess && !Console.IsOutputRedirected;

    public bool ShowsBars => IsProcess && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public void Say(string message)
    {
        try
        {
            lock (Errors)
            {
                Errors.WriteLine($"zhtag: {message}");
            }
        }
        catch (IOException)
        {
            // Losing the messages is no reason to lose the work.
        }
    }
}
