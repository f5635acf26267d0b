using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Mandarin.Tagging.Numerics;

internal static class Prefetch
{
    /// <summary>Starts loading a cache line, so that many waits for memory overlap. It is only a hint, and never faults.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Line<T>(ref readonly T item)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref Unsafe.AsRef(in item)));
        }
    }
}
