using System.Text.RegularExpressions;
using CsvHelper;

namespace Mandarin.Tagging.Corpora;

/// <summary>How text goes into the cells of a row and comes out again.</summary>
internal static partial class Cells
{
    public static CsvWriter CreateCsvWriter(Stream stream) =>
        CsvWriter.Create(stream, new CsvWriterOptions { NewLine = "\n", Injection = CsvInjection.Escape }, leaveOpen: true);

    /// <summary>Writes text so that a spreadsheet shows it as text and <see cref="Split"/> gives it back unchanged.</summary>
    public static void WriteText(this CsvWriter csv, ReadOnlySpan<char> text)
    {
        if (IsEscapedFormula(text))
        {
            csv.WriteField($"'{text}");
        }
        else
        {
            csv.WriteField(text, text.Length == text.Trim().Length ? CsvQuoting.WhenNeeded : CsvQuoting.Always);
        }
    }

    /// <summary>A row's cells without the empty ones at its end; null if its quoting is broken.</summary>
    public static string[]? Split(string row, char delimiter)
    {
        string[]? cells = delimiter switch
        {
            ' ' => row.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries),
            '\t' => SplitTabs(row),
            _ => (row.Contains('"') ? SplitQuoted(row, delimiter) : row.Split(delimiter, StringSplitOptions.TrimEntries))
                ?.Select(cell => IsEscapedFormula(cell) ? cell[1..] : cell)
                .ToArray(),
        };
        return cells?[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }

    /// <summary>Whether a tab-separated cell is in the quotes that a spreadsheet puts around a quote or a comma.</summary>
    public static bool IsSpreadsheetQuoted(ReadOnlySpan<char> cell) =>
        cell is ['"', .., '"'] && cell[1..^1].ContainsAny("\",;") && Quoted().IsMatch(cell);

    private static bool IsEscapedFormula(ReadOnlySpan<char> text) =>
        text.StartsWith('\'') && text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];

    // A quote is an ordinary word in most tab-separated files, so only the marks of a spreadsheet count as quoting.
    private static string[] SplitTabs(string row)
    {
        string[] cells = row.Split('\t', StringSplitOptions.TrimEntries);
        bool allQuoted =
            cells.Count(cell => cell is ['"', .., '"']) >= 2 && cells.All(cell => cell.All(char.IsAsciiDigit) || Quoted().IsMatch(cell));
        return
        [
            .. cells.Select(cell =>
                (allQuoted && cell.StartsWith('"')) || IsSpreadsheetQuoted(cell) ? cell[1..^1].Replace("\"\"", "\"") : cell
            ),
        ];
    }

    private static string[]? SplitQuoted(string row, char delimiter)
    {
        // A stray quote inside a cell is text, but an opening quote must be closed.
        if (row.AsSpan().Count('"') % 2 == 1 && row.Split(delimiter, StringSplitOptions.TrimEntries).Any(cell => cell.StartsWith('"')))
        {
            return null;
        }

        using var csv = CsvReader.FromText(
            row,
            new CsvReaderOptions
            {
                Separator = delimiter,
                HasHeader = false,
                TrimWhitespace = true,
            }
        );
        return csv.Read() ? [.. Enumerable.Range(0, csv.FieldCount).Select(csv.GetString)] : [];
    }

    [GeneratedRegex("^\"([^\"]|\"\")*\"$")]
    private static partial Regex Quoted();
}
