using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Storage;

/// <summary>Reads what <see cref="SectionWriter"/> wrote, checking each length before it is used.</summary>
internal sealed class SectionReader(Block<byte> bytes)
{
    private long _position;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Require([DoesNotReturnIf(false)] bool condition)
    {
        if (!condition)
        {
            throw ModelFormatException.Inconsistent();
        }
    }

    public T Read<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take<byte>(Unsafe.SizeOf<T>()).Span);

    public int ReadCount(int least, int most)
    {
        int count = Read<int>();
        Require(count >= least && count <= most);
        return count;
    }

    public Block<T> ReadArray<T>()
        where T : unmanaged
    {
        int length = Read<int>();
        _position += -_position & (AlignedMemory.CacheLine - 1);
        return Take<T>(length);
    }

    public Block<T> ReadArray<T>(long expectedLength)
        where T : unmanaged
    {
        Block<T> array = ReadArray<T>();
        Require(array.Length == expectedLength);
        return array;
    }

    public Block<byte> ReadDeflated()
    {
        using var deflate = new DeflateStream(new MemoryStream(ReadArray<byte>().Span.ToArray()), CompressionMode.Decompress);
        using var plain = new MemoryStream();
        try
        {
            deflate.CopyTo(plain);
        }
        catch (InvalidDataException)
        {
            throw ModelFormatException.Inconsistent();
        }

        return Block.Copy(plain.GetBuffer().AsSpan(0, (int)plain.Length));
    }

    public string ReadString() => Encoding.UTF8.GetString(Take<byte>(Read<int>()).Span);

    public string[] ReadStrings()
    {
        string[] texts = new string[ReadCount(0, (int)(bytes.Length - _position) / sizeof(int))];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i] = ReadString();
        }

        return texts;
    }

    private Block<T> Take<T>(int count)
        where T : unmanaged
    {
        Block<T> items = bytes.View<T>(_position, count);
        _position += (long)count * Unsafe.SizeOf<T>();
        return items;
    }
}
