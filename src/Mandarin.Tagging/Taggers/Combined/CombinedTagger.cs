using System.Numerics.Tensors;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Combined;

/// <summary>Zhao and van Noord (2010): the members' posteriors are averaged, and each word is then decided by itself.</summary>
internal sealed class CombinedTagger(IReadOnlyList<TagModel> members, MemberWeights weights, int tagCount) : TagModel
{
    public IReadOnlyList<TagModel> Members => members;

    public override TagDecoder CreateDecoder() => new Decoder([.. members.Select(member => member.CreateDecoder())], weights, tagCount);

    private sealed class Decoder(TagDecoder[] members, MemberWeights weights, int tagCount) : TagDecoder(tagCount)
    {
        private readonly ChainLattice _lattice = new(new Transitions(tagCount));
        private float[] _posteriors = [];
        private ulong[] _keys = [];
        private float[] _sums = [];

        public override Lattice Fill(Words words)
        {
            Span<float> posteriors = Buffers.Take(ref _posteriors, words.Count * TagCount);
            Span<float> sums = Buffers.TakeCleared(ref _sums, posteriors.Length);
            WordForm.KeysOf(words, Buffers.Take(ref _keys, words.Count));
            for (int member = 0; member < members.Length; member++)
            {
                members[member].Tag(words, new DecodingRequest { Posteriors = posteriors });
                for (int i = 0; i < words.Count; i++)
                {
                    Span<float> sum = sums.Slice(i * TagCount, TagCount);
                    TensorPrimitives.MultiplyAdd(posteriors.Slice(i * TagCount, TagCount), weights.For(_keys[i])[member], sum, sum);
                }
            }

            _lattice.Reset(words.Count);
            for (int i = 0; i < words.Count; i++)
            {
                Span<float> row = _lattice.Row(i);
                for (int tag = 0; tag < row.Length; tag++)
                {
                    row[tag] = tag < TagCount ? MathF.Log(Math.Min(1, sums[(i * TagCount) + tag])) : float.NegativeInfinity;
                }
            }

            return _lattice;
        }
    }
}
