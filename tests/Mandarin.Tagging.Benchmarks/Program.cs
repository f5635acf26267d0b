using BenchmarkDotNet.Running;

namespace Mandarin.Tagging.Benchmarks;

internal static class Program
{
    private static void Main(string[] args)
    {
        if (args is ["peers", string text])
        {
            Peers.Run(text);
        }
        else
        {
            BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        }
    }
}
