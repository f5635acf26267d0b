using System.CommandLine;
using Mandarin.Tagging.Cli.Options;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class ConvertVerb : Verb
{
    private readonly Argument<string[]> _files = Common.Files("FILE", "Corpus files or folders (default: standard input)");

    public ConvertVerb()
        : base("convert", "Rewrite a corpus in another format", "zhtag convert chtb_0001.fid --to conllu") =>
        Accept(
            _files,
            [TextOptions.Output, Common.To, Common.TagSet, Common.Bom, .. Common.Layout, Common.HeadRules, .. Common.Everywhere]
        );

    public override void Run(VerbRun run)
    {
        (CorpusOptions reading, OutputOptions writing) = (run.CorpusOptions, run.OutputOptions(run.Get(Common.To)));
        run.WriteEach(run.Get(TextOptions.Output), run.Files.Find(run.Get(_files)), (sources, output) =>
            Corpus.Convert(sources, output, reading, writing, run.Has(Common.TagSet))
        );
    }
}
