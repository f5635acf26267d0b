using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>A word, a tab and a tag a row, with a blank row after each sentence.</summary>
internal sealed class ColumnsWriter(Utf8Buffer output) : FormatWriter(output)
{
    public override void Write(Annotation sentence)
    {
        RequireTags(sentence);
        for (int i = 0; i < sentence.Words.Count; i++)
        {
            ReadOnlySpan<char> word = sentence.Words[i];
            Check(sentence, "word", word);
            Check(sentence, "tag", sentence.Tag(i));
            Output.Append(Cells.IsSpreadsheetQuoted(word) ? $"\"{word.ToString().Replace("\"", "\"\"")}\"" : word);
            Output.Append('\t');
            AppendTags(sentence, i);
            Output.Append('\n');
        }

        Output.Append(sentence.Words.Count > 0 ? "\n" : "");
    }

    private static void Check(Annotation sentence, string what, ReadOnlySpan<char> text)
    {
        if (text.ContainsAny('\t', '\r', '\n') || text.Trim().Length < text.Length || text[0] == '\uFEFF')
        {
            throw CannotHold(sentence, "columns", what, text);
        }
    }
}
