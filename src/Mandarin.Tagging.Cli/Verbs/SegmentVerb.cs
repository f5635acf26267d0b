using System.CommandLine;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Streaming;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class SegmentVerb : Verb
{
    private readonly Argument<string[]> _files = Common.Files("FILE", "Raw text (default: standard input)");
    private readonly Option<CorpusFormat?> _to = Parsers.Choice(
        "--to",
        "The output format (default: words)",
        CorpusFormat.Words,
        CorpusFormat.Conllu,
        CorpusFormat.Jsonl,
        CorpusFormat.Csv
    );

    public SegmentVerb()
        : base("segment", "Split raw text into words", "echo '他来了。我们走吧。' | zhtag segment --split-sentences") =>
        Accept(
            _files,
            [Common.Model, Common.Output, _to, Decoding.Joint, Decoding.Dictionary, Decoding.SplitSentences, .. Common.Everywhere]
        );

    public override void Run(VerbRun run) =>
        TagVerb.Stream(
            run,
            run.Get(_files),
            run.Get(_to) ?? CorpusFormat.Words,
            new TaggingSteps(Segments: true, run.Get(Decoding.SplitSentences), Tags: false)
        );
}
