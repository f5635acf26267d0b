using System.Runtime.CompilerServices;
using System.Text;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>A sentence a line: <c>word_TAG</c> tokens, or bare words if there is no separator.</summary>
internal sealed class LineWriter(Utf8Buffer output, char? separator) : FormatWriter(output)
{
    private readonly (string Tag, byte[] Bytes)[] _endings = new (string, byte[])[Limits.Tags];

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

        // Only a sentence that came whole from another format can hold white space in a word.
        for (int i = 0; i < words.Count && sentence.Source is not null; i++)
        {
            if (HasSpace(words[i]))
            {
                throw CannotHold(sentence, separator is null ? "words" : "tagged", "space in", words[i], "--to columns, conllu or jsonl");
            }
        }

        for (int i = 0; i < words.Count; i++)
        {
            Output.Append(words[i]);
            if (separator is null)
            {
                Output.Append(' ');
            }
            else if (sentence.HasAlternatives)
            {
                foreach (Alternative alternative in sentence.Alternatives(i))
                {
                    CheckTag(sentence, alternative.Tag);
                }

                Output.Append(separator.Value);
                AppendTags(sentence, i);
                Output.Append(' ');
            }
            else
            {
                Output.Write(Ending(sentence, i));
            }
        }

        Output.Count -= Math.Min(words.Count, 1);
        Output.Append('\n');
    }

    // The separator, the tag and a space, checked and encoded once for each of a model's tags.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte[] Ending(Annotation sentence, int index)
    {
        ref (string Tag, byte[] Bytes) ending = ref _endings[sentence.TagNumber(index) & (Limits.Tags - 1)];
        if (!ReferenceEquals(ending.Tag, sentence.Tag(index)))
        {
            CheckTag(sentence, sentence.Tag(index));
            ending = (sentence.Tag(index), Encoding.UTF8.GetBytes($"{separator}{sentence.Tag(index)} "));
        }

        return ending.Bytes;
    }

    private void CheckTag(Annotation sentence, string tag)
    {
        if (tag.Contains(separator!.Value) || HasSpace(tag))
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
