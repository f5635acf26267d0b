using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Bytes;

/// <summary>Output gathered as UTF-8, for plain text, the JSON writer and the CSV writer alike.</summary>
internal sealed class Utf8Buffer : OneWayStream, IBufferWriter<byte>
{
    private byte[] _bytes = [];

    /// <summary>The bytes so far. Lowering it takes output back.</summary>
    public int Count { get; set; }

    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(char character)
    {
        if (char.IsAscii(character))
        {
            Buffers.Grow(ref _bytes, Count + 1);
            _bytes[Count++] = (byte)character;
        }
        else
        {
            Append([character]);
        }
    }

    // Words are a few characters long, too short to repay a call to the library's vector transcoder.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(ReadOnlySpan<char> text)
    {
        Span<byte> free = GetSpan(3 * text.Length);
        int written = 0;
        foreach (char unit in text)
        {
            if (unit < 0x80)
            {
                free[written++] = (byte)unit;
            }
            else if (unit is >= '\u0800' and not (>= '\uD800' and <= '\uDFFF'))
            {
                free[written + 2] = (byte)(0x80 | (unit & 0x3F));
                free[written + 1] = (byte)(0x80 | ((unit >> 6) & 0x3F));
                free[written] = (byte)(0xE0 | (unit >> 12));
                written += 3;
            }
            else
            {
                written = Encoding.UTF8.GetBytes(text, free);
                break;
            }
        }

        Count += written;
    }

    public void AppendLong(ReadOnlySpan<char> text) => Advance(Encoding.UTF8.GetBytes(text, GetSpan(3 * text.Length)));

    public void AppendNumber<T>(T number, string? format = null)
        where T : IUtf8SpanFormattable
    {
        number.TryFormat(GetSpan(64), out int written, format, CultureInfo.InvariantCulture);
        Count += written;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        buffer.CopyTo(GetSpan(buffer.Length));
        Count += buffer.Length;
    }

    public void MoveTo(Stream destination)
    {
        destination.Write(Written);
        Count = 0;
    }

    public void Advance(int count) => Count += count;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        GetSpan(sizeHint);
        return _bytes.AsMemory(Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> GetSpan(int sizeHint = 0)
    {
        Buffers.Grow(ref _bytes, checked(Count + sizeHint + 1));
        return _bytes.AsSpan(Count);
    }
}
