using System.Text;
using Mandarin.Tagging.Cli;
using Mandarin.Tagging.Cli.Hosting;

using IDisposable? codePages = OperatingSystem.IsWindows() ? new Utf8Console() : null;
using Stream output = new StandardOutput(1);
using var errors = new StreamWriter(new StandardOutput(2), new UTF8Encoding(false)) { AutoFlush = true, NewLine = "\n" };
var terminal = new Terminal(Console.OpenStandardInput, output, errors)
{
    IsProcess = true,
    UsualModel = Environment.GetEnvironmentVariable("ZHTAG_MODEL"),
};
return App.Run(args, terminal);
