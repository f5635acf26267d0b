using System.Text;
using Mandarin.Tagging.Cli;
using Mandarin.Tagging.Cli.Hosting;

using Stream output = StandardOutput.Open(1);
using var errors = new StreamWriter(StandardOutput.Open(2), new UTF8Encoding(false)) { AutoFlush = true, NewLine = "\n" };
return App.Run(args, new Terminal(Console.OpenStandardInput, output, errors) { IsProcess = true });
