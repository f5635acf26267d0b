using System.Collections.Concurrent;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Storage;

/// <summary>
/// A file that appears whole or not at all: it is written under a temporary name and renamed by <see cref="Commit"/>.
/// Devices and pipes, which cannot be replaced, are written directly.
/// </summary>
internal sealed class AtomicFile : OneWayStream
{
    private static readonly ConcurrentDictionary<string, bool> Unfinished = new();

    private readonly string _name;
    private readonly string _target;
    private readonly string? _temporary;
    private readonly FileStream _stream;

    public AtomicFile(string path)
    {
        _name = path;
        try
        {
            _target = RealPath(path);
            bool isDevice = IsDevice(Path.GetFullPath(path)) || IsDevice(_target);

            // Opening the old file proves that it may be written, and shows whether it is a pipe.
            FileStream? old =
                isDevice || Path.Exists(_target)
                    ? new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0)
                    : null;
            if (old is not null && (isDevice || !old.CanSeek))
            {
                _stream = old;
                if (old.CanSeek)
                {
                    old.Seek(0, SeekOrigin.End);
                }

                return;
            }

            old?.Dispose();
            _temporary = Path.Combine(Path.GetDirectoryName(_target)!, $".zhtag-{Path.GetRandomFileName()}.tmp");
            Unfinished[_temporary] = true;
            _stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
            if (old is not null && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(_temporary, File.GetUnixFileMode(_target));
            }
        }
        catch (Exception error) when (IsFileFault(error))
        {
            throw Failure(error);
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        write(file);
        file.Commit();
    }

    /// <summary>Fails now if the path could not be written later, and leaves nothing behind.</summary>
    public static void CheckWritable(string path)
    {
        // Opening and closing a named pipe would end its reader, and only an empty file can be one.
        if (!(File.Exists(path) && new FileInfo(path).Length == 0))
        {
            new AtomicFile(path).Dispose();
        }
    }

    /// <summary>Removes every temporary file; for a process that is about to be killed.</summary>
    public static void AbandonAll()
    {
        foreach (string temporary in Unfinished.Keys.Where(File.Exists))
        {
            File.Delete(temporary);
        }
    }

    /// <summary>The length of the file behind any symbolic links; 0 for a pipe or a missing file.</summary>
    public static long RealLength(string path) => new FileInfo(RealPath(path)) is { Exists: true } file ? file.Length : 0;

    /// <summary>The absolute path with every symbolic link followed.</summary>
    public static string RealPath(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not string folder)
        {
            return full;
        }

        var file = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(full)));
        return file.LinkTarget is null ? file.FullName : RealPath(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            _stream.Write(buffer);
        }
        catch (Exception error) when (IsFileFault(error))
        {
            throw Failure(error);
        }
    }

    public void Commit()
    {
        try
        {
            _stream.Flush(flushToDisk: _temporary is not null);
            _stream.Dispose();
            if (_temporary is not null)
            {
                File.Move(_temporary, _target, overwrite: true);
            }
        }
        catch (Exception error) when (IsFileFault(error))
        {
            throw Failure(error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _stream.Dispose();
        if (_temporary is not null && Unfinished.TryRemove(_temporary, out _) && File.Exists(_temporary))
        {
            File.Delete(_temporary);
        }

        base.Dispose(disposing);
    }

    public static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal) && Path.Exists(path))
        || (path.StartsWith("/proc/", StringComparison.Ordinal) && Path.Exists(path));

    // .NET reports a file that outgrows its size limit as an argument out of range.
    private static bool IsFileFault(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    private IOException Failure(Exception error)
    {
        string cause = error switch
        {
            _ when Directory.Exists(_name) => "it is a folder",
            DirectoryNotFoundException or FileNotFoundException => "its folder does not exist or takes no new files",
            UnauthorizedAccessException => "permission denied",
            ArgumentOutOfRangeException => "the file is too large",
            _ => error.Message.Split(" : '")[0],
        };
        return new IOException($"{_name}: cannot be written: {cause}", error);
    }
}
