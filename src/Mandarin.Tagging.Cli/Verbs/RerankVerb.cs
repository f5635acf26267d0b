using System.CommandLine;
using Mandarin.Tagging.Cli.Options;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class RerankVerb : Verb
{
    private readonly Argument<string[]> _files = Common.Files("FILE", "Lists that nbest wrote (default: standard input)");

    public RerankVerb()
        : base("rerank", "Choose from the lists that nbest wrote", "echo '他 来 了 。' | zhtag nbest | zhtag rerank") =>
        Accept(_files, [Common.Model, Common.Output, Common.To, Common.Parses, Common.Separator, Common.Tags, .. Common.Everywhere]);

    public override void Run(VerbRun run) =>
        TextOptions.Run(run, TextOptions.Create(run, raw: false, run.Get(Common.To)), run.Get(_files), (pipeline, sources, output) =>
            pipeline.Rerank(sources, output)
        );
}
