using System.IO.Compression;

namespace Mandarin.Tagging.Bytes;

/// <summary>
/// Decompresses gzip, and throws <see cref="InvalidDataException"/> if it was cut short. <see cref="GZipStream"/> takes a
/// cut for the end unless the host program opts out, so a known member is put after the input: only a whole file lets it through.
/// </summary>
internal sealed class GzipSource : OneWayStream
{
    private readonly Sealed _compressed;
    private readonly GZipStream _content;
    private bool _isFinished;

    public GzipSource(Stream compressed) => _content = new GZipStream(_compressed = new Sealed(compressed), CompressionMode.Decompress);

    public override bool CanRead => true;

    private static ReadOnlySpan<byte> SealText => "the end"u8;

    public override int Read(Span<byte> buffer)
    {
        int read = _isFinished ? 0 : _content.Read(buffer);
        if (_isFinished || !_compressed.HasEnded)
        {
            return read;
        }

        // More input is asked for only when all the earlier output has been given, so these bytes come from the seal.
        _isFinished = true;
        return buffer[..read].SequenceEqual(SealText) ? 0 : throw new InvalidDataException();
    }

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        _compressed.Dispose();
        base.Dispose(disposing);
    }

    private sealed class Sealed(Stream input) : OneWayStream
    {
        private MemoryStream? _seal;

        public bool HasEnded => _seal is not null;

        public override bool CanRead => true;

        public override int Read(Span<byte> buffer) =>
            !HasEnded && input.Read(buffer) is int read and > 0 ? read : (_seal ??= MakeSeal()).Read(buffer);

        private static MemoryStream MakeSeal()
        {
            var seal = new MemoryStream();
            using (var gzip = new GZipStream(seal, CompressionLevel.Fastest, leaveOpen: true))
            {
                gzip.Write(SealText);
            }

            seal.Position = 0;
            return seal;
        }
    }
}
