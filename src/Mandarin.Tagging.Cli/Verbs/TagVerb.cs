using System.CommandLine;
using Mandarin.Tagging.Cli.Options;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class TagVerb : Verb
{
    private readonly Argument<string[]> _files = Common.Files(
        "FILE",
        "Text with spaces between its words, or raw text with --raw (default: standard input)"
    );

    public TagVerb()
        : base("tag", "Tag segmented text, or raw text with --raw", "zhtag tag --raw -m ctb reviews.csv --column 评论 -o tagged.csv") =>
        Accept(
            _files,
            [
                Common.Model,
                TextOptions.Output,
                Common.To,
                .. TextOptions.All,
                TextOptions.Only,
                .. Decoding.All,
                Decoding.SplitSentences,
                .. Common.Layout,
                .. Common.Everywhere,
            ]
        );

    public override void Run(VerbRun run) =>
        TextOptions.Run(
            run,
            TextOptions.Create(run, run.Get(Decoding.Raw), run.Get(Common.To)),
            run.Get(_files),
            (pipeline, sources, output) => pipeline.Tag(sources, output)
        );
}
