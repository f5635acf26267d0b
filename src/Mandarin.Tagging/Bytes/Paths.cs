namespace Mandarin.Tagging.Bytes;

/// <summary>What lies behind a path.</summary>
internal static class Paths
{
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

    public static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal) && Path.Exists(path))
        || (path.StartsWith("/proc/", StringComparison.Ordinal) && Path.Exists(path));
}
