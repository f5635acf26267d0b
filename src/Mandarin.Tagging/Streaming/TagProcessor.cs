using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>What <see cref="TagProcessor"/> does with a line.</summary>
internal readonly record struct TaggingSteps(bool Segments, bool SplitsSentences, bool Tags);

/// <summary>For <c>tag</c> and <c>segment</c>.</summary>
internal sealed class TagProcessor(Model model, WriterOptions format, TaggingOptions options, TaggingSteps steps) : SentenceProcessor(model, format)
{
    // Numbers run on only if one processor sees every line, which the caller ensures where they are written.
    private long _extraSentences;

    public override void Process(in Item item, ReadOnlySpan<char> line)
    {
        if (steps.Segments)
        {
            Annotator.Segment(line, options);
            Sentence.Where = item.Where;
        }
        else
        {
            LoadWords(item, line);
        }

        Words rest = Sentence.Words;
        do
        {
            int length = steps.SplitsSentences ? SentenceEnds.FirstLength(rest) : rest.Count;
            Sentence.Reset(rest.Slice(0, length));
            Sentence.Number = item.Number + _extraSentences;
            if (steps.Tags)
            {
                Annotator.Tag(options);
            }

            Writer.Write(Sentence);
            rest = rest.Slice(length, rest.Count - length);
            _extraSentences += Math.Min(1, rest.Count);
        }
        while (rest.Count > 0);
    }
}
