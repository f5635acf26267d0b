using System.Text;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tables;

/// <summary>Cuts JSON lines, a JSON array or a run of indented objects into the text of each record, holding one at a time.</summary>
internal sealed class JsonSplitter(LineReader lines, bool isArray)
{
    private readonly StringBuilder _record = new();

    /// <summary>The records in order. A fault in JSON lines spoils one record; any other is thrown, since nothing after it can be trusted.</summary>
    public IEnumerable<Line> Records()
    {
        lines.CutsLongLines = isArray;
        bool hasLines =
            !isArray && (lines.Peek(waits: false) is not [Line first, ..] || first.Text.AsSpan().TrimEnd() is not [.., '{' or ',' or '[']);
        return hasLines ? lines.Lines().Where(line => !line.IsBlank) : Split();
    }

    private IEnumerable<Line> Split()
    {
        (int depth, bool inString, bool isEscaped, Location start) = (0, false, false, default);

        // What may come next between records. The end of the input is a space.
        string expected = isArray ? "[" : "{ ";
        foreach (Line line in lines.Lines())
        {
            string text = line.Error is null ? line.Text : throw line.Error;
            _record.Append(depth > 0 && lines.Joint != "" ? "\n" : "");
            int from = 0;
            for (int i = 0; i < text.Length; i++)
            {
                char unit = text[i];
                if (inString)
                {
                    (inString, isEscaped) = (isEscaped || unit != '"', !isEscaped && unit == '\\');
                }
                else if (depth > 0)
                {
                    inString = unit == '"';
                    if (
                        (
                            depth +=
                                unit is '{' or '[' ? 1
                                : unit is '}' or ']' ? -1
                                : 0
                        ) == 0
                    )
                    {
                        yield return new Line(_record.Append(text, from, i + 1 - from).ToString(), start);
                        _record.Clear();
                    }
                }
                else if (!char.IsWhiteSpace(unit))
                {
                    expected = expected.Contains(unit)
                        ? After(unit)
                        : throw line.Where.Error($"not valid JSON, or not a list of objects: {Location.Quote([unit])} is out of place");
                    (depth, from, start) = (unit == '{' ? 1 : 0, i, line.Where);
                }
            }

            if (_record.Append(text, from, depth > 0 ? text.Length - from : 0).Length > Limits.LineBytes)
            {
                throw start.Error("the record is longer than the limit of 16 MiB; is its end missing?");
            }
        }

        if (depth > 0 || !expected.Contains(' '))
        {
            throw start.Error("the JSON is cut short: a closing bracket is missing");
        }
    }

    private string After(char mark) =>
        mark switch
        {
            '[' => "{]",
            '{' => isArray ? ",]" : "{ ",
            ',' => "{",
            _ => "[ ",
        };
}
