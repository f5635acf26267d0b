using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers;

/// <summary>The baseline: each word's commonest tag, and for an unknown word the commonest of all.</summary>
internal sealed class MostFrequentTagger(SectionReader reader, int tagCount) : TagModel
{
    private readonly TagDictionary _dictionary = new(reader);

    public override TagDecoder CreateDecoder() => new Decoder(_dictionary, tagCount);

    private sealed class Decoder(TagDictionary dictionary, int tagCount) : TagDecoder(tagCount)
    {
        private readonly ChainLattice _lattice = new(new Transitions(tagCount));

        public override Lattice Fill(Words words)
        {
            _lattice.Reset(words.Count);
            for (int i = 0; i < words.Count; i++)
            {
                _lattice.Row(i).Fill(float.NegativeInfinity);
                foreach (TagDictionary.Reading reading in dictionary[WordForm.Key(words[i])])
                {
                    _lattice.Row(i)[reading.Tag] = reading.LogProbability;
                }
            }

            return _lattice;
        }
    }
}
