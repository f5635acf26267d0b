using System.Buffers;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Storage;

/// <summary>Lays out one section of a model: little-endian values, and arrays aligned so that they can be used in place.</summary>
internal sealed class SectionWriter
{
    private readonly ArrayBufferWriter<byte> _bytes = new();

    /// <summary>Writes a section and opens it again, so that a fresh model is exactly the one that a file would give.</summary>
    public static SectionReader RoundTrip(Action<SectionWriter> write) => new(Build(write));

    public static Block<byte> Build(Action<SectionWriter> write)
    {
        var writer = new SectionWriter();
        write(writer);
        return Block.Copy(writer._bytes.WrittenSpan);
    }

    public void Write<T>(T value)
        where T : unmanaged => _bytes.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    public void WriteArray<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        Write(items.Length);
        Align();
        _bytes.Write(MemoryMarshal.AsBytes(items));
    }

    public void WriteDeflated(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            deflate.Write(bytes);
        }

        WriteArray<byte>(packed.ToArray());
    }

    public void WriteString(string text)
    {
        byte[] encoded = Encoding.UTF8.GetBytes(text);
        Write(encoded.Length);
        _bytes.Write(encoded);
    }

    public void WriteStrings(IReadOnlyCollection<string> texts)
    {
        Write(texts.Count);
        foreach (string text in texts)
        {
            WriteString(text);
        }
    }

    private void Align() => _bytes.Write(new byte[-_bytes.WrittenCount & (AlignedMemory.CacheLine - 1)]);
}
