using System.Text.Json;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Writing;

namespace Mandarin.Tagging.Tables;

/// <summary>Writes lines of UTF-8 text as one cell.</summary>
internal static class AddedCell
{
    /// <summary>Appends a JSON string, or a CSV cell that a spreadsheet will not run as a formula. Line ends become spaces.</summary>
    public static void AppendCell(this Utf8Buffer output, Span<byte> lines, char delimiter)
    {
        lines.Replace((byte)'\n', (byte)' ');
        ReadOnlySpan<byte> text = lines.Trim((byte)' ');
        if (delimiter == Table.Json)
        {
            output.Append('"');
            output.Write(JsonEncodedText.Encode(text, JsonlWriter.JsonOptions.Encoder).EncodedUtf8Bytes);
            output.Append('"');
            return;
        }

        ReadOnlySpan<byte> quote = text.ContainsAny((byte)delimiter, (byte)'"') ? "\""u8 : [];
        output.Write(quote);
        output.Write(text.TrimStart((byte)'\'') is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@', ..] ? "'"u8 : []);
        for (int end; (end = text.IndexOf((byte)'"') + 1) > 0; text = text[end..])
        {
            output.Write(text[..end]);
            output.Append('"');
        }

        output.Write(text);
        output.Write(quote);
    }
}
