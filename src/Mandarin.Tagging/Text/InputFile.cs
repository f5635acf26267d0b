namespace Mandarin.Tagging.Text;

/// <summary>A named source of bytes that has not been opened yet.</summary>
internal sealed record InputFile(string Name, Func<Stream> Open)
{
    /// <summary>False for standard input and other streams, whose name is only a label.</summary>
    public bool IsNamed { get; private init; }

    public static InputFile FromPath(string path) => new(path, () => ByteSource.OpenFile(path)) { IsNamed = true };

    /// <summary>Lists files, and the files under folders in ordinal name order. A missing one is an error at once.</summary>
    public static List<InputFile> Expand(IEnumerable<string> paths, Action<string>? onHidden = null)
    {
        List<InputFile> files = [];
        foreach (string path in paths)
        {
            int before = files.Count;
            Add(path, depth: 0);
            if (files.Count == before)
            {
                throw new InputException("the folder holds no files", path);
            }
        }

        return files;

        void Add(string path, int depth)
        {
            if (!Directory.Exists(path))
            {
                files.Add(File.Exists(path) ? FromPath(path) : throw new InputException("no such file or folder", path));
                return;
            }

            if (depth > 32)
            {
                throw new InputException("folders nest too deeply; does a link lead back to its own folder?", path);
            }

            foreach (string entry in Directory.GetFileSystemEntries(path).Order(StringComparer.Ordinal))
            {
                // Version control, editors and file managers leave these beside a corpus.
                if (Path.GetFileName(entry) is ['.', ..] or ['~', '$', ..] or [.., '~'] or "Thumbs.db" or "desktop.ini" or "__MACOSX")
                {
                    onHidden?.Invoke(entry);
                }
                else
                {
                    Add(entry, depth + 1);
                }
            }
        }
    }

    public LineReader OpenLines(string? encoding = null)
    {
        System.Text.Encoding? chosen = encoding is null
            ? null
            : EncodingDetector.Find(encoding) ?? throw new ArgumentException($"Unknown encoding '{encoding}'.", nameof(encoding));
        return new LineReader(Open(), Name, chosen);
    }

    /// <summary>
    /// The lines that hold text, for resource files in which any damage is an error. Such a file need not share the
    /// text's encoding, so <paramref name="fallbackEncoding"/> serves only where detection fails.
    /// </summary>
    public List<Line> ReadFilledLines(string? fallbackEncoding = null)
    {
        // A pipe can be read only once.
        using var bytes = new MemoryStream();
        using (Stream stream = Open())
        {
            stream.CopyTo(bytes);
        }

        try
        {
            return Decode(null);
        }
        catch (InputException) when (fallbackEncoding is not null)
        {
            return Decode(fallbackEncoding);
        }

        List<Line> Decode(string? encoding)
        {
            using LineReader reader = (this with { Open = () => new MemoryStream(bytes.GetBuffer(), 0, (int)bytes.Length) }).OpenLines(
                encoding
            );
            return [.. reader.Lines().Where(line => !line.IsBlank).Select(line => line.Error is null ? line : throw line.Error)];
        }
    }
}
