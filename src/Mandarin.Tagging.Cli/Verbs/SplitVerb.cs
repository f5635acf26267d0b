using System.CommandLine;
using Mandarin.Tagging.Cli.Options;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class SplitVerb : Verb
{
    private readonly Argument<string[]> _corpus = Common.Files("CORPUS", "Tagged files or folders (default: standard input)");
    private readonly Option<string?> _output = Parsers.Path("--output", "DIR", "The folder for the files train, dev and test", "-o");
    private readonly Option<Scheme?> _scheme = Parsers.Choice<Scheme>(
        "--scheme",
        "Blocks of ten files (the default), Treebank 5 file numbers, or ratios by sentence (the default for one file)"
    );
    private readonly Option<double[]?> _ratios = Parsers.Custom(
        "--ratios",
        "TRAIN,DEV,TEST",
        "The shares of the sentences (default: 80,10,10)",
        "three numbers such as 80,10,10",
        text => Parsers.Each(text.Replace(':', ',').Replace('/', ','), Parsers.Real) is [> 0, >= 0, >= 0] and var ratios ? ratios : null
    );

    public SplitVerb()
        : base("split", "Divide a corpus into train, dev and test", "zhtag split treebank/ -o splits")
    {
        _output.Required = true;
        Accept(_corpus, [_output, _scheme, _ratios, Common.Seed, Common.To, .. Common.Layout, .. Common.Everywhere]);
    }

    private enum Scheme
    {
        Blocks,
        Ctb5,
        Ratios,
    }

    public override void Run(VerbRun run)
    {
        IReadOnlyList<TextSource> files = [.. run.Files.Find(run.Get(_corpus)).OrderBy(file => file.Name, StringComparer.Ordinal)];
        Scheme scheme = run.Get(_scheme) ?? (files.Count == 1 || run.Has(_ratios) ? Scheme.Ratios : Scheme.Blocks);
        run.OnlyIf(scheme == Scheme.Ratios, "to --scheme ratios", _ratios, Common.Seed);
        double[] ratios = run.Get(_ratios) ?? [80, 10, 10];
        CorpusSplit split = scheme switch
        {
            Scheme.Blocks => CorpusSplit.ByBlocks(files, run.CorpusOptions),
            Scheme.Ctb5 => CorpusSplit.ByTreebankNumbers(files, run.CorpusOptions),
            _ => CorpusSplit.ByRatios(Corpus.ReadAll(files, run.CorpusOptions), ratios[0], ratios[1], ratios[2], run.Get(Common.Seed) ?? 0),
        };

        string folder = run.Get(_output)!;
        string[] paths = [Path.Combine(folder, "train"), Path.Combine(folder, "dev"), Path.Combine(folder, "test")];
        Directory.CreateDirectory(folder);
        run.Files.Claim(paths);
        (CorpusFormat format, char separator) = (run.Get(Common.To) ?? split.Format, run.Get(Common.Separator) ?? split.Separator);
        foreach ((string path, IReadOnlyList<Sentence> part) in paths.Zip([split.Train, split.Dev, split.Test]))
        {
            Corpus.Write(path, part, format, separator, run.Get(Common.Tags) ?? TagColumn.Upos);
            run.Note($"{path}: {part.Count:N0} sentences, {part.Sum(sentence => sentence.Words.Count):N0} words");
        }
    }
}
