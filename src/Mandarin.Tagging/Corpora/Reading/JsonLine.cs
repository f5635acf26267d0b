using System.Text.Json;
using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>Picks fields out of JSON, turning every fault into an error that names the place.</summary>
internal static class JsonLine
{
    public static T Parse<T>(Line line, Func<JsonElement, T> read, JsonDocumentOptions options = default)
    {
        try
        {
            using var document = JsonDocument.Parse(line.Text, options);
            return read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw line.Where.Error($"not valid JSON (at byte {error.BytePositionInLine + 1})");
        }
        catch (InputException error) when (error.FileName is null)
        {
            throw line.Where.Error(error.Cause);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw line.Where.Error("a JSON string is blank or not valid Unicode");
        }
    }

    public static bool Has(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out _);

    public static JsonElement[] Array(JsonElement parent, string name) => [.. Field(parent, name, JsonValueKind.Array).EnumerateArray()];

    public static string Text(JsonElement parent, string name) => AsText(Field(parent, name, JsonValueKind.String), name);

    public static string[] Texts(JsonElement parent, string name) => [.. Array(parent, name).Select(item => AsText(item, name))];

    public static double Number(JsonElement parent, string name) =>
        Field(parent, name, JsonValueKind.Number).TryGetDouble(out double value) && float.IsFinite((float)value)
            ? value
            : throw new InputException($"\"{name}\" is out of range");

    private static string AsText(JsonElement item, string name) =>
        item.ValueKind == JsonValueKind.String && item.GetString() is { Length: > 0 } text
            ? text
            : throw new InputException($"\"{name}\" must hold non-empty strings");

    private static JsonElement Field(JsonElement parent, string name, JsonValueKind kind) =>
        Has(parent, name) && parent.GetProperty(name) is var field && field.ValueKind == kind
            ? field
            : throw new InputException($"expected an object with the {kind.ToString().ToLowerInvariant()} \"{name}\"");
}
