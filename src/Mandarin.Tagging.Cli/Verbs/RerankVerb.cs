using System.CommandLine;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Streaming;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class RerankVerb : Verb
{
    private readonly Argument<string[]> _files = Common.Files("FILE", "Lists that nbest wrote (default: standard input)");

    public RerankVerb()
        : base("rerank", "Choose from the lists that nbest wrote", "echo '他 来 了 。' | zhtag nbest | zhtag rerank") =>
        Accept(_files, [Common.Model, Common.Output, Common.To, Common.Parses, Common.Separator, Common.Tags, .. Common.Everywhere]);

    public override void Run(VerbRun run)
    {
        Model model = run.LoadModel();
        TaggingOptions options = Decoding.WithParses(run, model, new TaggingOptions { Rerank = true });
        Annotator.Check(model, options, raw: false);
        WriterOptions format = run.WriterOptions(run.Get(Common.To) ?? CorpusFormat.Tagged);
        (string ownId, int warnings) = (model.TaggerId, 0);
        using var input = new StreamingInput(run, run.Get(_files), holdsWords: false);
        input.Run(model, format, model => new RerankProcessor(model, format, options, (id, where) =>
        {
            if (id != ownId && Interlocked.Increment(ref warnings) == 1)
            {
                run.Warn(
                    $"{where}: this list was made by another model, whose scores the reranker was not trained on; give nbest and rerank the same -m"
                );
            }
        }));
    }
}
