namespace Mandarin.Tagging.Bytes;

/// <summary>The bytes of a file or pipe, decompressed if they are gzip. It never waits for more than it needs.</summary>
internal sealed class ByteSource(Stream stream, string name) : IDisposable
{
    private Stream? _content;

    /// <summary>Opens a file for reading, with errors in the product's own form.</summary>
    public static Stream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                error switch
                {
                    FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
                    UnauthorizedAccessException => Directory.Exists(path) ? "is a folder, not a file" : "permission denied",
                    _ => error.Message,
                },
                path,
                inner: error
            );
        }
    }

    public int Read(Span<byte> buffer)
    {
        try
        {
            return (_content ??= Sniff()).Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw new InputException("the gzip data is damaged or cut short", name, inner: error);
        }
        catch (IOException error)
        {
            throw new InputException($"cannot be read: {error.Message}", name, inner: error);
        }
    }

    public void Dispose()
    {
        _content?.Dispose();
        stream.Dispose();
    }

    private Stream Sniff()
    {
        byte[] head = new byte[1 << 16];
        int length = stream.Read(head);

        // A slow pipe may split a magic number, or send too little to tell UTF-16 by. Nothing can be answered before a line ends anyway.
        while (
            length is > 0 and < 256 && !head.AsSpan(0, length).ContainsAny("\r\n"u8) && stream.Read(head.AsSpan(length)) is int more and > 0
        )
        {
            length += more;
        }

        var replay = new ReplayStream(head.AsMemory(0, length), stream);
        return head switch
        {
            [0x1F, 0x8B, ..] => new GzipSource(replay),
            [(byte)'P', (byte)'K', 3, 4, ..] => throw new InputException(
                "is an Excel workbook, another Office file or a zip archive, not text; save it as CSV or plain text, or unpack it",
                name
            ),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new InputException(
                "is an Excel workbook or another Office file, not text; save it as CSV or plain text",
                name
            ),
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..]
            or [0xFF, 0xD8, 0xFF, ..]
            or [(byte)'G', (byte)'I', (byte)'F', (byte)'8', (byte)'7' or (byte)'9', (byte)'a', ..]
            or [(byte)'%', (byte)'P', (byte)'D', (byte)'F', (byte)'-', ..] => throw new InputException(
                "is an image or a PDF file, not text",
                name
            ),
            [0x89, (byte)'Z', (byte)'H', (byte)'T', ..] => throw new InputException("is a model, not text; name it with -m", name),
            [0xFD, (byte)'7', (byte)'z', ..]
            or [0x28, 0xB5, 0x2F, 0xFD, ..]
            or [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', (byte)'Y', ..] => throw new InputException(
                "is compressed, and only gzip is read; decompress it first",
                name
            ),
            _ => replay,
        };
    }

    /// <summary>Gives back the bytes that were sniffed, then the rest.</summary>
    private sealed class ReplayStream(ReadOnlyMemory<byte> head, Stream rest) : OneWayStream
    {
        public override bool CanRead => true;

        public override int Read(Span<byte> buffer)
        {
            int read = head.IsEmpty ? rest.Read(buffer) : Math.Min(head.Length, buffer.Length);
            if (!head.IsEmpty)
            {
                head.Span[..read].CopyTo(buffer);
                head = head[read..];
            }

            return read;
        }
    }
}
