using System.Runtime.InteropServices;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Cli.Hosting;

/// <summary>The reader of the output has gone away.</summary>
internal sealed class ClosedPipeException : IOException;

/// <summary>Writes to a Unix file descriptor. The console's own stream hides a closed pipe, so an endless input would be tagged for ever.</summary>
internal sealed partial class StandardOutput(int descriptor) : OneWayStream
{
    private const int Interrupted = 4;
    private const int BrokenPipe = 32;

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static Stream Open(int descriptor) =>
        !OperatingSystem.IsWindows() ? new StandardOutput(descriptor)
        : descriptor == 1 ? Console.OpenStandardOutput()
        : Console.OpenStandardError();

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            nint written = Write(descriptor, buffer, (nuint)buffer.Length);
            int error = written < 0 ? Marshal.GetLastPInvokeError() : 0;
            if (error == WouldBlock)
            {
                Thread.Sleep(1);
            }
            else if (error is not (0 or Interrupted))
            {
                throw error == BrokenPipe
                    ? new ClosedPipeException()
                    : new IOException($"(standard output): cannot be written: {Marshal.GetPInvokeErrorMessage(error)}");
            }

            buffer = buffer[(int)Math.Max(0, written)..];
        }
    }

    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> buffer, nuint count);
}
