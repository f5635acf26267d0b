using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Bytes;

/// <summary>One line of input. A line that could not be decoded has an error and no text.</summary>
internal readonly record struct Line(string Text, Location Where, InputException? Error = null)
{
    /// <summary>What stood between the line before and this one's text.</summary>
    public string Joint { get; init; } = "\n";

    public bool IsBlank => Error is null && string.IsNullOrWhiteSpace(Text);
}

/// <summary>Turns bytes in any supported encoding into lines, ended by LF, CRLF or CR.</summary>
internal sealed class LineReader(Stream stream, string name, Encoding? encoding = null) : IDisposable
{
    private readonly ByteSource _source = new(stream, name);
    private Queue<Line> _peeked = new();
    private Encoding? _encoding = encoding;
    private byte[] _bytes = new byte[1 << 16];
    private char[] _chars = [];
    private byte[] _lineFeed = [(byte)'\n'];
    private byte[] _carriageReturn = [(byte)'\r'];
    private string _ending = "";
    private string _joint = "";
    private int _start;
    private int _end;
    private long _linesDecoded;
    private bool _started;
    private bool _hasMark;
    private bool _ended;
    private bool _afterCarriageReturn;
    private bool _insideOverlongLine;

    /// <summary>False for a pipe or terminal, where reading may have to wait.</summary>
    public bool IsSeekable => stream.CanSeek;

    /// <summary>The bytes of the file taken so far, for progress reports.</summary>
    public long Position => stream.CanSeek ? stream.Position : 0;

    /// <summary>The bytes that have arrived so far, after decompression.</summary>
    public long Received { get; private set; }

    /// <summary>The encoding to use where none can be detected.</summary>
    public Encoding? Fallback { get; init; }

    /// <summary>If set, a long line comes in pieces that end at commas, so that no limit applies to it.</summary>
    public bool CutsLongLines { get; set; }

    /// <summary>Whether a spreadsheet program would need a byte-order mark to open a UTF-8 copy, as far as the lines so far show.</summary>
    public bool WantsMark => _hasMark || _encoding is not (null or UTF8Encoding);

    /// <summary>What stood between the line last read and the one before it.</summary>
    public string Joint { get; private set; } = "";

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
            (Where, Joint) = (line.Where, line.Joint);
            return true;
        }

        bool found = TryDecode(out text, out error);
        (Where, Joint) = (new Location(name, _linesDecoded), _joint);
        return found;
    }

    /// <summary>Gives back the lines last read, to be read again.</summary>
    public void Unread(List<Line> lines) => _peeked = new([.. lines, .. _peeked]);

    public IEnumerable<Line> Lines()
    {
        while (TryRead(out ReadOnlySpan<char> text, out InputException? error))
        {
            yield return new Line(text.ToString(), Where, error);
        }
    }

    /// <summary>Reads the first bytes, and returns a few characters of them, which are sound only where they are ASCII.</summary>
    public string Begin()
    {
        if (!_started)
        {
            Fill();
        }

        Encoding lenient = _lineFeed.Length == 1 ? Encoding.Latin1 : Encoding.GetEncoding(_encoding!.CodePage);
        return lenient.GetString(_bytes.AsSpan(_start, Math.Min(_end - _start, 512)));
    }

    /// <summary>The first lines that hold text, without consuming them. Unless it <paramref name="waits"/>, only those that have arrived.</summary>
    public List<Line> Peek(bool waits = true)
    {
        int filled = _peeked.Count(line => !line.IsBlank);
        long size = _peeked.Sum(line => (long)line.Text.Length);
        while (
            filled < 200
            && size < 1 << 18
            && _peeked.Count < 1 << 16
            && !_insideOverlongLine
            && (waits || _peeked.Count == 0 || HasWholeLine())
            && TryDecode(out ReadOnlySpan<char> text, out InputException? error)
        )
        {
            _peeked.Enqueue(new Line(text.ToString(), new Location(name, _linesDecoded), error) { Joint = _joint });
            filled += text.IsWhiteSpace() ? 0 : 1;
            size += text.Length;
        }

        return [.. _peeked.Where(line => !line.IsBlank)];
    }

    public void Dispose() => _source.Dispose();

    // The line feed of a CRLF may still stand at the start.
    private bool HasWholeLine() =>
        FindEnding(_bytes.AsSpan(Math.Min(_end, _start + (_afterCarriageReturn ? _lineFeed.Length : 0)).._end)) >= 0;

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

        var where = new Location(name, _linesDecoded += _joint == "" && _linesDecoded > 0 ? 0 : 1);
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
            _encoding = EncodingDetector.Detect(_bytes.AsSpan(range.Start.Value.._end), where, Fallback);
        }

        Encoding current = _encoding ?? EncodingDetector.StrictUtf8;
        try
        {
            Span<char> chars = Buffers.Take(ref _chars, bytes.Length + ChineseUtf8.Slack);
            if (current is not UTF8Encoding || !ChineseUtf8.TryDecode(_bytes.AsSpan(range.Start), bytes.Length, chars, out int count))
            {
                count = LegacyEncodings.Decode(current, bytes, chars);
            }

            // Joined files carry a byte-order mark at the start of inner lines too.
            text = chars[..count].TrimStart(_joint == "" && _linesDecoded > 0 && CutsLongLines ? [] : "\uFEFF".AsSpan());
            _joint = text.Length == count ? _joint : _joint + new string('\uFEFF', count - text.Length);
        }
        catch (DecoderFallbackException damage)
        {
            error = where.Error(
                $"invalid {current.WebName.ToUpperInvariant()} bytes ({Convert.ToHexString(damage.BytesUnknown ?? [])}); "
                    + "mend the line, name the right --encoding, or use --on-error skip"
            );
            var lenient = (Encoding)current.Clone();
            lenient.DecoderFallback = DecoderFallback.ReplacementFallback;
            error.Remains = lenient.GetString(bytes);
        }

        return true;
    }

    /// <summary>Finds the next line's bytes; false if the line has outgrown the limit. At the end of input the range starts at the end.</summary>
    private bool TryFindLine(out Range range)
    {
        int searched = 0;
        _joint = _ending;
        while (true)
        {
            int unit = _lineFeed.Length;
            if (_afterCarriageReturn && _end - _start >= unit)
            {
                (_start, _joint) = _bytes.AsSpan(_start.._end).StartsWith(_lineFeed) ? (_start + unit, "\r\n") : (_start, _joint);
                _afterCarriageReturn = false;
            }

            int found = FindEnding(_bytes.AsSpan((_start + searched).._end));
            if (found >= 0)
            {
                int ending = _start + searched + (found * unit);
                range = _start..ending;
                _afterCarriageReturn = _bytes.AsSpan(ending).StartsWith(_carriageReturn);
                (_start, _ending) = (ending + unit, _afterCarriageReturn ? "\r" : "\n");
                return true;
            }

            searched = (_end - _start) / unit * unit;
            range = _start.._end;
            if (CutsLongLines && searched > 1 << 14 && LastComma() is int comma and > 0)
            {
                (range, _start, _ending) = (_start..(_start + comma), _start + comma, "");
                return true;
            }

            _ending = _ended ? _ending : "\n";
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

    // No encoding has a comma inside another character.
    private int LastComma()
    {
        int place = _bytes.AsSpan(_start.._end).LastIndexOf(_encoding?.GetBytes(",") ?? ","u8);
        return place % _lineFeed.Length == 0 ? place : -1;
    }

    private int FindEnding(ReadOnlySpan<byte> bytes) =>
        _lineFeed.Length switch
        {
            1 => FindEnding<byte>(bytes),
            2 => FindEnding<ushort>(bytes),
            _ => FindEnding<uint>(bytes),
        };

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
            _hasMark = _start > 0;
            if (
                _encoding is null
                && start.Contains((byte)0)
                && !Utf8.IsValid(start[..^Math.Min(3, start.Length)])
                && start.Count((byte)0) > 2
            )
            {
                throw new InputException("is a binary file, not text; if it is text, name its --encoding", name);
            }

            _lineFeed = _encoding?.GetBytes("\n") ?? _lineFeed;
            _carriageReturn = _encoding?.GetBytes("\r") ?? _carriageReturn;
        }
    }
}
