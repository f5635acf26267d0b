using System.CommandLine;
using Mandarin.Tagging.Cli.Options;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class NBestVerb : Verb
{
    private readonly Argument<string[]> _files = Common.Files("FILE", "Text with spaces between its words (default: standard input)");
    private readonly Option<CorpusFormat?> _to = Parsers.Choice(
        "--to",
        "jsonl (the default), or tagged for reading",
        CorpusFormat.Jsonl,
        CorpusFormat.Tagged
    );

    public NBestVerb()
        : base("nbest", "List the N best taggings of each sentence", "echo '他 来 了 。' | zhtag nbest -n 3 --to tagged") =>
        Accept(_files, [Common.Model, Common.Output, Common.Candidates, _to, .. Common.Layout, .. Common.Everywhere]);

    public override void Run(VerbRun run) =>
        TextOptions.Run(run, TextOptions.Create(run, raw: false, run.Get(_to)), run.Get(_files), (pipeline, sources, output) =>
            pipeline.NBest(sources, output, run.Get(Common.Candidates))
        );
}
