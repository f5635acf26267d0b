using System.CommandLine;
using Mandarin.Tagging.Cli.Hosting;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Cli.Options;

/// <summary>The options that say how to tag, for <c>tag</c>, <c>segment</c> and <c>evaluate</c>.</summary>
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
    public static readonly Option<string?> Dictionary = Parsers.Path(
        "--dictionary",
        "FILE",
        "Words to keep whole, one a line, each with an optional frequency and tag"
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

    public static Option[] All => [Raw, Joint, Dictionary, Threshold, Method, Rerank, NoRerank, Common.Parses];

    /// <summary>Loads the model and the options, and checks that they fit each other.</summary>
    public static (Model Model, TaggingOptions Options) Read(VerbRun run, bool raw)
    {
        run.OnlyIf(raw, "with --raw", Joint);
        run.OnlyIf(run.Has(Threshold), "with --threshold", Method);
        if (run.Get(Rerank) && (run.Get(NoRerank) || run.Has(Threshold)))
        {
            throw new UsageException($"--rerank cannot be combined with {(run.Get(NoRerank) ? NoRerank.Name : Threshold.Name)}");
        }

        Model model = run.LoadModel();
        var options = new TaggingOptions
        {
            Rerank =
                run.Get(Rerank) ? true
                : run.Get(NoRerank) ? false
                : null,
            Threshold = run.Get(Threshold),
            MultiTagging = run.Get(Method) ?? default,
        };
        options = WithParses(run, model, options) with
        {
            JointCandidates = run.Get(Joint) ?? options.JointCandidates,
            Dictionary = run.Protect(run.Get(Dictionary)) is string path ? UserDictionary.Load(path, run.Get(Common.Encoding)) : null,
        };
        Annotator.Check(model, options, raw);
        return (model, options);
    }

    public static TaggingOptions WithParses(VerbRun run, Model model, TaggingOptions options)
    {
        run.OnlyIf(
            Annotator.Reranks(model, options) && model.RequireReranker().Families.HasFlag(RerankFeatures.Dependency),
            "when reranking with dependency features",
            Common.Parses
        );
        return options with { Parses = run.ReadParses() };
    }
}
