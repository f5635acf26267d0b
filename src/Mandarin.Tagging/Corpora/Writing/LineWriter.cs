using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>A sentence a line: <c>word_TAG</c> tokens, or bare words if there is no separator.</summary>
internal sealed class LineWriter(Utf8Buffer output, char? separator) : FormatWriter(output)
{
    public override void Write(Annotation sentence)
    {
        Words words = sentence.Words;
        if (separator is char mark && words.Count > 0)
        {
            RequireTags(sentence);
            if (mark == '/' && TaggedReader.IsParagraphId($"{words[0]}/{sentence.Tag(0)}"))
            {
                throw CannotHold(sentence, "tagged", "opening word", words[0], "another --separator");
            }
        }

        for (int i = 0; i < words.Count; i++)
        {
            if (HasSpace(words[i]))
            {
                throw CannotHold(sentence, separator is null ? "words" : "tagged", "space in", words[i], "--to columns, conllu or jsonl");
            }

            Output.Append(words[i]);
            if (separator is char between)
            {
                CheckTag(sentence, sentence.Tag(i), between);
                Output.Append(between);
                AppendTags(sentence, i);
            }

            Output.Append(' ');
        }

        Output.Count -= Math.Min(words.Count, 1);
        Output.Append('\n');
    }

    private static void CheckTag(Annotation sentence, string tag, char separator)
    {
        if (tag.Contains(separator) || HasSpace(tag))
        {
            throw CannotHold(sentence, "tagged", "tag", tag, "another --separator, or --to columns");
        }
    }

    private static bool HasSpace(ReadOnlySpan<char> text)
    {
        foreach (char unit in text)
        {
            if (unit <= '\u3000' && char.IsWhiteSpace(unit))
            {
                return true;
            }
        }

        return false;
    }
}
