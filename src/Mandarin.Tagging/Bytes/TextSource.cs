using System.Text;
using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging;

/// <summary>A named source of bytes, in any supported encoding and gzipped or not, that has not been opened yet.</summary>
public sealed class TextSource
{
    private readonly Func<Stream> _open;

    internal TextSource(string name, Func<Stream> open) => (Name, RelativeName, _open) = (name, name, open);

    /// <summary>The path, or a label; messages name it.</summary>
    public string Name { get; }

    /// <summary>The path below the folder that the file was found in, or else the file's own name.</summary>
    public string RelativeName { get; private init; }

    /// <summary>Whether <see cref="Name"/> is a path.</summary>
    public bool IsFile { get; private init; }

    /// <summary>The file's length in bytes; 0 for a pipe or a stream.</summary>
    public long Length => IsFile ? Paths.RealLength(Name) : 0;

    private Stream? Borrowed { get; init; }

    // Set where the bytes were made from a string, and there is nothing to detect.
    private string? KnownEncoding { get; init; }

    /// <summary>One file.</summary>
    public static TextSource FromFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return FromFile(path, Path.GetFileName(path));
    }

    /// <summary>The rest of a stream, which is left open.</summary>
    public static TextSource FromStream(Stream stream, string name = "(stream)")
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new TextSource(name, () => new BorrowedStream(stream)) { Borrowed = stream };
    }

    /// <summary>A string, as if it were a file's content.</summary>
    public static TextSource FromText(string text, string name = "(text)")
    {
        ArgumentNullException.ThrowIfNull(text);
        return new TextSource(name, () => new MemoryStream(Encoding.UTF8.GetBytes(text))) { KnownEncoding = "utf-8" };
    }

    /// <summary>A file, or the files under a folder in ordinal name order.</summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="onHidden">Told of each hidden or backup file in the folder, which is not listed.</param>
    /// <exception cref="InputException">The path is missing, or the folder empty.</exception>
    public static IReadOnlyList<TextSource> Find(string path, Action<string>? onHidden = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        List<TextSource> files = [];
        Add(path, depth: 0);
        return files.Count > 0 ? files : throw new InputException("the folder holds no files", path);

        void Add(string entry, int depth)
        {
            if (!Directory.Exists(entry))
            {
                string relative = depth == 0 ? Path.GetFileName(entry) : Path.GetRelativePath(path, entry);
                files.Add(File.Exists(entry) ? FromFile(entry, relative) : throw new InputException("no such file or folder", entry));
                return;
            }

            if (depth > 32)
            {
                throw new InputException("folders nest too deeply; does a link lead back to its own folder?", entry);
            }

            foreach (string inner in Directory.GetFileSystemEntries(entry).Order(StringComparer.Ordinal))
            {
                // Version control, editors and file managers leave these beside a corpus.
                if (Path.GetFileName(inner) is ['.', ..] or ['~', '$', ..] or [.., '~'] or "Thumbs.db" or "desktop.ini" or "__MACOSX")
                {
                    onHidden?.Invoke(inner);
                }
                else
                {
                    Add(inner, depth + 1);
                }
            }
        }
    }

    /// <summary>Whether an encoding has this name.</summary>
    public static bool IsEncoding(string name) => EncodingDetector.Find(name ?? throw new ArgumentNullException(nameof(name))) is not null;

    /// <summary>Reads the lines that hold text, as of a list of stop words.</summary>
    /// <param name="fallbackEncoding">The encoding, for when it cannot be detected.</param>
    /// <exception cref="InputException">The source cannot be read, or has a damaged character.</exception>
    public IReadOnlyList<string> ReadLines(string? fallbackEncoding = null) =>
        [.. ReadFilledLines(fallbackEncoding).Select(line => line.Text)];

    internal LineReader OpenLines(string? encoding = null) => new(_open(), Name, Resolve(KnownEncoding ?? encoding));

    /// <summary>Opens it and reads its first bytes. If it is no text at all, that is passed to <paramref name="reject"/>, and the result is null.</summary>
    internal LineReader? TryOpenLines(string? encoding, Action<InputException> reject)
    {
        LineReader? lines = null;
        try
        {
            (lines = OpenLines(encoding)).Begin();
            return lines;
        }
        catch (InputException error)
        {
            lines?.Dispose();
            if (error.InnerException is InvalidDataException)
            {
                // Damaged gzip is an error wherever the damage lies.
                throw;
            }

            reject(error);
            return null;
        }
    }

    /// <summary>The same source, with a stream read only through its asynchronous methods.</summary>
    internal TextSource Awaited(CancellationToken cancellation) =>
        Borrowed is null ? this : new(Name, () => new AwaitedStream(Borrowed, cancellation));

    /// <summary>Opens a resource file. It need not share the text's encoding, so the fallback serves only where detection fails.</summary>
    internal LineReader OpenWhole(string? fallbackEncoding, out int bytes)
    {
        bytes = (int)Math.Min(Length, 1 << 28);
        return new LineReader(_open(), Name, Resolve(KnownEncoding)) { Fallback = Resolve(fallbackEncoding) };
    }

    /// <summary>The lines of a resource file that hold text. Any damage is an error.</summary>
    internal List<Line> ReadFilledLines(string? fallbackEncoding = null)
    {
        using LineReader reader = OpenWhole(fallbackEncoding, out _);
        return [.. reader.Lines().Where(line => !line.IsBlank).Select(line => line.Error is null ? line : throw line.Error)];
    }

    private static TextSource FromFile(string path, string relativeName) =>
        new(path, () => ByteSource.OpenFile(path)) { IsFile = true, RelativeName = relativeName };

    private static Encoding? Resolve(string? encoding) =>
        encoding is null
            ? null
            : EncodingDetector.Find(encoding) ?? throw new ArgumentException($"Unknown encoding '{encoding}'.", nameof(encoding));

    private sealed class BorrowedStream(Stream stream) : OneWayStream
    {
        public override bool CanRead => true;

        public override int Read(Span<byte> buffer) => stream.Read(buffer);
    }
}
