using System.Runtime.InteropServices;

[assembly: DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]

namespace Mandarin.Tagging.Cli.Hosting;

/// <summary>The reader of the output has gone away.</summary>
internal sealed class ClosedPipeException : IOException;

/// <summary>Writes to descriptor 1 or 2. The console's own stream hides a closed pipe, so an endless input would be tagged for ever.</summary>
internal sealed partial class StandardOutput(int descriptor) : Stream
{
    private const int Interrupted = 4;

    public override bool CanRead => false;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => Length;
        set => throw new NotSupportedException();
    }

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            nint written = OperatingSystem.IsWindows() ? WriteOnWindows(buffer) : Write(descriptor, buffer, (nuint)buffer.Length);
            int error = written < 0 ? Marshal.GetLastPInvokeError() : 0;
            if (!OperatingSystem.IsWindows() && error == WouldBlock)
            {
                Thread.Sleep(1);
            }
            else if (error is not (0 or Interrupted))
            {
                // ERROR_BROKEN_PIPE, ERROR_NO_DATA and ERROR_PIPE_NOT_CONNECTED; or EPIPE.
                throw (OperatingSystem.IsWindows() ? error is 109 or 232 or 233 : error == 32)
                    ? new ClosedPipeException()
                    : new IOException($"(standard output): cannot be written: {Marshal.GetPInvokeErrorMessage(error)}");
            }

            buffer = buffer[(int)Math.Max(0, written)..];
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> buffer, nuint count);

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int number);

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial int WriteFile(nint handle, ReadOnlySpan<byte> buffer, int count, out int written, nint overlapped);

    // Standard output is handle −11, and standard error −12.
    private int WriteOnWindows(ReadOnlySpan<byte> buffer) =>
        WriteFile(GetStdHandle(-10 - descriptor), buffer, buffer.Length, out int written, 0) != 0 ? written : -1;
}
