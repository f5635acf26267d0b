using System.CommandLine;
using Mandarin.Tagging.Cli.Hosting;
using Mandarin.Tagging.Cli.Verbs;

namespace Mandarin.Tagging.Cli.Options;

/// <summary>The options that say how to tag, for the verbs that run a model.</summary>
internal static class Decoding
{
    public static readonly Option<bool> Raw = Parsers.Flag("--raw", "Find the words in raw text first");
    public static readonly Option<bool> SplitSentences = Parsers.Flag("--split-sentences", "Write each sentence of a line by itself");
    public static readonly Option<int?> Joint = Parsers.Whole(
        "--joint",
        $"Choose among this many segmentations by their tags (default: {new TaggingOptions().JointCandidates})",
        1,
        Limits.Candidates
    );
    public static readonly Option<string[]> Dictionary = Parsers.Paths(
        "--dictionary",
        "FILE",
        "Your own words, each with an optional frequency and tag (repeatable; the later file wins)"
    );
    public static readonly Option<DictionaryMode?> Mode = Parsers.Choice<DictionaryMode>(
        "--dictionary-mode",
        "Weigh entries against the model (the default), or make every match a word"
    );
    public static readonly Option<MultiTagging?> Method = Parsers.Choice<MultiTagging>(
        "--threshold-on",
        "Compare tags by their posteriors (the default) or by their best paths"
    );
    public static readonly Option<bool> Rerank = Parsers.Flag("--rerank", "Apply the model's reranker");
    public static readonly Option<bool> NoRerank = Parsers.Flag("--no-rerank", "Do not apply the model's reranker");

    public static readonly Option<double?> Threshold = Parsers.Custom(
        "--threshold",
        "T",
        "Keep every tag at least T times as likely as the best",
        "a number above 0 and up to 1",
        text => Parsers.Real(text) is double value and > 0 and <= 1 ? value : (double?)null
    );

    public static Option[] All => [Raw, Joint, Dictionary, Mode, Common.TagSet, Threshold, Method, Rerank, NoRerank, Common.Parses];

    /// <summary>Loads the model and the options, and checks that they fit each other.</summary>
    public static (Tagger Tagger, TaggingOptions Options) Read(VerbRun run, bool raw)
    {
        run.OnlyIf(raw, "with --raw", Joint, Mode);
        run.OnlyIf(run.Has(Dictionary), "with --dictionary", Mode);
        run.OnlyIf(run.Has(Threshold), "with --threshold", Method);
        if (run.Get(Rerank) && (run.Get(NoRerank) || run.Has(Threshold)))
        {
            throw new UsageException($"--rerank cannot be combined with {(run.Get(NoRerank) ? NoRerank.Name : Threshold.Name)}");
        }

        Tagger tagger = run.LoadModel();
        bool? rerank =
            run.Get(Rerank) || run.Verb is RerankVerb ? true
            : run.Get(NoRerank) ? false
            : null;
        bool reranks = rerank ?? (tagger.Info.ReranksByDefault && !run.Has(Threshold));
        run.OnlyIf(
            reranks && tagger.Info.RerankFeatures.HasFlag(RerankFeatures.Dependency),
            "when reranking with dependency features",
            Common.Parses
        );
        var options = new TaggingOptions
        {
            Rerank = rerank,
            Threshold = run.Get(Threshold),
            MultiTagging = run.Get(Method) ?? default,
            UniversalTags = run.Has(Common.TagSet),
            Parses = run.ReadParses(),
            Dictionary = run.Get(Dictionary) is { } paths ? UserDictionary.Read(run.Files.Find(paths), run.CorpusOptions) : null,
            DictionaryMode = run.Get(Mode) ?? default,
        };
        if (run.Verb is not SegmentVerb && options.Dictionary?.Tags.Except(tagger.Info.Tags).ToList() is [_, ..] strangers)
        {
            string examples = string.Join(", ", strangers.Take(8)) + (strangers.Count > 8 ? ", …" : "");
            run.Note($"the dictionary has tags that are not the model's ({examples}); its words get them all the same");
        }

        return (tagger, options with { JointCandidates = run.Get(Joint) ?? options.JointCandidates });
    }
}
