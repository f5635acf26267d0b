using System.Runtime.InteropServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>Trains a <see cref="CrfTagger"/>.</summary>
internal static class CrfTrainer
{
    private const int Folds = 10;
    private const int CommonTags = 4;

    public static void Write(SectionWriter writer, TrainingSet training, CrfOptions options, Lexicon? lexicon, Job job)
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

        // A word's tags must come from other folds, or the model learns that they are never wrong.
        CrfFeatures[] featuresOf = training.Jackknife<CrfFeatures>(Folds, job, "CRF: jackknifing the lexicon", others =>
        {
            var features = new CrfFeatures(LexiconBuilder.From(others).Build(withAffixes: lexicon is null), lexicon, commonTags);
            return _ => features;
        });

        LexiconBuilder.From(training).Write(writer, withAffixes: lexicon is null);
        writer.WriteArray<byte>(commonTags);
        var settings = new ChainSettings(training.TagCount, options.Epochs, Rate: 0.18f, Dropout: 0.3f, SettledLead: 3, Negligible: 0.08f);
        ChainTrainer.Train(Extract(training, featuresOf, new ContextFeatures(lexicon), job), settings, job, "CRF: training", writer);
    }

    private static ChainCorpus Extract(TrainingSet training, CrfFeatures[] featuresOf, ContextFeatures context, Job job)
    {
        var corpus = new ChainCorpus();
        Span<ulong> storage = stackalloc ulong[CrfFeatures.MostKeys];
        int[] boundary = corpus.Number(CrfFeatures.DescribeBoundary(storage));
        ulong[] contextKeys = [];
        Dictionary<(CrfFeatures, ulong), (int[] Rows, WordTraits Traits)> described = [];
        foreach ((int index, Example example) in training.Examples.Index())
        {
            int length = example.LengthInTraining(index);
            int[][] rows = [.. Enumerable.Repeat(boundary, length + 2)];
            Span<WordTraits> traits = context.Reset(length);
            for (int i = 0; i < length; i++)
            {
                ref (int[] Rows, WordTraits Traits) word = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    described,
                    (featuresOf[index], example.Keys[i]),
                    out _
                );
                word.Rows ??= corpus.Number(featuresOf[index].Describe(example.Words[i], example.Keys[i], storage, out word.Traits));

                // What recurs in the whole text is not known from the other folds.
                (rows[i + 1], traits[i]) = (word.Rows, word.Traits with { Recurs = true });
            }

            Span<ulong> keys = Buffers.Take(ref contextKeys, length * ContextFeatures.MostKeys);
            int[] ends = new int[length];
            context.Extract(example.Words, [.. Enumerable.Range(0, length)], keys, ends);
            for (int i = 0; i < length; i++)
            {
                corpus.Add(rows[i].AsSpan(CrfFeatures.KeysOf(Role.Previous, 0)));
                corpus.Add(rows[i + 1].AsSpan(CrfFeatures.KeysOf(Role.Own, rows[i + 1].Length)));
                corpus.Add(rows[i + 2].AsSpan(CrfFeatures.KeysOf(Role.Next, 0)));
                corpus.EndPosition(keys[(i == 0 ? 0 : ends[i - 1])..ends[i]], example.Tags[i]);
            }

            corpus.EndChain(example.Weight);
            job.ReportStep("CRF: extracting features", index + 1, training.Examples.Count);
        }

        return corpus;
    }
}
