using System.Runtime.InteropServices;
using System.Text;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Text;

/// <summary>One line of input. A line that could not be decoded has an error and no text.</summary>
internal readonly record struct Line(string Text, Location Where, InputException? Error = null)
{
    public bool IsBlank => Error is null && string.IsNullOrWhiteSpace(Text);
}

/// <summary>Turns bytes in any supported encoding into lines, ended by LF, CRLF or CR.</summary>
internal sealed class LineReader(Stream stream, string name, Encoding? encoding = null) : IDisposable
{
    private readonly ByteSource _source = new(stream, name);
    private readonly Queue<Line> _peeked = new();
    private Encoding? _encoding = encoding;
    private byte[] _bytes = new byte[1 << 16];
    private char[] _chars = [];
    private byte[] _lineFeed = [(byte)'\n'];
    private byte[] _carriageReturn = [(byte)'\r'];
    private int _start;
    private int _end;
    private long _linesDecoded;
    private bool _started;
    private bool _ended;
    private bool _afterCarriageReturn;
    private bool _insideOverlongLine;

    /// <summary>False for a pipe or terminal, where reading may have to wait.</summary>
    public bool IsSeekable => stream.CanSeek;

    /// <summary>The bytes of the file taken so far, for progress reports.</summary>
    public long Position => stream.CanSeek ? stream.Position : 0;

    /// <summary>The bytes that have arrived so far, after decompression.</summary>
    public long Received { get; private set; }

    /// <summary>The place of the line last read.</summary>
    public Location Where { get; private set; }

    /// <summary>Called before each read that might block, so that the lines so far can be answered first.</summary>
    public Action? BeforeWaiting { get; set; }

    /// <summary>Reads a line into a buffer that the next call reuses. After an error, reading may go on with the next line.</summary>
    public bool TryRead(out ReadOnlySpan<char> text, out InputException? error)
    {
        if (_peeked.TryDequeue(out Line line))
        {
            text = line.Text;
            error = line.Error;
            Where = line.Where;
            return true;
        }

        bool found = TryDecode(out text, out error);
        Where = new Location(name, _linesDecoded);
        return found;
    }

    public IEnumerable<Line> Lines()
    {
        while (TryRead(out ReadOnlySpan<char> text, out InputException? error))
        {
            yield return new Line(text.ToString(), Where, error);
        }
    }

    /// <summary>The first lines that hold text, without consuming them.</summary>
    public List<Line> Peek()
    {
        int filled = _peeked.Count(line => !line.IsBlank);
        long size = _peeked.Sum(line => (long)line.Text.Length);
        while (
            filled < 200
            && size < 1 << 18
            && _peeked.Count < 1 << 16
            && !_insideOverlongLine
            && TryDecode(out ReadOnlySpan<char> text, out InputException? error)
        )
        {
            _peeked.Enqueue(new Line(text.ToString(), new Location(name, _linesDecoded), error));
            filled += text.IsWhiteSpace() ? 0 : 1;
            size += text.Length;
        }

        return [.. _peeked.Where(line => !line.IsBlank)];
    }

    public void Dispose() => _source.Dispose();

    private bool TryDecode(out ReadOnlySpan<char> text, out InputException? error)
    {
        text = default;
        error = null;
        if (_insideOverlongLine)
        {
            while (!TryFindLine(out _))
            {
                _start = _end - ((_end - _start) % _lineFeed.Length);
            }

            _insideOverlongLine = false;
        }

        bool isWhole = TryFindLine(out Range range);
        if (isWhole && range.Start.Value == _end)
        {
            return false;
        }

        var where = new Location(name, ++_linesDecoded);
        ReadOnlySpan<byte> bytes = _bytes.AsSpan(range);
        if (!isWhole || bytes.Length > Limits.LineBytes)
        {
            _insideOverlongLine = !isWhole;
            error = where.Error("the line is longer than the limit of 16 MiB; break it into shorter lines");
            return true;
        }

        // ASCII reads the same in every encoding still possible, so the choice waits for a line that needs it.
        if (_encoding is null && !Ascii.IsValid(bytes))
        {
            _encoding = EncodingDetector.Detect(_bytes.AsSpan(range.Start.Value.._end), where);
        }

        Encoding current = _encoding ?? EncodingDetector.StrictUtf8;
        try
        {
            Span<char> chars = Buffers.Take(ref _chars, bytes.Length + ChineseUtf8.Slack);
            if (current is not UTF8Encoding || !ChineseUtf8.TryDecode(_bytes.AsSpan(range.Start), bytes.Length, chars, out int count))
            {
                count = current.GetChars(bytes, chars);
            }

            // Joined files carry a byte-order mark at the start of inner lines too.
            text = chars[..count].TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException damage)
        {
            error = where.Error(
                $"invalid {current.WebName.ToUpperInvariant()} bytes ({Convert.ToHexString(damage.BytesUnknown ?? [])}); "
                    + "mend the line, name the right --encoding, or use --on-error skip"
            );
        }

        return true;
    }

    /// <summary>Finds the next line's bytes; false if the line has outgrown the limit. At the end of input the range starts at the end.</summary>
    private bool TryFindLine(out Range range)
    {
        int searched = 0;
        while (true)
        {
            int unit = _lineFeed.Length;
            if (_afterCarriageReturn && _end - _start >= unit)
            {
                _start += _bytes.AsSpan(_start.._end).StartsWith(_lineFeed) ? unit : 0;
                _afterCarriageReturn = false;
            }

            ReadOnlySpan<byte> unsearched = _bytes.AsSpan((_start + searched).._end);
            int found = unit switch
            {
                1 => FindEnding<byte>(unsearched),
                2 => FindEnding<ushort>(unsearched),
                _ => FindEnding<uint>(unsearched),
            };
            if (found >= 0)
            {
                int ending = _start + searched + (found * unit);
                range = _start..ending;
                _afterCarriageReturn = _bytes.AsSpan(ending).StartsWith(_carriageReturn);
                _start = ending + unit;
                return true;
            }

            searched = (_end - _start) / unit * unit;
            range = _start.._end;
            if (searched > Limits.LineBytes)
            {
                return false;
            }

            if (_ended)
            {
                _start = _end;
                return true;
            }

            Fill();
        }
    }

    private int FindEnding<TUnit>(ReadOnlySpan<byte> bytes)
        where TUnit : unmanaged, IEquatable<TUnit> =>
        MemoryMarshal.Cast<byte, TUnit>(bytes).IndexOfAny(MemoryMarshal.Read<TUnit>(_lineFeed), MemoryMarshal.Read<TUnit>(_carriageReturn));

    private void Fill()
    {
        if (_start > 0)
        {
            _bytes.AsSpan(_start.._end).CopyTo(_bytes);
            _end -= _start;
            _start = 0;
        }

        Buffers.Grow(ref _bytes, _end + (1 << 15));
        BeforeWaiting?.Invoke();
        int read = _source.Read(_bytes.AsSpan(_end));
        _end += read;
        Received += read;
        _ended = read == 0;
        if (!_started)
        {
            _started = true;
            ReadOnlySpan<byte> start = _bytes.AsSpan(0, _end);

            // A mark outranks the option: it settles the byte order, and a folder may mix marked files with others.
            _encoding = EncodingDetector.FromByteOrderMark(start) ?? _encoding ?? EncodingDetector.DetectUtf16(start);
            _start = _encoding is not null && start.StartsWith(_encoding.Preamble) ? _encoding.Preamble.Length : 0;
            _start = start.StartsWith("\uFEFF"u8) ? "\uFEFF"u8.Length : _start;
            _lineFeed = _encoding?.GetBytes("\n") ?? _lineFeed;
            _carriageReturn = _encoding?.GetBytes("\r") ?? _carriageReturn;
        }
    }
}
