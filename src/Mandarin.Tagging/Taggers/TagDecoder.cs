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

    protected virtual void Posteriors(Lattice lattice, Span<float> posteriors) => lattice.Posteriors(posteriors, tagCount);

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
        for (int i = 0; i < length && !pins.IsEmpty; i++)
        {
            if (pins[start + i] >= 0)
            {
                lattice.Pin(i, pins[start + i]);
            }
        }

        return lattice;
    }
}
