using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>A linear-chain CRF over words.</summary>
internal sealed class CrfTagger(SectionReader reader, int tagCount, Lexicon? dictionary) : TagModel
{
    private readonly CrfFeatures _features = new(new Lexicon(reader), dictionary, reader.ReadArray<byte>().Span.ToArray());
    private readonly ChainWeights _weights = new(reader, tagCount);

    public override TagDecoder CreateDecoder() => new Decoder(_features, _weights, dictionary);

    private sealed class Decoder(CrfFeatures features, ChainWeights weights, Lexicon? dictionary) : TagDecoder(weights.Transitions.Labels)
    {
        private readonly ChainLattice _lattice = new(weights.Transitions);
        private readonly WordCache _cache = new(features, weights.Table, weights.Transitions.Labels);
        private readonly ContextFeatures _context = new(dictionary);
        private int[] _slots = [];
        private int[] _doubtful = [];
        private ulong[] _keys = [];
        private uint[] _rows = [];

        protected override bool IsUnnormalised => true;

        public override Lattice Fill(Words words)
        {
            Span<int> slots = Buffers.Take(ref _slots, words.Count + 2);
            slots[0] = slots[^1] = WordCache.BoundarySlot;
            _cache.Find(words, slots[1..], _context.Reset(words.Count));
            _lattice.Reset(words.Count);
            ReadOnlySpan<int> doubtful = AddWords(slots);
            Span<ulong> keys = Buffers.Take(ref _keys, doubtful.Length * ContextFeatures.MostKeys);
            weights.Add(keys, _context.Extract(words, doubtful, keys), doubtful, _lattice, ref _rows);
            return _lattice;
        }

        // Returns the positions that are still in doubt.
        private Span<int> AddWords(ReadOnlySpan<int> slots)
        {
            Span<int> doubtful = Buffers.Take(ref _doubtful, slots.Length);
            WordCache.Rows sums = _cache.Sums;
            int count = 0;
            for (int i = 0; i < slots.Length - 2; i++)
            {
                Span<float> scores = _lattice.Row(i);
                Kernels.SumOfThree(sums[slots[i], Role.Previous], sums[slots[i + 1], Role.Own], sums[slots[i + 2], Role.Next], WordCache.Quantum, scores);
                doubtful[count] = i;
                count += ChainWeights.IsInDoubt(scores, weights.SettledLead) ? 1 : 0;
            }

            return doubtful[..count];
        }
    }
}
