using System.IO.Compression;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging;

/// <summary>Writes files that appear whole or not at all.</summary>
public static class OutputFile
{
    /// <summary>Writes a file, gzipped if its name ends in <c>.gz</c>. If that fails, any old file at the path is left whole.</summary>
    /// <exception cref="IOException">The path cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(write);
        using var file = new AtomicFile(path);
        if (path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
        {
            using var packed = new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true);

            // Without a write, not even the header would be there.
            packed.Write([]);
            write(packed);
        }
        else
        {
            write(file);
        }

        file.Commit();
    }

    /// <summary>Fails now, before long work, if the path could not be written later. It leaves nothing behind.</summary>
    /// <exception cref="IOException">The path cannot be written.</exception>
    public static void CheckWritable(string path)
    {
        // Opening and closing a named pipe would end its reader, and only an empty file can be one.
        if (!(File.Exists(path) && new FileInfo(path).Length == 0))
        {
            new AtomicFile(path).Dispose();
        }
    }

    /// <summary>The absolute path with every link followed, which is equal for two names of one file; null for a device.</summary>
    public static string? Identify(string path) => Paths.RealPath(path) is string real && !Paths.IsDevice(real) ? real : null;

    /// <summary>Removes the temporary files of all unfinished writes; for a process that is about to be killed.</summary>
    public static void AbandonAll() => AtomicFile.AbandonAll();
}
