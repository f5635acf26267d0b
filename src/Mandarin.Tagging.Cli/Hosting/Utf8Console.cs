using System.Runtime.InteropServices;

namespace Mandarin.Tagging.Cli.Hosting;

/// <summary>Sets a Windows console's code pages to UTF-8, and puts them back: they belong to the shell too. With no console it does nothing.</summary>
internal sealed partial class Utf8Console : IDisposable
{
    private const uint Utf8CodePage = 65001;

    private readonly uint _input = GetConsoleCP();
    private readonly uint _output = GetConsoleOutputCP();

    public Utf8Console() => _ = SetConsoleCP(Utf8CodePage) | SetConsoleOutputCP(Utf8CodePage);

    public void Dispose() => _ = SetConsoleCP(_input) | SetConsoleOutputCP(_output);

    [LibraryImport("kernel32")]
    private static partial uint GetConsoleCP();

    [LibraryImport("kernel32")]
    private static partial uint GetConsoleOutputCP();

    [LibraryImport("kernel32")]
    private static partial int SetConsoleCP(uint codePage);

    [LibraryImport("kernel32")]
    private static partial int SetConsoleOutputCP(uint codePage);
}
