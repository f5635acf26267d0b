using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
        get => MemoryMarshal.CreateReadOnlySpan(ref *_start, Length);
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
    public const int Alignment = 64;

    /// <summary>Uninitialised memory that never moves.</summary>
    public static ArraySegment<byte> AllocateAligned(int length)
    {
        byte[] owner = GC.AllocateUninitializedArray<byte>(length + Alignment, pinned: true);
        return new ArraySegment<byte>(owner, (int)(-(nint)Unsafe.AsPointer(ref owner[0]) & (Alignment - 1)), length);
    }

    public static Block<byte> Allocate(int length, out Span<byte> contents)
    {
        ArraySegment<byte> memory = AllocateAligned(length);
        contents = memory;
        return new Block<byte>((byte*)Unsafe.AsPointer(ref memory.Array![memory.Offset]), length, memory.Array);
    }

    public static Block<byte> Copy(ReadOnlySpan<byte> bytes)
    {
        Block<byte> block = Allocate(bytes.Length, out Span<byte> contents);
        bytes.CopyTo(contents);
        return block;
    }

    /// <summary>An embedded resource, with no copy where the runtime has it mapped.</summary>
    public static Block<byte> OfResource(Stream resource)
    {
        if (resource is UnmanagedMemoryStream mapped)
        {
            return new Block<byte>(mapped.PositionPointer, (int)mapped.Length, null);
        }

        Block<byte> block = Allocate((int)resource.Length, out Span<byte> contents);
        resource.ReadExactly(contents);
        return block;
    }
}
