using System.CommandLine;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class ConvertVerb : Verb
{
    private readonly Argument<string[]> _files = Common.Files("FILE", "Corpus files or folders (default: standard input)");

    public ConvertVerb()
        : base("convert", "Rewrite a corpus in another format", "zhtag convert chtb_0001.fid --to conllu") =>
        Accept(_files, [Common.Output, Common.To, .. Common.Layout, Common.HeadRules, .. Common.Everywhere]);

    public override void Run(VerbRun run)
    {
        List<InputFile> files = run.Files(run.Get(_files));
        WriterOptions format = run.WriterOptions(run.Get(Common.To) ?? CorpusFormat.Tagged);
        CorpusOptions options = run.CorpusOptions;
        TagUse tags = format.Format is CorpusFormat.Tagged or CorpusFormat.Columns ? TagUse.Required : TagUse.Optional;

        // An empty line keeps its place among lines of words; in a tagged corpus it is no sentence.
        IEnumerable<Sentence> sentences = files
            .SelectMany(file => CorpusReader.Read(file, options, tags))
            .Where(sentence =>
                sentence.Words.Count > 0
                || sentence.Format == CorpusFormat.Words
                || (sentence.Format == CorpusFormat.Conllu && format.Format == CorpusFormat.Conllu)
            );
        run.WriteOutput(stream => FormatWriter.WriteAll(stream, sentences, format, options.OnSkipped));
    }
}
