using System.Text;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>A sentence a line: <c>word_TAG</c> tokens, or bare words if there is no separator.</summary>
internal sealed class LineWriter(Utf8Buffer output, char? separator) : FormatWriter(output)
{
    private static readonly TokenEncoder.Ending[] Space = [new([(byte)' '])];

    private string[] _tagNames = [];
    private TokenEncoder.Ending[] _endings = [];
    private int[] _zeros = [];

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

        if (separator is null)
        {
            Output.AppendWords(words, Buffers.TakeCleared(ref _zeros, words.Count), Space);
        }
        else if (sentence.HasAlternatives)
        {
            AppendWithAlternatives(sentence, separator.Value);
        }
        else if (words.Count > 0)
        {
            Output.AppendWords(words, sentence.TagNumbers, Endings(sentence));
        }

        Output.Count -= Math.Min(words.Count, 1);
        Output.Append('\n');
    }

    private void AppendWithAlternatives(Annotation sentence, char mark)
    {
        for (int i = 0; i < sentence.Words.Count; i++)
        {
            foreach (TagProbability alternative in sentence.Alternatives(i))
            {
                CheckTag(sentence, alternative.Tag);
            }

            Output.Append(sentence.Words[i]);
            Output.Append(mark);
            AppendTags(sentence, i);
            Output.Append(' ');
        }
    }

    // The separator, the tag and a space, checked and encoded once for each of a model's tags.
    private TokenEncoder.Ending[] Endings(Annotation sentence)
    {
        if (_tagNames != sentence.TagNames)
        {
            (_tagNames, _endings) = (sentence.TagNames, new TokenEncoder.Ending[sentence.TagNames.Length]);
        }

        foreach (int tag in sentence.TagNumbers)
        {
            if (_endings[tag].Bytes is null)
            {
                CheckTag(sentence, _tagNames[tag]);
                _endings[tag] = new TokenEncoder.Ending(Encoding.UTF8.GetBytes($"{separator}{_tagNames[tag]} "));
            }
        }

        return _endings;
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
