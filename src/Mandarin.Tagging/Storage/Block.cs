using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Storage;

/// <summary>A read-only array used in place, inside a loaded model file or the program's own image.</summary>
internal readonly unsafe struct Block<T>
    where T : unmanaged
{
    private readonly T* _start;

    // Keeps the pinned array alive; null for memory that lasts as long as the process.
    private readonly byte[]? _owner;

    public Block(T* start, int length, byte[]? owner)
    {
        _start = start;
        _owner = owner;
        Length = length;
    }

    public int Length { get; }

    public ReadOnlySpan<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // Once it exists, the span itself keeps the array alive.
            ReadOnlySpan<T> span = MemoryMarshal.CreateReadOnlySpan(ref *_start, Length);
            GC.KeepAlive(_owner);
            return span;
        }
    }

    public T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Span[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> Row(int index, int width) => Span.Slice(index * width, width);

    /// <summary>Views <paramref name="count"/> items of another type from an offset, checking that they lie inside.</summary>
    public Block<TItem> View<TItem>(long offset, long count)
        where TItem : unmanaged =>
        offset >= 0 && count >= 0 && count <= int.MaxValue && (offset * sizeof(T)) + (count * sizeof(TItem)) <= (long)Length * sizeof(T)
            ? new Block<TItem>((TItem*)(_start + offset), (int)count, _owner)
            : throw ModelFormatException.Inconsistent();
}

/// <summary>Makes blocks of bytes that start on a cache line.</summary>
internal static unsafe class Block
{
    public static Block<byte> Allocate(int length, out Span<byte> contents)
    {
        ArraySegment<byte> memory = AlignedMemory.Allocate<byte>(length);
        contents = memory;
        return new Block<byte>((byte*)Unsafe.AsPointer(ref memory.Array![memory.Offset]), length, memory.Array);
    }

    public static Block<byte> Copy(ReadOnlySpan<byte> bytes)
    {
        Block<byte> block = Allocate(bytes.Length, out Span<byte> contents);
        bytes.CopyTo(contents);
        return block;
    }

    /// <summary>An embedded resource. Where the runtime has it mapped, it is copied only if <paramref name="copiers"/> threads are offered for that.</summary>
    public static Block<byte> OfResource(Stream resource, int copiers)
    {
        if (resource is UnmanagedMemoryStream mapped)
        {
            byte* start = mapped.PositionPointer;
            int length = (int)mapped.Length;
            return new Block<byte>(
                copiers > 0 ? AlignedMemory.CopyForever(start, length, usesTwoThreads: copiers > 1) : start,
                length,
                null
            );
        }

        Block<byte> block = Allocate((int)resource.Length, out Span<byte> contents);
        resource.ReadExactly(contents);
        return block;
    }
}
