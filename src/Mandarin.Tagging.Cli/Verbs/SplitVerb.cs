using System.CommandLine;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Text;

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
        List<InputFile> files = [.. run.Files(run.Get(_corpus)).OrderBy(file => file.Name, StringComparer.Ordinal)];
        Scheme scheme = run.Get(_scheme) ?? (files.Count == 1 || run.Has(_ratios) ? Scheme.Ratios : Scheme.Blocks);
        run.OnlyIf(scheme == Scheme.Ratios, "to --scheme ratios", _ratios, Common.Seed);
        ILookup<SplitPart, Sentence> parts = scheme == Scheme.Ratios ? BySentence(run, files) : ByFile(run, files, scheme);
        if (!parts.Contains(SplitPart.Train))
        {
            throw new InputException(
                "this scheme leaves nothing for training; blocks need at least 3 files, and --scheme ratios takes any number",
                files[0].Name
            );
        }

        Directory.CreateDirectory(run.Get(_output)!);
        List<(SplitPart Part, string Path)> targets =
        [
            .. Enum.GetValues<SplitPart>().Select(part => (part, Path.Combine(run.Get(_output)!, Names.Of(part)))),
        ];
        targets.ForEach(target => run.CheckOutput(target.Path));
        List<Sentence> all = [.. parts.SelectMany(part => part)];
        char? separator = run.Get(Common.Separator)
            ?? (all.DistinctBy(sentence => sentence.Separator).Count() == 1 ? all[0].Separator : null);
        WriterOptions format = run.WriterOptions(run.Get(Common.To) ?? Richest(all)) with { Separator = separator ?? '_' };
        foreach ((SplitPart part, string path) in targets)
        {
            run.WriteTo(path, stream => FormatWriter.WriteAll(stream, parts[part], format));
            run.Note($"{path}: {parts[part].Count():N0} sentences, {parts[part].Sum(sentence => sentence.Words.Count):N0} words");
        }
    }

    // The corpus's own format if it has one, so that trees and every column survive.
    private static CorpusFormat Richest(List<Sentence> sentences) =>
        sentences.DistinctBy(sentence => sentence.Format).Count() == 1 ? sentences[0].Format
        : sentences.Any(sentence => sentence.Heads is not null || sentence.Words.Any(word => word.Any(char.IsWhiteSpace)))
            ? CorpusFormat.Conllu
        : CorpusFormat.Tagged;

    private static ILookup<SplitPart, Sentence> ByFile(VerbRun run, List<InputFile> files, Scheme scheme)
    {
        var parts = files
            .Select(
                (file, index) => (File: file, Part: scheme == Scheme.Blocks ? Splits.ByBlock(index) : Splits.ByTreebankNumber(file.Name))
            )
            .ToList();
        if (parts.Where(file => file.Part is null).ToList() is [var first, ..] outside)
        {
            run.Warn($"{outside.Count} files, from {first.File.Name}, have numbers outside the Treebank 5 split and are left out");
        }

        return parts
            .Where(file => file.Part is not null)
            .SelectMany(file =>
                CorpusReader
                    .Read(file.File, run.CorpusOptions, TagUse.Required)
                    .Where(sentence => sentence.Words.Count > 0)
                    .Select(sentence => (Part: file.Part!.Value, Sentence: sentence))
            )
            .ToLookup(item => item.Part, item => item.Sentence);
    }

    private ILookup<SplitPart, Sentence> BySentence(VerbRun run, List<InputFile> files)
    {
        List<Sentence> sentences = CorpusReader.ReadTagged(files, run.CorpusOptions);
        double[] ratios = run.Get(_ratios) ?? [80, 10, 10];
        return Splits
            .ByRatio(sentences.Count, ratios[0], ratios[1], ratios[2], run.Get(Common.Seed) ?? 0)
            .Zip(sentences)
            .ToLookup(item => item.First, item => item.Second);
    }
}
