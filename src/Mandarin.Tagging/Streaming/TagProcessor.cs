using System.Runtime.InteropServices;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>What <see cref="TagProcessor"/> does with a line.</summary>
internal readonly record struct TaggingSteps(
    bool Segments,
    bool SplitsSentences,
    bool Tags,
    bool AddsParts = false,
    WordFilter? Filter = null
);

/// <summary>For <c>tag</c>, <c>segment</c> and <c>count</c>. It decodes a group of lines at a time, so that their waits for memory overlap.</summary>
internal sealed class TagProcessor(Model model, Func<Utf8Buffer, FormatWriter> createWriter, TaggingOptions options, TaggingSteps steps)
    : SentenceProcessor(model, createWriter)
{
    private const int GroupCharacters = 2048;

    private readonly bool _tagsGroups = steps.Tags && Annotator.WantsBestPathOnly(model, options);
    private readonly List<WordBuffer> _lines = [];
    private readonly List<Words> _sentences = [];

    // For each line of the group and one more, where its sentences and its tags start.
    private readonly List<(int Sentence, int Tag)> _starts = [];
    private byte[] _tags = [];
    private int[] _kept = [];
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
        (Sentence.Record, Sentence.Row) = (item.Number, item.Frame.Row);
        (int first, int tag) = _starts[_nextLine++];
        for (int sentence = first; sentence < _starts[_nextLine].Sentence; sentence++)
        {
            _extraSentences += sentence > first ? 1 : 0;
            Sentence.Reset(_sentences[sentence]);
            Sentence.Number = item.Number + _extraSentences;
            Sentence.Part = _starts[_nextLine].Sentence > first + 1 ? sentence - first + 1 : 0;
            if (item.Sentence?.Tags is not null)
            {
                Sentence.Load(item.Sentence);
            }
            else if (_tagsGroups)
            {
                Annotator.SetTags(_tags.AsSpan(tag), options);
            }
            else if (steps.Tags)
            {
                Annotator.Tag(options);
            }

            tag += Sentence.Words.Count;
            if (steps.AddsParts)
            {
                Sentence.Reset(Annotator.WithParts(Sentence.Words, options));
            }

            steps.Filter?.Apply(Sentence, ref _kept);
            Writer.Write(Sentence);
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
