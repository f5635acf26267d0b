using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tables;

/// <summary>A CSV or TSV file, with or without titles above its header.</summary>
internal sealed class CsvTable : Table
{
    private const int MostTitleRows = 20;

    private readonly LineReader _lines;
    private readonly CellScanner _cells;
    private readonly int _column;
    private readonly int _width;
    private readonly long _firstLine;
    private readonly string? _addedName;

    public CsvTable(LineReader lines, string name, ColumnChoice choice)
    {
        List<Line> peeked = lines.Peek();
        List<TableSample> samples = TableSample.Of(peeked, name);
        bool isNumbered = Position(choice.Column) < samples[0].TopCells.Length || choice.HasHeader == false;
        (TableSample, int, int)? named = isNumbered ? null : FindNamed(samples, choice.Column);
        (TableSample sample, int top, _column) = named ?? FindNumbered(samples[0], choice.Column, peeked, name);
        bool hasHeader = named is not null || (choice.HasHeader ?? sample.HasHeader);
        string[] header = sample.Rows[top].Cells;
        (_lines, Delimiter, _firstLine) = (lines, sample.Delimiter, hasHeader ? sample.Rows[top].Line : 0);
        if (hasHeader && named is null && choice.HasHeader is null && !sample.HasNumbers && !sample.HasKnownHeading)
        {
            choice.OnWarning?.Invoke($"{name}:{_firstLine}: this row is taken for a header; say which it is with --header or --no-header");
        }

        _cells = new CellScanner(Delimiter);
        _width = hasHeader ? header.Length : sample.Width;
        _addedName = hasHeader ? FreeName(choice.AddedName, free => header.Any(cell => IsSameName(cell, free))) : null;
        Shape = string.Join(Delimiter, hasHeader ? header : new string[_width]);
    }

    public override char Delimiter { get; }

    public override string Shape { get; }

    public override bool TryRead(out TableRow row)
    {
        if (!_lines.TryRead(out ReadOnlySpan<char> line, out InputException? error))
        {
            row = default;
            return false;
        }

        Location where = _lines.Where;
        if (where.Line >= _firstLine)
        {
            InputException? misshapen = ReadCells(error is null ? line : error.Remains, where);
            error ??= misshapen;
        }

        row =
            error is not null ? new TableRow { Where = where, Error = error }
            : where.Line < _firstLine
                ? new TableRow
                {
                    Before = line,
                    After = "\n",
                    IsVerbatim = true,
                }
            : ToRow(where);
        return true;
    }

    // A title may be the column's very name, so a row of several names goes first.
    private static (TableSample Sample, int Row, int Column)? FindNamed(List<TableSample> samples, string column) =>
        samples
            .SelectMany(sample =>
                sample.Rows.Take(MostTitleRows).Select((row, index) => (Sample: sample, Row: index, Column: IndexOf(row.Cells, column)))
            )
            .Where(found => found.Column >= 0 && MayBeHeader(found.Sample, found.Row))
            .OrderByDescending(found => found.Sample.Filled(found.Row) > 1)
            .Cast<(TableSample, int, int)?>()
            .FirstOrDefault();

    // Only titles stand above a header, and they fill fewer cells.
    private static bool MayBeHeader(TableSample sample, int row) =>
        row <= sample.Top
        || (sample.Width == 1 ? row <= 2 : Enumerable.Range(0, row).All(above => sample.Filled(above) < sample.Filled(row)));

    private static int IndexOf(string[] cells, string column) =>
        Array.IndexOf(cells, column) is int exact and >= 0
            ? exact
            : Array.FindIndex(cells, cell => cell.Length <= column.Length + 8 && IsSameName(cell, column));

    private static (TableSample Sample, int Row, int Column) FindNumbered(TableSample sample, string column, List<Line> peeked, string name)
    {
        if (sample.Rows.Count == 0)
        {
            throw peeked.Find(line => line.Error is not null).Error
                ?? new InputException(
                    peeked.Count == 0 ? "the file is empty: it holds no table" : "a quoted cell of the header is not closed",
                    name
                );
        }

        (string[] cells, long line) = sample.Rows[sample.Top];
        return Position(column) is int index && index < cells.Length
            ? (sample, sample.Top, index)
            : throw new InputException($"there is no column {Location.Quote(column)}; the columns are {List(cells)}", name, line);
    }

    private InputException? ReadCells(ReadOnlySpan<char> line, Location where)
    {
        if (!_cells.Begin(line) && ReadRest(line.ToString(), where) is { } error)
        {
            return error;
        }

        bool HasExtras() => Enumerable.Range(_width, _cells.Count - _width).Any(cell => !_cells.Value(cell).IsWhiteSpace());

        if (_width == 1 && _cells.Count > 1)
        {
            // In a list of one column, people leave commas unquoted.
            _cells.Begin($"\"{_cells.Text.ToString().Replace("\"", "\"\"")}\"");
        }

        return _cells.Count > _width && HasExtras()
            ? where.Error($"the row has {_cells.Count} cells where the table has {_width}; a cell that holds the delimiter needs quotes")
            : null;
    }

    // Follows a quoted cell over the next lines. If the quote turns out to be a stray one, they are read again as rows.
    private InputException? ReadRest(string first, Location where)
    {
        // Many programs write TSV with no quoting, so a lone quote in a row that is complete already is just text.
        bool IsComplete(string line) => Delimiter == '\t' && line.AsSpan().Count('\t') == _width - 1;

        (bool isWhole, bool isStray) = (false, false);
        List<Line> taken = [];
        while (
            !isWhole
            && !isStray
            && _cells.Text.Length <= Limits.LineBytes
            && _lines.TryRead(out ReadOnlySpan<char> line, out InputException? error)
        )
        {
            taken.Add(new Line(line.ToString(), _lines.Where, error) { Joint = _lines.Joint });
            isWhole = _cells.Continue(_lines.Joint, error is null ? line : error.Remains);
            isStray = _cells.IsSuspect || (_width > 1 && taken.Count == 1 && IsComplete(first) && IsComplete(taken[0].Text));
        }

        if (isWhole && !isStray && (_cells.Count == _width || !IsComplete(first)))
        {
            return taken.Find(line => line.Error is not null).Error;
        }

        _lines.Unread(taken);
        _cells.Begin(first, hasQuotes: false);
        return IsComplete(first) ? null : where.Error("a quoted cell that starts here is not closed; inside a cell, write a quote as \"\"");
    }

    private TableRow ToRow(Location where)
    {
        // In a table of one column, a blank line is an empty cell.
        if (
            _width > 1
            && (
                _cells.Text.IsWhiteSpace()
                || (!_cells.Text.ContainsAnyExcept(Delimiter, ' ', '"') && _cells.Values().All(cell => cell == ""))
            )
        )
        {
            return new TableRow
            {
                Before = _cells.Text,
                After = "\n",
                IsVerbatim = true,
            };
        }

        _cells.Keep(Math.Min(_cells.Count, _width));
        for (int cells = Math.Min(_cells.Count, _width); cells <= _width; cells++)
        {
            _cells.Append([Delimiter]);
        }

        bool isHeader = where.Line == _firstLine && _addedName is not null;
        _cells.Append(isHeader ? _addedName : "");
        return new TableRow
        {
            Text = isHeader ? [] : _cells.Value(_column),
            Before = _cells.Text,
            After = "\n",
            Where = where,
            IsVerbatim = isHeader,
        };
    }
}
