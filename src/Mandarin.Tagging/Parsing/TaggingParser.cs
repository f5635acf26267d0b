using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Taggers.Crf;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Parsing;

/// <summary>The parser with a CRF tagger of its own, so that its trees carry evidence that the base tagger lacks.</summary>
internal sealed class TaggingParser(SectionReader reader, int tagCount, TaggerBasis basis)
{
    private readonly CrfTagger _tagger = new(reader, tagCount, basis);
    private readonly Parser _parser = new(reader);

    /// <summary>Trains both parts, and returns each training sentence's tree from a tagger and parser that never saw it.</summary>
    public static DependencyTree[] Write(SectionWriter writer, TrainingSet training, int folds, TaggerBasis basis, Job job)
    {
        DependencyTree[] given = [.. training.Examples.Select(example => DependencyTree.Of(example.Source))];
        DependencyTree[] projective = [.. given.Select(tree => tree.Projectivise())];
        job.Note(
            $"{given.Zip(projective).Count(pair => pair.First != pair.Second)} of {given.Length} training trees are non-projective; their crossing arcs are lifted"
        );

        var options = new CrfOptions { Epochs = 6 };
        byte[][] tags = training.Jackknife<byte[]>(folds, job, "Parser: jackknifing its tagger", others =>
        {
            TagDecoder decoder = new CrfTagger(
                SectionWriter.RoundTrip(inner => CrfTrainer.Write(inner, others, options, basis, job.Inner)),
                training.TagCount,
                basis
            ).CreateDecoder();
            return example => [.. decoder.Tag(example.Words)];
        });
        Dictionary<Example, ParserExample> examples = new(ReferenceEqualityComparer.Instance);
        foreach ((int index, Example example) in training.Examples.Index())
        {
            examples[example] = new ParserExample(example.Words, tags[index], projective[index]);
        }

        CrfTrainer.Write(writer, training, options, basis, job);
        Parser.Write(writer, training.Examples.Select(example => examples[example]), job);
        return training.Jackknife<DependencyTree>(folds, job, "Parser: jackknifing", others =>
        {
            var parser = new Parser(
                SectionWriter.RoundTrip(inner => Parser.Write(inner, others.Examples.Select(example => examples[example]), job.Inner))
            );
            return example => parser.Parse(example.Words, examples[example].Tags);
        });
    }

    /// <summary>A function that parses words, for one thread.</summary>
    public Func<Words, DependencyTree> CreateDecoder()
    {
        TagDecoder tagger = _tagger.CreateDecoder();
        return words => _parser.Parse(words, tagger.Tag(words));
    }
}
