using System.CommandLine;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Streaming;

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

    public override void Run(VerbRun run)
    {
        Model model = run.LoadModel();

        // The reranker's own length makes `nbest | rerank` agree with `tag --rerank`.
        int count = run.Get(Common.Candidates) ?? model.Reranker?.Candidates ?? new RerankerOptions().Candidates;
        WriterOptions format = run.WriterOptions(run.Get(_to) ?? CorpusFormat.Jsonl);
        using var input = new StreamingInput(run, run.Get(_files), holdsWords: true) { BatchSize = (1 << 17) / (count + 4) };
        input.Run(model, format, model => new NBestProcessor(model, format, count));
    }
}
