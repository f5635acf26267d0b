using System.Text;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Tables;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>Finds out whether input given as text is really a corpus, a table or JSON, for files and pipes alike.</summary>
internal static class ContentDetector
{
    /// <summary>The corpus format to read it in, or null for plain lines. What cannot be read without another option is an error that names it.</summary>
    public static CorpusFormat? FormatOf(LineReader lines, string name, Content content, CorpusOptions options, out bool hasMarkup)
    {
        hasMarkup = false;
        if (content == Content.Lines || options.Format is not (CorpusFormat.Auto or CorpusFormat.Words))
        {
            return content == Content.Lines ? null : options.Format;
        }

        bool isDeclared = options.Format == CorpusFormat.Words;
        char? json = isDeclared ? null : Table.JsonStart(lines);
        List<Line> sample = json == '[' && lines.Begin().Contains('{') ? throw IsJson(name) : Look(lines, content);
        hasMarkup = TreebankMarkup.IsPresent(sample);
        CorpusFormat format = isDeclared
            ? CorpusFormat.Words
            : FormatDetector.DetectUntagged(sample, acceptsPlainTagged: content is Content.TaggedOrWords or Content.Retagged);
        if (format != CorpusFormat.Words)
        {
            return content != Content.Raw
                ? format
                : throw new InputException(
                    $"this is a corpus in the {OptionNames.Of(format)} format, not raw text; leave out --raw to tag its words, pick a --column, or read it as lines with --from words",
                    name
                );
        }

        if (!isDeclared && !hasMarkup)
        {
            CheckForTable(json == '{' && sample is [{ Text: not "{" }, ..] or [_, _, ..] ? throw IsJson(name) : sample, name, options);
        }

        return hasMarkup && content != Content.Raw ? CorpusFormat.Words : null;
    }

    private static InputException IsJson(string name) =>
        new("this is JSON; name the field that holds the text with --column, or read it as lines with --from words", name);

    // Waiting for more of a pipe would hold back answers that its writer may need first, so only a plain opening of another format does.
    private static List<Line> Look(LineReader lines, Content content)
    {
        List<Line> arrived = lines.Peek(waits: lines.IsSeekable || content is Content.TaggedOrWords or Content.Retagged);
        return
            arrived is [Line first, ..]
            && first.Text.AsSpan().TrimEnd() is "<DOC>" or "(" or "( (" or "sentence,word,tag,start,end,probability"
            ? lines.Peek()
            : arrived;
    }

    private static void CheckForTable(List<Line> lines, string name, CorpusOptions options)
    {
        bool isNamedSo = name.ToUpperInvariant().Replace(".GZ", "") is [.., '.', 'C' or 'T', 'S', 'V'];
        if (lines.Count < 2 || (!isNamedSo && 2 * lines.Count(line => line.Text.AsSpan().ContainsAny(",;\t")) <= lines.Count))
        {
            return;
        }

        TableSample sample = TableSample.Of(lines, name)[0];
        bool isRegular = sample.Regularity >= 0.7;
        bool hasLatinHeader =
            sample.HasHeader
            && sample.Rows[sample.Top].Cells.All(cell => Ascii.IsValid(cell) && !cell.Contains(' '))
            && !lines.All(line => Ascii.IsValid(line.Text));
        // A few lines of chat may well have a comma each, so they are refused only under a usual heading.
        bool hasHeader = sample.HasHeader && (sample.HasKnownHeading || (sample.Rows.Count > 8 && (hasLatinHeader || sample.HasNumbers)));
        if (isRegular && (isNamedSo || hasHeader))
        {
            string columns = string.Join(", ", sample.Rows[sample.Top].Cells.Take(12).Select(cell => Location.Quote(cell)));
            throw new InputException(
                $"this is a table; name the column that holds the text with --column ({columns}), or read it as lines with --from words",
                name
            );
        }

        if (isNamedSo || (sample.Regularity >= 0.9 && (sample.HasNumbers || hasLatinHeader || sample.Rows.Count > 3)))
        {
            options.OnWarning?.Invoke(
                $"{name}: this looks like a table but is read as lines; name the column that holds the text with --column"
            );
        }
    }
}
