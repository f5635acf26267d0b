using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Bytes;

/// <summary>
/// Lets a thread of its own use a stream that allows only asynchronous calls, as a web server's do, and stop waiting
/// for it when cancelled. It leaves the stream open.
/// </summary>
internal sealed class AwaitedStream(Stream stream, CancellationToken cancellation) : OneWayStream
{
    private byte[] _buffer = [];

    public override bool CanRead => stream.CanRead;

    public override int Read(Span<byte> buffer)
    {
        Buffers.Grow(ref _buffer, buffer.Length);
        int read = stream
            .ReadAsync(_buffer.AsMemory(0, buffer.Length), cancellation)
            .AsTask()
            .WaitAsync(cancellation)
            .GetAwaiter()
            .GetResult();
        _buffer.AsSpan(0, read).CopyTo(buffer);
        return read;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        buffer.CopyTo(Buffers.Take(ref _buffer, buffer.Length));
        stream.WriteAsync(_buffer.AsMemory(0, buffer.Length), cancellation).AsTask().GetAwaiter().GetResult();
    }
}
