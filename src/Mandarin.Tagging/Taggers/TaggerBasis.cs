using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers;

/// <summary>What a tagger draws on besides its own tables.</summary>
/// <param name="Lexicon">An outside dictionary.</param>
/// <param name="Guide">A pretrained tagger.</param>
/// <param name="Version">The model's format version.</param>
internal sealed record TaggerBasis(Lexicon? Lexicon = null, TagModel? Guide = null, int Version = ModelFile.Version)
{
    /// <summary>In training, where the model has all of the guide's tags: the model's number for each.</summary>
    public byte[]? GuideTags { get; init; }

    /// <summary>In training: the number of the tag for web and e-mail addresses, or −1 to go by the corpus.</summary>
    public int AddressTag { get; init; } = -1;

    /// <summary>In training: the most bytes for a CRF's weights.</summary>
    public long? MostBytes { get; init; }
}
