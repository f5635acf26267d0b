using System.CommandLine;
using Mandarin.Tagging.Cli.Options;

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

    private readonly Option<bool> _search = Parsers.Flag("--search", "Also give the shorter words inside long ones, for a search index");

    public SegmentVerb()
        : base("segment", "Split raw text into words", "echo '他来了。我们走吧。' | zhtag segment --split-sentences") =>
        Accept(
            _files,
            [
                Common.Model,
                TextOptions.Output,
                _to,
                .. TextOptions.All,
                _search,
                Decoding.Joint,
                Decoding.Dictionary,
                Decoding.Mode,
                Decoding.SplitSentences,
                Common.From,
                .. Common.Everywhere,
            ]
        );

    public override void Run(VerbRun run) =>
        TextOptions.Run(
            run,
            TextOptions.Create(run, raw: true, run.Get(_to)) with
            {
                Search = run.Get(_search),
            },
            run.Get(_files),
            (pipeline, sources, output) => pipeline.Segment(sources, output)
        );
}
