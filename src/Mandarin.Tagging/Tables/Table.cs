using System.Globalization;
using System.Text.RegularExpressions;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tables;

/// <summary>A table's row: its text, and what stands before and after a cell added to it. The spans last until the next is read.</summary>
internal readonly ref struct TableRow
{
    public ReadOnlySpan<char> Text { get; init; }

    public ReadOnlySpan<char> Before { get; init; }

    public ReadOnlySpan<char> After { get; init; }

    public Location Where { get; init; }

    /// <summary>Whether it is a title, a header or an empty row, which holds no text and gets no cell.</summary>
    public bool IsVerbatim { get; init; }

    /// <summary>Why it could not be read.</summary>
    public InputException? Error { get; init; }
}

/// <summary>A file with text in one column or field of its rows. Rows keep their spelling, so that other cells come back untouched.</summary>
internal abstract partial class Table
{
    /// <summary>Stands for JSON where a delimiter is expected.</summary>
    public const char Json = '{';

    /// <summary>The character between cells, or <see cref="Json"/>.</summary>
    public abstract char Delimiter { get; }

    /// <summary>Equal for tables whose rows can follow one another in one file.</summary>
    public abstract string Shape { get; }

    /// <summary>Whether the rows stand in a JSON array.</summary>
    public virtual bool IsArray => false;

    public static Table Open(LineReader lines, string name, ColumnChoice choice) =>
        JsonStart(lines) is char start
            ? new JsonTable(lines, name, choice.Column, choice.AddedName, start)
            : new CsvTable(lines, name, choice);

    /// <summary>The bracket that opens the file if it is JSON objects, or an array of them; otherwise null.</summary>
    public static char? JsonStart(LineReader lines) =>
        lines.Begin().TrimStart() is [('{' or '[') and char first, ..] start && JsonOpening().IsMatch(start) ? first : null;

    public abstract bool TryRead(out TableRow row);

    /// <summary>Whether two names are the same but for letter case, width, script and the space around them.</summary>
    protected static bool IsSameName(ReadOnlySpan<char> one, ReadOnlySpan<char> other) =>
        one.Trim().ToArray().Select(Characters.FoldWithCase).SequenceEqual(other.Trim().ToArray().Select(Characters.FoldWithCase));

    /// <summary>The name, or where that is taken the first of name_2, name_3 and so on that is not.</summary>
    protected static string FreeName(string name, Func<string, bool> isTaken) =>
        !isTaken(name) ? name : Enumerable.Range(2, int.MaxValue - 2).Select(number => $"{name}_{number}").First(next => !isTaken(next));

    protected static string List(IEnumerable<string> names) => string.Join(", ", names.Take(40).Select(name => Location.Quote(name)));

    protected static int? Position(string column) =>
        int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0 ? number - 1 : null;

    [GeneratedRegex("""^\s*(\[\s*)?\{\s*("[^"\n]*"\s*:|\}\s*[,\]\n]|$)|^\s*\[\s*\]?\s*$""")]
    private static partial Regex JsonOpening();
}
