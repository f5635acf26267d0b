using System.Runtime.InteropServices;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>What <see cref="TagProcessor"/> does with a line.</summary>
internal readonly record struct TaggingSteps(bool Segments, bool SplitsSentences, bool Tags);

/// <summary>For <c>tag</c> and <c>segment</c>. It decodes a group of lines at a time, so that their waits for memory overlap.</summary>
internal sealed class TagProcessor(Model model, WriterOptions format, TaggingOptions options, TaggingSteps steps)
    : SentenceProcessor(model, format)
{
    private const int GroupCharacters = 2048;

    private readonly bool _tagsGroups = steps.Tags && Annotator.WantsBestPathOnly(model, options);
    private readonly List<WordBuffer> _lines = [];
    private readonly List<Words> _sentences = [];

    // For each line of the group and one more, where its sentences and its tags start.
    private readonly List<(int Sentence, int Tag)> _starts = [];
    private byte[] _tags = [];
    private int _nextLine;

    // Numbers run on only if one processor sees every line, which the caller ensures where they are written.
    private long _extraSentences;

    public override int Prepare(ReadOnlySpan<Item> items, ReadOnlySpan<char> text)
    {
        // A long line always starts a group, so only the first buffer ever grows large.
        int count = 0;
        for (int size = 0; count < items.Length && ((size += items[count].Size) <= GroupCharacters || count == 0); count++)
        {
            Load(count, items[count].Sentence, text[items[count].Text]);
        }

        ReadOnlySpan<WordBuffer> lines = CollectionsMarshal.AsSpan(_lines)[..count];
        if (steps.Segments)
        {
            Annotator.Segment(lines, options);
        }

        ListSentences(lines);
        if (_tagsGroups)
        {
            Annotator.TagAll(CollectionsMarshal.AsSpan(_sentences), Buffers.Take(ref _tags, _starts[^1].Tag));
        }

        _nextLine = 0;
        return count;
    }

    public override void Process(in Item item, ReadOnlySpan<char> line)
    {
        (Sentence.Line, Sentence.Source, Sentence.IsRaw, Sentence.Where) = (_lines[_nextLine], item.Sentence, steps.Segments, item.Where);
        (int first, int tag) = _starts[_nextLine++];
        for (int sentence = first; sentence < _starts[_nextLine].Sentence; sentence++)
        {
            _extraSentences += sentence > first ? 1 : 0;
            Sentence.Reset(_sentences[sentence]);
            Sentence.Number = item.Number + _extraSentences;
            if (_tagsGroups)
            {
                Annotator.SetTags(_tags.AsSpan(tag));
            }
            else if (steps.Tags)
            {
                Annotator.Tag(options);
            }

            Writer.Write(Sentence);
            tag += Sentence.Words.Count;
        }
    }

    private void Load(int index, Sentence? parsed, ReadOnlySpan<char> line)
    {
        if (index == _lines.Count)
        {
            _lines.Add(new WordBuffer());
        }

        if (parsed is not null)
        {
            _lines[index].Load(parsed.Words);
        }
        else if (steps.Segments)
        {
            _lines[index].Reset(line);
        }
        else
        {
            _lines[index].Split(line);
        }
    }

    private void ListSentences(ReadOnlySpan<WordBuffer> lines)
    {
        _sentences.Clear();
        _starts.Clear();
        _starts.Add((0, 0));
        foreach (WordBuffer line in lines)
        {
            if (steps.SplitsSentences && line.Count > 0)
            {
                SentenceEnds.Split(line.Words, _sentences);
            }
            else
            {
                _sentences.Add(line.Words);
            }

            _starts.Add((_sentences.Count, _starts[^1].Tag + line.Count));
        }
    }
}
