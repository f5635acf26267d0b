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

/// <summary>The one place that knows every kind of tagger. The tagger section lists its members' names, then their tables.</summary>
internal static class TagModels
{
    public static List<TagModel> ReadMembers(SectionReader reader, int tagCount, Lexicon? dictionary)
    {
        List<TagModel> members = [.. reader.ReadStrings().Select(name => ReadOne(name, new SectionReader(reader.ReadArray<byte>()), tagCount, dictionary))];
        SectionReader.Require(members.Count > 0);
        return members;
    }

    public static TagModel Combine(List<TagModel> members, int tagCount) => members.Count == 1 ? members[0] : new CombinedTagger(members, tagCount);

    public static TagModel Read(Block<byte> section, int tagCount, Lexicon? dictionary) => Combine(ReadMembers(new SectionReader(section), tagCount, dictionary), tagCount);

    /// <summary>Returns the tagger section, and the options with each tuned value filled in.</summary>
    public static (Block<byte> Section, TrainingOptions Tuned) Train(TrainingSet training, IReadOnlyList<Example> dev, TrainingOptions options, Lexicon? dictionary, Job job)
    {
        bool tunesLambda = options.Taggers.Contains(Algorithm.Hmm) && options.Hmm.Lambda is null;
        bool tunesSplits = options.Taggers.Contains(Algorithm.LatentHmm) && options.LatentHmm.Splits is null;
        if (dev.Count == 0 && (tunesLambda || tunesSplits))
        {
            // The held-out sentences only choose the values; the model then learns from them too.
            (TrainingSet others, int[] held) = training.HoldOut(job);
            TrainingOptions tunable = options with { Algorithm = Algorithm.Combined, Members = [.. options.Taggers.Where(tagger => tagger is Algorithm.Hmm or Algorithm.LatentHmm)] };
            TrainingOptions tuned = Train(others, [.. held.Select(index => training.Examples[index])], tunable, dictionary, job).Tuned;
            return Train(training, dev, options with { Hmm = tuned.Hmm, LatentHmm = tuned.LatentHmm }, dictionary, job);
        }

        options = tunesLambda ? options with { Hmm = options.Hmm with { Lambda = HmmTrainer.TuneLambda(training, dev, options.Hmm, job) } } : options;
        Block<byte> section = SectionWriter.Build(writer =>
        {
            writer.WriteStrings([.. options.Taggers.Select(Names.Of)]);
            foreach (Algorithm algorithm in options.Taggers)
            {
                writer.WriteArray(TrainOne(algorithm).Span);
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

            return SectionWriter.Build(algorithm switch
            {
                Algorithm.Hmm => writer => HmmTrainer.Write(writer, training, options.Hmm),
                Algorithm.Crf => writer => CrfTrainer.Write(writer, training, options.Crf, dictionary, job),
                Algorithm.MaxEnt => writer => MaxEntTrainer.Write(writer, training, options.MaxEnt, job),
                _ => writer => TagDictionary.Write(writer, training),
            });
        }
    }

    // These names are part of the file format.
    private static TagModel ReadOne(string name, SectionReader reader, int tagCount, Lexicon? dictionary) => name switch
    {
        "hmm" => new HmmTagger(reader, tagCount),
        "crf" => new CrfTagger(reader, tagCount, dictionary),
        "maxent" => new MaxEntTagger(reader, tagCount),
        "latent-hmm" => new LatentTagger(reader, tagCount),
        "most-frequent" => new MostFrequentTagger(reader, tagCount),
        _ => throw new ModelFormatException($"the model holds a kind of tagger, {Location.Quote(name)}, that is newer than this release; upgrade zhtag"),
    };
}
