using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers;

/// <summary>What to work out besides the best path. Each span is optional.</summary>
internal readonly ref struct DecodingRequest
{
    /// <summary>For each word a tag that it must take, or −1.</summary>
    public ReadOnlySpan<int> Pins { get; init; }

    /// <summary>Receives P(tag | sentence), a row a word.</summary>
    public Span<float> Posteriors { get; init; }

    /// <summary>Receives the best path through each tag as a ratio to the best path of all, a row a word.</summary>
    public Span<float> PathRatios { get; init; }
}

/// <summary>
/// One thread's scratch space for a tagger. A tagger only has to fill a lattice; the best path, N-best lists and
/// posteriors follow from it here.
/// </summary>
internal abstract class TagDecoder(int tagCount)
{
    /// <summary>A longer line is decoded in pieces, cut at sentence ends where it has any, which bounds a lattice's memory.</summary>
    public const int LongestPiece = 1000;

    private readonly NBestSearch _search = new();
    private byte[] _tags = [];

    public int TagCount => tagCount;

    /// <summary>Whether scores become log probabilities only when log Z is taken away.</summary>
    protected virtual bool IsUnnormalised => false;

    /// <summary>Fills a lattice for one word or more. It is valid until the next call.</summary>
    public abstract Lattice Fill(Words words);

    /// <summary>Returns the best tags, valid until the next call.</summary>
    public Span<byte> Tag(Words words, scoped DecodingRequest request = default)
    {
        Span<byte> tags = Buffers.Take(ref _tags, words.Count);
        for (int start = 0, length; start < words.Count; start += length)
        {
            Lattice lattice = FillPiece(words, start, request.Pins);
            length = lattice.Length;
            if (request.PathRatios.IsEmpty)
            {
                lattice.Viterbi(tags[start..]);
            }
            else
            {
                lattice.PathRatios(request.PathRatios[(start * tagCount)..], tagCount, tags[start..]);
            }

            if (!request.Posteriors.IsEmpty)
            {
                Posteriors(lattice, request.Posteriors.Slice(start * tagCount, length * tagCount));
            }
        }

        return tags;
    }

    /// <summary>Writes the best tags of several sentences, one after another.</summary>
    public void TagAll(ReadOnlySpan<Words> sentences, Span<byte> tags)
    {
        while (!sentences.IsEmpty)
        {
            (int count, int words) = CountFitting(sentences);
            if (count == 0)
            {
                (count, words) = (1, sentences[0].Count);
                Tag(sentences[0]).CopyTo(tags);
            }
            else
            {
                TagGroup(sentences[..count], tags);
            }

            tags = tags[words..];
            sentences = sentences[count..];
        }
    }

    public void NBest(Words words, int limit, CandidateList candidates, ReadOnlySpan<int> pins = default)
    {
        if (words.Count is > 0 and <= LongestPiece)
        {
            Search(FillPiece(words, 0, pins), limit, candidates);
            return;
        }

        List<CandidateList> pieces = [];
        for (int start = 0; start < words.Count; start += candidates.Length)
        {
            Search(FillPiece(words, start, pins), limit, candidates);
            pieces.Add(candidates.Copy());
        }

        candidates.Join(pieces, limit);
    }

    /// <summary>log P(best tags | words), for at most <see cref="LongestPiece"/> words.</summary>
    public double LogConfidence(Words words)
    {
        Lattice lattice = Fill(words);
        return lattice.Viterbi(Buffers.Take(ref _tags, words.Count)) - lattice.LogPartition();
    }

    /// <summary><see cref="TagAll"/> for sentences that together are no longer than a piece: a chance to work on all at once.</summary>
    protected virtual void TagGroup(ReadOnlySpan<Words> sentences, Span<byte> tags)
    {
        foreach (Words sentence in sentences)
        {
            Tag(sentence).CopyTo(tags);
            tags = tags[sentence.Count..];
        }
    }

    /// <summary>Steers the lattice that was just filled through the given tags; −1 leaves a word free.</summary>
    protected virtual void Pin(Lattice lattice, ReadOnlySpan<int> pins)
    {
        for (int i = 0; i < pins.Length; i++)
        {
            if (pins[i] >= 0)
            {
                lattice.Pin(i, pins[i]);
            }
        }
    }

    protected virtual void Posteriors(Lattice lattice, Span<float> posteriors) => lattice.Posteriors(posteriors, tagCount);

    // How many of the first sentences together are no longer than a piece. Each counts for one more word, as it may be empty.
    private static (int Sentences, int Words) CountFitting(ReadOnlySpan<Words> sentences)
    {
        (int count, int words) = (0, 0);
        while (count < sentences.Length && words + count + sentences[count].Count <= LongestPiece)
        {
            words += sentences[count++].Count;
        }

        return (count, words);
    }

    private void Search(Lattice lattice, int limit, CandidateList candidates)
    {
        _search.Search(lattice, limit, candidates);
        candidates.ShiftScores(IsUnnormalised ? -Math.Max(lattice.LogPartition(), candidates.Scores[0]) : 0);
    }

    private Lattice FillPiece(Words words, int start, ReadOnlySpan<int> pins)
    {
        int length = words.Count - start;
        if (length > LongestPiece)
        {
            length = LongestPiece;
            while (length > LongestPiece / 2 && !SentenceEnds.IsStop(words[start + length - 1]))
            {
                length--;
            }
        }

        Lattice lattice = Fill(words.Slice(start, length));
        if (!pins.IsEmpty && pins.Slice(start, length).ContainsAnyExcept(-1))
        {
            Pin(lattice, pins.Slice(start, length));
        }

        return lattice;
    }
}
