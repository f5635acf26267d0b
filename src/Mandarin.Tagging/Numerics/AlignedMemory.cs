using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mandarin.Tagging.Numerics;

/// <summary>Uninitialised memory that starts on a cache line and never moves.</summary>
internal static unsafe partial class AlignedMemory
{
    public const int CacheLine = 64;

    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>Whether large blocks can have huge pages, on which random look-ups are much faster.</summary>
    public static bool HasHugePages =>
        OperatingSystem.IsLinux() && HugePagePolicy() is string policy && !policy.Contains("[never]", StringComparison.Ordinal);

    public static ArraySegment<T> Allocate<T>(int length)
        where T : unmanaged
    {
        long bytes = (long)length * sizeof(T);
        bool isHuge = OperatingSystem.IsLinux() && bytes is >= HugePage and <= int.MaxValue / 2;
        int alignment = isHuge ? HugePage : CacheLine;
        T[] owner = GC.AllocateUninitializedArray<T>(length + (alignment / sizeof(T)), pinned: true);
        nint start = (nint)Unsafe.AsPointer(ref owner[0]);
        int skipped = (int)(-start & (alignment - 1));
        if (isHuge)
        {
            // One fault then maps 2 MiB, not 4 KiB. It is only advice, so failure does not matter.
            _ = Advise(start + skipped, (nuint)bytes, AdviseHugePages);
        }

        return new ArraySegment<T>(owner, skipped / sizeof(T), length);
    }

    /// <summary>Copies bytes onto huge pages that are never freed. They lie outside the collector's heap, where so much would set off a collection.</summary>
    public static byte* CopyForever(byte* source, int length, bool usesTwoThreads)
    {
        nuint pages = (nuint)((length + HugePage - 1L) / HugePage);
        byte* copy = (byte*)NativeMemory.AlignedAlloc(pages * HugePage, HugePage);
        _ = OperatingSystem.IsLinux() ? Advise((nint)copy, pages * HugePage, AdviseHugePages) : 0;
        int next = -1;
        Thread? helper = usesTwoThreads ? new Thread(CopyPages) : null;
        helper?.Start();
        CopyPages();
        helper?.Join();
        return copy;

        void CopyPages()
        {
            for (long start; (start = (long)Interlocked.Increment(ref next) * HugePage) < length;)
            {
                NativeMemory.Copy(source + start, copy + start, (nuint)Math.Min(HugePage, length - start));
            }
        }
    }

    private static string? HugePagePolicy()
    {
        try
        {
            return File.ReadAllText("/sys/kernel/mm/transparent_hugepage/enabled");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
