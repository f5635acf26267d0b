using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Taggers.Combined;
using Mandarin.Tagging.Taggers.Crf;
using Mandarin.Tagging.Taggers.Hmm;
using Mandarin.Tagging.Taggers.LatentHmm;
using Mandarin.Tagging.Taggers.MaxEnt;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Models;

/// <summary>The one place that knows every kind of tagger. The tagger section lists its members' names, then their tables, then any weights.</summary>
internal static class TagModels
{
    public static TagModel Read(SectionReader reader, int tagCount, TaggerBasis basis)
    {
        TagModel[] members =
        [
            .. reader.ReadStrings().Select(name => ReadOne(ParseStoredName(name), reader.ReadArray<byte>(), tagCount, basis)),
        ];
        SectionReader.Require(members.Length > 0);
        return members is [TagModel only] ? only : new CombinedTagger(members, new MemberWeights(reader, members.Length), tagCount);
    }

    public static TagModel Read(Block<byte> section, int tagCount, TaggerBasis basis) => Read(new SectionReader(section), tagCount, basis);

    public static Algorithm ParseStoredName(string name) => OptionNames.Parse<Algorithm>(name) ?? throw Newer(name);

    /// <summary>Returns the tagger section, and the options with each tuned value filled in.</summary>
    public static (Block<byte> Section, TrainingOptions Tuned) Train(
        TrainingSet training,
        IReadOnlyList<Example> dev,
        TrainingOptions options,
        TaggerBasis basis,
        Job job
    )
    {
        if (options.Taggers.Contains(Algorithm.Hmm) && options.Hmm.SplitPunctuation is null)
        {
            bool splits =
                options.Taggers.Count > 1 && dev.Count > 0 && HmmTrainer.GainsFromSplitPunctuation(training, dev, options.Hmm, job);
            options = options with { Hmm = options.Hmm with { SplitPunctuation = splits } };
        }

        bool tunesLambda = options.Taggers.Contains(Algorithm.Hmm) && options.Hmm.Lambda is null;
        bool tunesSplits = options.Taggers.Contains(Algorithm.LatentHmm) && options.LatentHmm.Splits is null;
        if (dev.Count == 0 && (tunesLambda || tunesSplits))
        {
            // The held-out sentences only choose the values; the model then learns from them too.
            (TrainingSet others, int[] held) = training.HoldOut(job);
            TrainingOptions tunable = options with
            {
                Algorithm = Algorithm.Combined,
                Members = [.. options.Taggers.Where(tagger => tagger is Algorithm.Hmm or Algorithm.LatentHmm)],
            };
            TrainingOptions tuned = Train(others, [.. held.Select(index => training.Examples[index])], tunable, basis, job).Tuned;
            return Train(training, dev, options with { Hmm = tuned.Hmm, LatentHmm = tuned.LatentHmm }, basis, job);
        }

        options = tunesLambda
            ? options with
            {
                Hmm = options.Hmm with { Lambda = HmmTrainer.TuneLambda(training, dev, options.Hmm, job) },
            }
            : options;
        Block<byte> section = SectionWriter.Build(writer =>
        {
            writer.WriteStrings([.. options.Taggers.Select(OptionNames.Of)]);
            List<TagModel> members = [];
            foreach (Algorithm algorithm in options.Taggers)
            {
                Block<byte> tables = TrainOne(algorithm);
                writer.WriteArray(tables.Span);
                members.Add(ReadOne(algorithm, tables, training.TagCount, basis));
            }

            if (members.Count > 1)
            {
                options = options with { MemberWeights = options.MemberWeights ?? MemberWeights.Tune(members, training, dev, job) };
                MemberWeights.Write(writer, training, options.MemberWeights);
            }
        });
        return (section, options);

        Block<byte> TrainOne(Algorithm algorithm)
        {
            if (algorithm == Algorithm.LatentHmm)
            {
                (Block<byte> model, int splits) = LatentTrainer.Train(training, dev, options.LatentHmm, job);
                options = options with { LatentHmm = options.LatentHmm with { Splits = splits } };
                return model;
            }

            return SectionWriter.Build(
                algorithm switch
                {
                    Algorithm.Hmm => writer => HmmTrainer.Write(writer, training, options.Hmm),
                    Algorithm.Crf => writer => CrfTrainer.Write(writer, training, options.Crf, basis, job),
                    Algorithm.MaxEnt => writer => MaxEntTrainer.Write(writer, training, options.MaxEnt, job),
                    _ => writer => TagDictionary.Write(writer, training),
                }
            );
        }
    }

    private static TagModel ReadOne(Algorithm algorithm, Block<byte> tables, int tagCount, TaggerBasis basis) =>
        algorithm switch
        {
            Algorithm.Hmm => new HmmTagger(new SectionReader(tables), tagCount),
            Algorithm.Crf => new CrfTagger(new SectionReader(tables), tagCount, basis),
            Algorithm.MaxEnt => new MaxEntTagger(new SectionReader(tables), tagCount, basis.Version),
            Algorithm.LatentHmm => new LatentTagger(new SectionReader(tables), tagCount),
            Algorithm.MostFrequent => new MostFrequentTagger(new SectionReader(tables), tagCount),
            _ => throw ModelFormatException.Inconsistent(),
        };

    private static ModelFormatException Newer(string name) =>
        new($"the model holds a kind of tagger, {Location.Quote(name)}, that is newer than this release; upgrade zhtag");
}
