using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>Trains a <see cref="CrfTagger"/>.</summary>
internal static class CrfTrainer
{
    // As many as a word's mark has bits for would leave the clause features too sparse.
    private const int CommonTags = 4;

    private const int FewWords = 10_000;

    public static void Write(SectionWriter writer, TrainingSet training, CrfOptions options, TaggerBasis basis, Job job)
    {
        byte[] commonTags =
        [
            .. training
                .Examples.SelectMany(example => example.Tags)
                .CountBy(tag => tag)
                .OrderByDescending(tag => tag.Value)
                .Take(CommonTags)
                .Select(tag => (byte)tag.Key),
        ];
        int addressTag = basis.AddressTag >= 0 ? basis.AddressTag : UsualTag(training, Atoms.IsAddress);
        var setup = new CrfSetup(basis, commonTags, addressTag, UsualTag(training, Atoms.IsEmoji), basis.GuideTags ?? []);
        LexiconBuilder.From(training).Write(writer, withAffixes: basis.Lexicon is null);
        setup.Write(writer);

        var source = new CrfSource(training, setup, job);
        // Settling at a lead of 2 nats gains 6% in speed and costs 0.12 of accuracy in cross-validation (measured with the 1.0 model).
        var settings = new ChainSettings(training.TagCount, options.Epochs, Rate: 0.18f, Dropout: 0.3f, SettledLead: 3, Negligible: 0.08f);
        if (source.GuideScores is { } guide)
        {
            // A few sentences should move only the words that they correct, in their contexts; a whole treebank may move everything.
            float fewness = Math.Min(1, (float)FewWords / training.Tokens);
            settings = settings.Correcting(guide.Moves(training.TagCount)) with { SettledLead = 6, SharedHistory = 1000 * fewness * fewness };
        }

        ChainTrainer.Train(source, settings.Within(basis.MostBytes), job, "CRF: training", writer);
    }

    // The tag that four in five words of a kind have, if the corpus has a few of them; otherwise −1.
    private static int UsualTag(TrainingSet training, Func<ReadOnlySpan<char>, bool> isOfKind)
    {
        int[] counts = new int[training.TagCount];
        foreach (Example example in training.Examples)
        {
            for (int i = 0; i < example.Length; i++)
            {
                counts[example.Tags[i]] += isOfKind(example.Words[i]) ? 1 : 0;
            }
        }

        return counts.Max() >= Math.Max(3, 0.8 * counts.Sum()) ? Array.IndexOf(counts, counts.Max()) : -1;
    }
}
