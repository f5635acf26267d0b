using System.Text.Json;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tables;

/// <summary>JSON objects, as lines or in an array. A record without the field, or with null there, has no text.</summary>
internal sealed class JsonTable : Table
{
    // So many records may lack the field before its name is taken to be wrong.
    private const int Patience = 1000;

    private static readonly JsonDocumentOptions Options = new() { MaxDepth = Limits.TreeDepth };

    private readonly IEnumerator<Line> _records;
    private readonly Queue<Line> _held = [];
    private readonly string _field;
    private readonly string _added;

    public JsonTable(LineReader lines, string name, string field, string added, char start)
    {
        (_field, _added, IsArray) = (field, added, start == '[');
        _records = new JsonSplitter(lines, IsArray).Records().GetEnumerator();
        List<string> names = [];
        bool isFound = false;
        for (
            long size = 0;
            !isFound && _held.Count < Patience && size < Limits.LineBytes && _records.MoveNext();
            size += _records.Current.Text.Length
        )
        {
            _held.Enqueue(_records.Current);
            Parse(_records.Current, root =>
            {
                isFound = Find(root, field) is not null;
                ListFields(root, "", names);
                return null;
            });
        }

        if (!isFound && names.Count > 0)
        {
            throw new InputException(
                $"there is no field {Location.Quote(field)}; the fields are {List(names)}",
                name,
                _held.Peek().Where.Line
            );
        }
    }

    public override char Delimiter => Json;

    public override string Shape => IsArray ? "[" : "{";

    public override bool IsArray { get; }

    public override bool TryRead(out TableRow row)
    {
        if (!_held.TryDequeue(out Line record))
        {
            row = default;
            if (!_records.MoveNext())
            {
                return false;
            }

            record = _records.Current;
        }

        string opening = "";
        (string? text, InputException? error) = Parse(record, root =>
        {
            opening = $"{(root.GetPropertyCount() > 0 ? "," : "")}\"{FreeName(_added, free => root.TryGetProperty(free, out _))}\":";
            return TextOf(Find(root, _field));
        });
        row = error is not null
            ? new TableRow { Where = record.Where, Error = error }
            : new TableRow
            {
                Text = text,
                Before = string.Concat(record.Text.AsSpan().TrimEnd()[..^1].TrimEnd(), opening),
                After = IsArray ? "}" : "}\n",
                Where = record.Where,
            };
        return true;
    }

    private static (string? Text, InputException? Error) Parse(Line record, Func<JsonElement, string?> read)
    {
        try
        {
            return record.Error is not null
                ? (null, record.Error)
                : (
                    JsonLine.Parse(
                        record,
                        root => root.ValueKind == JsonValueKind.Object ? read(root) : throw new InputException("expected a JSON object"),
                        Options
                    ),
                    null
                );
        }
        catch (InputException error)
        {
            return (null, error);
        }
    }

    // A name may hold dots itself, so the whole path is tried as a name before any part of it.
    private static JsonElement? Find(JsonElement parent, string path)
    {
        JsonElement? found = Child(parent, path);
        for (int dot = path.IndexOf('.'); found is null && dot >= 0; dot = path.IndexOf('.', dot + 1))
        {
            found = Child(parent, path[..dot]) is { } child ? Find(child, path[(dot + 1)..]) : null;
        }

        return found;
    }

    private static JsonElement? Child(JsonElement parent, string name)
    {
        if (parent.ValueKind != JsonValueKind.Object)
        {
            return parent.ValueKind == JsonValueKind.Array && Position(name) < parent.GetArrayLength()
                ? parent[Position(name)!.Value]
                : null;
        }

        return parent.TryGetProperty(name, out JsonElement exact)
            ? exact
            : parent
                .EnumerateObject()
                .Where((property, index) => IsSameName(property.Name, name) || index == Position(name))
                .Select(property => (JsonElement?)property.Value)
                .FirstOrDefault();
    }

    private static void ListFields(JsonElement parent, string prefix, List<string> names)
    {
        foreach (JsonProperty property in parent.EnumerateObject())
        {
            if (property.Value.ValueKind == JsonValueKind.Object && prefix.Length < 40)
            {
                ListFields(property.Value, $"{prefix}{property.Name}.", names);
            }
            else if (names.Count < 40 && !names.Contains(prefix + property.Name))
            {
                names.Add(prefix + property.Name);
            }
        }
    }

    private string TextOf(JsonElement? value) =>
        value?.ValueKind switch
        {
            null or JsonValueKind.Null => "",
            JsonValueKind.String => value.Value.GetString()!,
            JsonValueKind.Object or JsonValueKind.Array => throw new InputException(
                $"the field {Location.Quote(_field)} holds a list or an object, not text; reach into it with a dot"
            ),
            _ => value.Value.GetRawText(),
        };
}
