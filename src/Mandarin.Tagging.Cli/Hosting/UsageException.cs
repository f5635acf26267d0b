namespace Mandarin.Tagging.Cli.Hosting;

/// <summary>The command line is wrong, whatever the files hold.</summary>
internal sealed class UsageException(string message) : Exception(message);
