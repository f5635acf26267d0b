using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>CoNLL-U. A sentence that was read from CoNLL-U comes back with only its tags changed. Universal tags that replace
/// others go in UPOS, and those others in XPOS.</summary>
internal sealed class ConlluWriter(Utf8Buffer output, TagColumn column) : FormatWriter(output)
{
    public override void Write(Annotation sentence)
    {
        if (sentence.Source is { Format: CorpusFormat.Conllu, SourceLines: { } lines })
        {
            WriteOver(lines, sentence, retag: sentence.HasTags && (sentence.Source.Tags is null || sentence.IsRetagged));
        }
        else if (sentence.Words.Count > 0)
        {
            WriteAfresh(sentence);
        }
    }

    private static ReadOnlySpan<char> Cell(Annotation sentence, string what, ReadOnlySpan<char> text) =>
        text.IsEmpty || text.ContainsAny('\t', '\r', '\n') ? throw CannotHold(sentence, "conllu", what, text) : text;

    private void WriteOver(IReadOnlyList<string> lines, Annotation sentence, bool retag)
    {
        int word = 0;
        foreach (string line in lines)
        {
            int kept = 0;
            if (retag && ConlluReader.IsWordRow(line))
            {
                for (int i = 0; i < ConlluReader.IndexOf(sentence.IsRetagged ? TagColumn.Upos : column); i++)
                {
                    kept = line.IndexOf('\t', kept) + 1;
                }

                Output.Append(line.AsSpan(0, kept));
                WriteTag(sentence, word++);
                kept = line.IndexOf('\t', sentence.IsRetagged ? line.IndexOf('\t', kept) + 1 : kept);
            }

            Output.Append(line.AsSpan(kept));
            Output.Append('\n');
        }

        Output.Append('\n');
    }

    private void WriteAfresh(Annotation sentence)
    {
        Words words = sentence.Words;
        Output.Append($"# sent_id = {sentence.Record}{(sentence.Part > 0 ? $"-{sentence.Part}" : "")}\n");
        if (sentence.IsRaw)
        {
            Output.Append("# text = ");
            Output.Append(words.Text);
            Output.Append('\n');
        }

        for (int i = 0; i < words.Count; i++)
        {
            Output.AppendNumber(i + 1);
            Output.Append('\t');
            Output.Append(Cell(sentence, "word", words[i]));
            Output.Append(column == TagColumn.Upos || sentence.IsRetagged ? "\t_\t" : "\t_\t_\t");
            WriteTag(sentence, i);
            Output.Append(column == TagColumn.Upos && !sentence.IsRetagged ? "\t_\t_\t" : "\t_\t");
            Output.Append(
                sentence.Source?.Heads is { } heads
                    ? $"{heads[i]}\t{Cell(sentence, "relation", sentence.Source.Relations?[i] ?? "_")}"
                    : "_\t_"
            );
            bool isJoined = sentence.IsRaw && sentence.Line.Text[words.Bounds(i).End..] is [char next, ..] && !char.IsWhiteSpace(next);
            Output.Append(isJoined ? "\t_\tSpaceAfter=No\n" : "\t_\t_\n");
        }

        Output.Append('\n');
    }

    private void WriteTag(Annotation sentence, int index)
    {
        if (!sentence.HasTags)
        {
            Output.Append('_');
        }
        else if (sentence.Tag(index) is string tag && (tag == "_" || tag.AsSpan().ContainsAny('\t', '\r', '\n')))
        {
            throw CannotHold(sentence, "conllu", "tag", tag);
        }
        else
        {
            AppendTags(sentence, index);
            Output.Append(sentence.IsRetagged ? $"\t{Cell(sentence, "tag", sentence.OriginalTag(index))}" : "");
        }
    }
}
