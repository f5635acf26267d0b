using System.Collections.Concurrent;
using Mandarin.Tagging.Bytes;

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
            _target = Paths.RealPath(path);
            bool isDevice = Paths.IsDevice(Path.GetFullPath(path)) || Paths.IsDevice(_target);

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

    /// <summary>Removes every temporary file; for a process that is about to be killed.</summary>
    public static void AbandonAll()
    {
        foreach (string temporary in Unfinished.Keys.Where(File.Exists))
        {
            File.Delete(temporary);
        }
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
