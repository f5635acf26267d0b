using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Parsing;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Reranking;

/// <summary>A trained reranker: it picks the candidate with the greatest α₀ · base score + Σ αₖ · hₖ.</summary>
internal sealed class Reranker(SectionReader reader)
{
    public RerankFeatures Families { get; } = (RerankFeatures)reader.ReadCount(1, 7);

    /// <summary>The length of the lists that it learnt from.</summary>
    public int Candidates { get; } = reader.ReadCount(1, Limits.Candidates);

    public bool IsOnByDefault { get; } = reader.Read<int>() != 0;

    private double BaseWeight { get; } = reader.Read<double>();

    // The values are the bits of floats.
    private KeyTable<WideCell> Weights { get; } = new(reader);

    private Morphology Morphology { get; } = new(new SectionReader(reader.ReadArray<byte>()));

    public static void Write(
        SectionWriter writer,
        RerankerOptions options,
        double baseWeight,
        IEnumerable<(ulong Key, float Weight)> weights,
        Block<byte> morphology
    )
    {
        writer.Write((int)options.Features);
        writer.Write(options.Candidates);
        writer.Write(options.ByDefault ? 1 : 0);
        writer.Write(baseWeight);
        KeyTable<WideCell>.Write(
            writer,
            [
                .. weights
                    .Where(feature => feature.Weight != 0)
                    .Select(feature => (feature.Key, BitConverter.SingleToUInt32Bits(feature.Weight))),
            ]
        );
        writer.WriteArray(morphology.Span);
    }

    /// <summary>The scratch space that <see cref="Choose"/> needs, for one thread.</summary>
    public CandidateFeatures CreateScratch() => new(Weights);

    /// <summary>Returns the winner's rank; of equals, the first.</summary>
    public int Choose(Words words, CandidateList candidates, DependencyTree? tree, CandidateFeatures features)
    {
        FeatureFamilies.Extract(Families, new RerankInput(words, candidates, Morphology, tree), features);
        Span<double> scores = candidates.Count <= 256 ? stackalloc double[candidates.Count] : new double[candidates.Count];
        for (int feature = 0; feature < features.Keys.Length; feature++)
        {
            float weight = BitConverter.UInt32BitsToSingle(Weights[features.Keys[feature]]);
            foreach (int rank in new SetBits(features.Mask(feature)))
            {
                scores[rank] += weight;
            }
        }

        int best = 0;
        for (int rank = 0; rank < scores.Length; rank++)
        {
            scores[rank] += BaseWeight * candidates.Scores[rank];
            best = scores[rank] > scores[best] ? rank : best;
        }

        return best;
    }
}
