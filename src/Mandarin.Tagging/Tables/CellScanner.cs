using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Tables;

/// <summary>
/// Finds the cells of a CSV or TSV row as its lines arrive. It stands in for a CSV library here because rows must come
/// from the line reader, with its encodings and errors by line, and keep their exact spelling.
/// </summary>
internal sealed class CellScanner(char delimiter)
{
    private readonly List<Range> _cells = [];
    private char[] _text = [];
    private char[] _value = [];
    private int _length;
    private int _cellStart;
    private int _scanned;
    private bool _isQuoted;

    /// <summary>The row so far, as it was written.</summary>
    public ReadOnlySpan<char> Text => _text.AsSpan(0, _length);

    public int Count => _cells.Count;

    /// <summary>Whether a quote that opened on an earlier line closed in the middle of a cell, as a stray one would.</summary>
    public bool IsSuspect { get; private set; }

    /// <summary>Starts a row, and returns whether it is whole. Without <paramref name="hasQuotes"/>, a quote is an ordinary character.</summary>
    public bool Begin(ReadOnlySpan<char> line, bool hasQuotes = true)
    {
        _cells.Clear();
        (_length, _cellStart, _scanned, _isQuoted, IsSuspect) = (0, 0, 0, false, false);
        Append(line);
        return Scan(hasQuotes, lineStart: 0);
    }

    /// <summary>Goes on with a row that is not whole.</summary>
    public bool Continue(ReadOnlySpan<char> joint, ReadOnlySpan<char> line)
    {
        int lineStart = _length;
        Append(joint);
        Append(line);
        return Scan(hasQuotes: true, lineStart);
    }

    /// <summary>Adds to the end of <see cref="Text"/>.</summary>
    public void Append(ReadOnlySpan<char> text)
    {
        text.CopyTo(Buffers.Take(ref _text, _length + text.Length)[_length..]);
        _length += text.Length;
    }

    /// <summary>Cuts <see cref="Text"/> off after so many cells.</summary>
    public void Keep(int cells) => _length = _cells[cells - 1].End.Value;

    /// <summary>A cell without its quotes, valid until the next call; empty beyond the row's end.</summary>
    public ReadOnlySpan<char> Value(int index)
    {
        ReadOnlySpan<char> cell = index < Count ? _text.AsSpan(_cells[index]) : [];
        if (cell.Trim(' ') is not ['"', .. var inner, '"'] || inner.Count('"') != 2 * inner.Count("\"\""))
        {
            return cell;
        }

        Span<char> value = Buffers.Take(ref _value, inner.Length);
        int length = 0;
        for (int i = 0; i < inner.Length; i += inner[i] == '"' ? 2 : 1)
        {
            value[length++] = inner[i];
        }

        return value[..length];
    }

    public string[] Values() => [.. Enumerable.Range(0, Count).Select(index => Value(index).Trim().ToString())];

    private bool Scan(bool hasQuotes, int lineStart)
    {
        while (true)
        {
            if (hasQuotes && _scanned == _cellStart && Text[_scanned..].TrimStart(' ') is ['"', ..] opened)
            {
                (_isQuoted, _scanned) = (true, _length - opened.Length + 1);
            }

            while (_isQuoted)
            {
                int quote = Text[_scanned..].IndexOf('"');
                if (quote < 0)
                {
                    _scanned = _length;
                    return false;
                }

                _isQuoted = Text[(_scanned += quote + 1)..].StartsWith('"');
                _scanned += _isQuoted ? 1 : 0;
                IsSuspect |=
                    !_isQuoted && _cellStart < lineStart && Text[_scanned..].TrimStart(' ') is [char next, ..] && next != delimiter;
            }

            int end = Text[_scanned..].IndexOf(delimiter);
            _cells.Add(_cellStart..(end < 0 ? _length : _scanned + end));
            if (end < 0)
            {
                return true;
            }

            _cellStart = _scanned += end + 1;
        }
    }
}
