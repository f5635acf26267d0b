using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Mandarin.Tagging.Cli;
using Mandarin.Tagging.Cli.Hosting;

namespace Mandarin.Tagging.Tests.Support;

internal sealed record Outcome(int Exit, string Output, string Errors)
{
    /// <summary>The output of a run that must have succeeded.</summary>
    public string Text => Exit == 0 ? Output : throw new InvalidOperationException($"exit {Exit}: {Errors}");

    public string[] Lines => Text.Split('\n')[..^1];

    public JsonElement Json => JsonDocument.Parse(Text).RootElement;

    public void ShouldFail(int exit, string pattern)
    {
        Errors.Should().Match(pattern).And.NotContain("internal error");
        Exit.Should().Be(exit);
    }
}

/// <summary>Runs the command, in this process unless a real one is needed.</summary>
internal static class Zhtag
{
    public static string Command => $"dotnet '{Path.Combine(AppContext.BaseDirectory, "zhtag.dll")}'";

    public static Outcome Run(params string[] args) => Pipe("", args);

    public static Outcome Pipe(string input, params string[] args) => Pipe(Encoding.UTF8.GetBytes(input), args);

    public static Outcome Pipe(byte[] input, params string[] args) => Pipe(new MemoryStream(input), args);

    public static Outcome Pipe(Stream input, params string[] args)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter { NewLine = "\n" };
        int exit = App.Run(args, new Terminal(() => input, output, errors));
        return new Outcome(exit, new UTF8Encoding(false, true).GetString(output.ToArray()), errors.ToString());
    }

    /// <summary>Starts bash, in which <c>zhtag</c> is the command.</summary>
    public static Process StartShell(string script, string folder) =>
        Process.Start(
            new ProcessStartInfo("bash", ["-c", $"zhtag() {{ {Command} \"$@\"; }}\n{script}"])
            {
                WorkingDirectory = folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardInputEncoding = new UTF8Encoding(false),
                StandardOutputEncoding = Encoding.UTF8,
                StandardErrorEncoding = Encoding.UTF8,
            }
        )!;

    public static async Task<Outcome> Shell(string script, string folder)
    {
        using Process shell = StartShell(script, folder);
        shell.StandardInput.Close();
        string[] streams = await Task.WhenAll(shell.StandardOutput.ReadToEndAsync(), shell.StandardError.ReadToEndAsync())
            .WaitAsync(TimeSpan.FromMinutes(5));
        await shell.WaitForExitAsync();
        return new Outcome(shell.ExitCode, streams[0], streams[1]);
    }

    public static double Number(this JsonElement json, string path) =>
        path.Split('.').Aggregate(json, (parent, name) => parent.GetProperty(name)).GetDouble();
}

/// <summary>A test that needs bash and Unix signals.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "needs a Unix shell" : null;
}
