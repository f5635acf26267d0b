using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>A character's place in its word. The first bit says that a word ends, and the second that one begins.</summary>
internal enum Place : byte
{
    Middle,
    End,
    Begin,
    Single,
}

/// <summary>What a segmenter's features draw on besides its own training words.</summary>
/// <param name="Lexicon">An outside dictionary.</param>
/// <param name="Guide">A pretrained segmenter.</param>
/// <param name="GuideUse">How it is used.</param>
/// <param name="Semantics">HowNet's classes.</param>
/// <param name="Version">The model's format version.</param>
internal sealed record SegmenterBasis(
    Lexicon? Lexicon,
    Segmenter? Guide = null,
    GuideUse GuideUse = GuideUse.None,
    SemanticClasses? Semantics = null,
    int Version = ModelFile.Version
);

/// <summary>A linear-chain CRF over characters.</summary>
internal sealed class Segmenter
{
    public const int Labels = 4;

    /// <summary>Opens what <see cref="SegmenterTrainer"/> wrote, which may leave its training words to <paramref name="taggersWords"/>.</summary>
    public Segmenter(SectionReader reader, SegmenterBasis basis, Lexicon? taggersWords)
    {
        KeptWhole = (AtomKinds)reader.ReadCount(0, (int)AtomKinds.All);
        Basis = basis with
        {
            Semantics = SemanticClasses.From(reader.ReadArray<byte>()),
            GuideUse = basis.Version > 1 ? (GuideUse)reader.ReadCount(0, basis.Guide is null ? 0 : (int)GuideUse.Scores) : GuideUse.None,
        };
        Seen = basis.Version == 1 || reader.Read<bool>() ? new Lexicon(reader) : taggersWords ?? throw ModelFormatException.Inconsistent();
        Weights = new ChainWeights(reader, Labels);
    }

    public AtomKinds KeptWhole { get; }

    public SegmenterBasis Basis { get; }

    public Lexicon Seen { get; }

    public ChainWeights Weights { get; }

    public static bool EndsWord(int label) => (label & (int)Place.End) != 0;

    public static bool BeginsWord(int label) => (label & (int)Place.Begin) != 0;

    /// <summary>Whether the model has met a string often enough to offer it as a word for searching.</summary>
    public bool Knows(ulong key) => Seen[key].Frequency > 1 || Basis.Lexicon?[key].Frequency > 2 || Basis.Guide?.Knows(key) == true;
}
