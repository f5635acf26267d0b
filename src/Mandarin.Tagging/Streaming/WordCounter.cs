using System.Runtime.InteropServices;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Writing;

namespace Mandarin.Tagging.Streaming;

/// <summary>Counts the sentences that it is given to write. One instance serves one thread.</summary>
internal sealed class WordCounter(Utf8Buffer output, bool byTag) : FormatWriter(output)
{
    private readonly Dictionary<string, Tally> _words = [];

    public IEnumerable<WordCount> Counts =>
        _words.SelectMany(word => word.Value.All.Select(tally => new WordCount(word.Key, tally.Tag, tally.Count, tally.Lines)));

    public override void Write(Annotation sentence)
    {
        var words = _words.GetAlternateLookup<ReadOnlySpan<char>>();
        for (int i = 0; i < sentence.Words.Count; i++)
        {
            ref Tally? first = ref CollectionsMarshal.GetValueRefOrAddDefault(words, byTag ? "" : sentence.Words[i], out _);
            Tally? tally = first;
            while (tally is not null && tally.Tag != sentence.Tag(i))
            {
                tally = tally.Next;
            }

            tally ??= first = new Tally(sentence.Tag(i), first);
            tally.Count++;
            tally.Lines += tally.LastRecord == sentence.Record ? 0 : 1;
            tally.LastRecord = sentence.Record;
        }
    }

    /// <summary>A word with one tag, and a link to the same word with another.</summary>
    private sealed class Tally(string tag, Tally? next)
    {
        public string Tag => tag;

        public Tally? Next => next;

        public long Count { get; set; }

        public long Lines { get; set; }

        public long LastRecord { get; set; }

        public IEnumerable<Tally> All => next is null ? [this] : next.All.Prepend(this);
    }
}
