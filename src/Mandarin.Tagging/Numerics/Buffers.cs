using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Numerics;

/// <summary>Scratch arrays that only grow.</summary>
internal static class Buffers
{
    /// <summary>Makes room for <paramref name="length"/> items and keeps the present ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Grow<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Enlarge(ref array, length);
        }
    }

    /// <summary>The first <paramref name="length"/> items, holding whatever they held before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Take<T>(ref T[] array, int length)
    {
        Grow(ref array, length);
        return array.AsSpan(0, length);
    }

    public static Span<T> TakeCleared<T>(ref T[] array, int length)
    {
        Span<T> span = Take(ref array, length);
        span.Clear();
        return span;
    }

    /// <summary>Row <paramref name="index"/> of a flat matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Row<T>(this T[] matrix, int index, int width) => matrix.AsSpan(index * width, width);

    // Fresh memory is slow to touch, so the spare quarter saves doubling for the next, slightly longer, line.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Enlarge<T>(ref T[] array, int length) =>
        Array.Resize(ref array, (int)Math.Min(Array.MaxLength, Math.Max(length + (length / 4L), 2L * array.Length)));
}
