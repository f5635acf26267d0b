using System.CommandLine;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Streaming;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class TagVerb : Verb
{
    private readonly Argument<string[]> _files = Common.Files("FILE", "Text with spaces between its words (default: standard input)");

    public TagVerb()
        : base("tag", "Tag segmented text, or raw text with --raw", "echo '他来了。' | zhtag tag --raw") =>
        Accept(
            _files,
            [Common.Model, Common.Output, Common.To, .. Decoding.All, Decoding.SplitSentences, .. Common.Layout, .. Common.Everywhere]
        );

    public override void Run(VerbRun run)
    {
        bool raw = run.Get(Decoding.Raw);
        run.OnlyIf(!raw, "to segmented text, not with --raw", Common.From);
        Stream(run, run.Get(_files), run.Get(Common.To), new TaggingSteps(raw, run.Get(Decoding.SplitSentences), Tags: true));
    }

    public static void Stream(VerbRun run, string[] paths, CorpusFormat? wanted, TaggingSteps steps)
    {
        (Model model, TaggingOptions options) = Decoding.Read(run, steps.Segments);
        using var input = new StreamingInput(run, paths, holdsWords: !steps.Segments);
        CorpusFormat to = wanted ?? (input.Format == CorpusFormat.Conllu ? CorpusFormat.Conllu : CorpusFormat.Tagged);
        options = options with { Probabilities = steps.Tags && to is CorpusFormat.Jsonl or CorpusFormat.Csv };
        WriterOptions format = run.WriterOptions(to) with
        {
            Probabilities = options.Probabilities,
            Alternatives = options.Threshold is not null,
        };

        // CSV numbers its sentences, and a line's first number then depends on all the lines before.
        input.Threads = steps.SplitsSentences && to == CorpusFormat.Csv ? 1 : input.Threads;
        input.Run(model, format, model => new TagProcessor(model, format, options, steps));
    }
}
