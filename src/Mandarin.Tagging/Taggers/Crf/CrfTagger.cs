using System.Runtime.CompilerServices;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>A linear-chain CRF over words.</summary>
internal sealed class CrfTagger : TagModel
{
    private readonly CrfSetup _setup;
    private readonly ChainWeights _weights;
    private readonly StrongBox<WordCache?> _cache = new();

    public CrfTagger(SectionReader reader, int tagCount, TaggerBasis basis)
    {
        Seen = new Lexicon(reader);
        _setup = CrfSetup.Read(reader, basis, tagCount);
        _weights = new ChainWeights(reader, tagCount);
    }

    /// <summary>The training words.</summary>
    public Lexicon Seen { get; }

    public Transitions Transitions => _weights.Transitions;

    public override CrfDecoder CreateDecoder() => new(_weights, new WordScorer(new CrfFeatures(Seen, _setup), _weights, _cache), _setup);
}
