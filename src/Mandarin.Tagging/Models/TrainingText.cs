using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers.Crf;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Models;

/// <summary>The corpora that a model learns from, checked, with the tag set that they give it.</summary>
internal sealed class TrainingText
{
    // Stands for the tag of every word in text that has none.
    private const string NoTag = "X";

    // Chosen on dev text, from 2 to 7.
    private const float WeightBesideSilver = 4;

    public TrainingText(IEnumerable<Sentence> corpus, TrainingOptions options, Job job)
    {
        List<Sentence> given = Filled(corpus);
        HasTags = !options.Segmenter || given.Any(sentence => sentence.Tags is not null);
        List<Sentence> main = given.Count > 0 ? Prepare(given) : throw new InputException("training needs at least 1 tagged sentence");
        if (!HasTags && main.SelectMany(sentence => sentence.Words).Average(word => word.Count(unit => Characters.IsCommonHan(unit))) > 4.5)
        {
            throw new InputException(
                "the text has neither tags nor spaces between its words, so there is nothing to learn from",
                main[0].Where.File
            );
        }

        List<Sentence> silver = Prepare(options.Silver);
        TagSet own = TagSet.Of(main);
        if (silver.Count > 0 && ShareWithTags(silver, own) < 0.5)
        {
            throw new InputException(
                "the silver text uses a different tag set from the corpus; see --pretrained for that",
                silver[0].Where.File
            );
        }

        // A few sentences in the guide's own tags will not have them all.
        Model? guide = options.Pretrained?.Model;
        string[] inherited = HasTags && guide?.Tagger is CrfTagger && ShareWithTags(main, guide.TagSet) >= 0.8 ? guide.TagSet.Names : [];
        string[] added = [.. inherited, .. HasTags && options.AddressTag is string address ? [address] : Array.Empty<string>()];
        TagSet tags = TagSet.Of([.. main, .. silver, new Sentence(added, added)]);
        GuideTags = inherited.Length > 0 ? [.. inherited.Select(tag => (byte)tags.IndexOf(tag))] : null;

        Main = new TrainingSet(tags, WithoutTwins([.. main.Select(sentence => Example.From(sentence, tags))], job));
        Silver = [.. silver.Select(sentence => Example.From(sentence, tags) with { IsSilver = true })];
        Dev = [.. Prepare(options.Dev).Select(sentence => Example.From(sentence, tags))];
        Vocabulary = SectionWriter.Build(new Vocabulary(main.Concat(silver)).Write);
    }

    /// <summary>False for segmented text with no tags, from which only a segmenter can learn.</summary>
    public bool HasTags { get; }

    public TrainingSet Main { get; }

    public List<Example> Silver { get; }

    public List<Example> Dev { get; }

    /// <summary>If the corpus uses the pretrained model's tags, the new model's number for each.</summary>
    public byte[]? GuideTags { get; }

    public Block<byte> Vocabulary { get; }

    public static List<Sentence> Filled(IEnumerable<Sentence>? sentences) =>
        [.. (sentences ?? []).Where(sentence => sentence.Words.Count > 0)];

    /// <summary>Some of the main corpus and then the silver text, beside which the main corpus counts for more.</summary>
    public TrainingSet WithSilver(IEnumerable<Example> main) =>
        Main with
        {
            Examples = [.. main.Select(example => example with { Weight = Silver.Count == 0 ? 1 : WeightBesideSilver }), .. Silver],
        };

    private static double ShareWithTags(List<Sentence> sentences, TagSet tags) =>
        sentences.SelectMany(sentence => sentence.RequireTags()).Average(tag => tags.IndexOf(tag) >= 0 ? 1.0 : 0);

    // After folding, a sentence in the other script is the same evidence again, and would make every rare word look twice as common.
    private static List<Example> WithoutTwins(List<Example> examples, Job job)
    {
        Dictionary<ulong, Example> firsts = [];
        bool IsTwin(Example example)
        {
            ulong key = SentenceKeys.FoldedWithTags(example.Source);
            return !firsts.TryAdd(key, example) && !firsts[key].Source.Words.SequenceEqual(example.Source.Words);
        }

        List<Example> kept = [.. examples.Where(example => !IsTwin(example))];
        if (kept.Count < examples.Count)
        {
            job.Note($"{examples.Count - kept.Count:N0} sentences repeat earlier ones in another script or width, and count once");
        }

        return kept;
    }

    private List<Sentence> Prepare(IEnumerable<Sentence>? sentences) =>
        HasTags ? Filled(sentences) : [.. Filled(sentences).Select(sentence => sentence.Retagged(sentence.Words.Select(_ => NoTag)))];
}
