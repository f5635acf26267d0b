using System.Numerics.Tensors;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Combined;

/// <summary>Zhao and van Noord (2010): the members' posteriors are averaged, and each word is then decided by itself.</summary>
internal sealed class CombinedTagger(IReadOnlyList<TagModel> members, int tagCount) : TagModel
{
    public override TagDecoder CreateDecoder() => new Decoder([.. members.Select(member => member.CreateDecoder())], tagCount);

    private sealed class Decoder(TagDecoder[] members, int tagCount) : TagDecoder(tagCount)
    {
        private readonly ChainLattice _lattice = new(new Transitions(tagCount));
        private float[] _posteriors = [];
        private float[] _sums = [];

        public override Lattice Fill(Words words)
        {
            Span<float> posteriors = Buffers.Take(ref _posteriors, words.Count * TagCount);
            Span<float> sums = Buffers.TakeCleared(ref _sums, posteriors.Length);
            foreach (TagDecoder member in members)
            {
                member.Tag(words, new DecodingRequest { Posteriors = posteriors });
                TensorPrimitives.Add(sums, posteriors, sums);
            }

            _lattice.Reset(words.Count);
            for (int i = 0; i < words.Count; i++)
            {
                Span<float> row = _lattice.Row(i);
                for (int tag = 0; tag < row.Length; tag++)
                {
                    row[tag] = tag < TagCount ? MathF.Log(Math.Min(1, sums[(i * TagCount) + tag] / members.Length)) : float.NegativeInfinity;
                }
            }

            return _lattice;
        }
    }
}
