using System.CommandLine;

namespace Mandarin.Tagging.Cli.Options;

/// <summary>The options that say where the text is and which words to keep, for <c>tag</c>, <c>segment</c> and <c>count</c>.</summary>
internal static class TextOptions
{
    public static readonly Option<string?> Column = Parsers.Path(
        "--column",
        "NAME",
        "The text is in this column of a CSV or TSV file, or this field of JSON; a number counts from 1",
        "--field"
    );
    public static readonly Option<bool> Header = Parsers.Flag(
        "--header",
        "With a column number: the table has a header (default: detected)"
    );
    public static readonly Option<bool> NoHeader = Parsers.Flag("--no-header", "With a column number: every row is data");
    public static readonly Option<string?> Text = Parsers.Custom<string?>(
        "--text",
        "TEXT",
        "Take this text, in place of files",
        "text",
        text => text
    );
    public static readonly Option<string[]?> Only = Parsers.Custom<string[]?>(
        "--only",
        "TAGS",
        "Keep only the words with these tags, such as NOUN,VERB",
        "tags with commas between them",
        list =>
            list.Split([',', '，'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } tags
                ? tags
                : null
    );
    public static readonly Option<string[]> StopWords = Parsers.Paths("--stop-words", "FILE", "Leave out these words, one a line");
    public static readonly Option<string?> Output = Parsers.Path(
        "--output",
        "FILE|DIR/",
        "Write to this file, or with a closing / a file in this folder for each input",
        "-o"
    );

    public static Option[] All => [Column, Header, NoHeader, Text, StopWords, Common.Bom, Common.NoBom];

    /// <summary>A pipeline with the model and every option that the run has.</summary>
    public static Pipeline Create(VerbRun run, bool raw, CorpusFormat? format = null)
    {
        run.OnlyIf(!run.Get(NoHeader), "without --no-header", Header);
        (Tagger tagger, TaggingOptions tagging) = Decoding.Read(run, raw);
        return new Pipeline(tagger)
        {
            Raw = raw,
            Column = run.Get(Column),
            HasHeader = run.Has(Header) || run.Has(NoHeader) ? run.Get(Header) : null,
            SplitSentences = run.Get(Decoding.SplitSentences),
            Only = run.Get(Only),
            StopWords = run.Get(StopWords) is { } lists
                ? [.. run.Files.Find(lists).SelectMany(file => file.ReadLines(run.Get(Common.Encoding)))]
                : null,
            Input = run.CorpusOptions,
            Tagging = tagging,
            Output = run.OutputOptions(format),
            Threads = run.Threads,
        };
    }

    public static IReadOnlyList<TextSource> Sources(VerbRun run, string[] paths)
    {
        run.OnlyIf(paths.Length == 0, "in place of files", Text);
        return run.Get(Text) is string text ? [TextSource.FromText(text + "\n", "(--text)")] : run.Files.Find(paths);
    }

    /// <summary>Runs a pipeline's method over the input: into one output, or into a file for each.</summary>
    public static void Run(VerbRun run, Pipeline pipeline, string[] paths, Action<Pipeline, IReadOnlyList<TextSource>, Stream> write)
    {
        IReadOnlyList<TextSource> sources = Sources(run, paths);
        WithBar(run, pipeline, sources, shown =>
            run.WriteEach(run.Get(Output) ?? run.Get(Common.Output), sources, (some, stream) => write(shown, some, stream))
        );
    }

    /// <summary>Shows progress if the input is long, and the bar would not be mixed with the output.</summary>
    public static void WithBar(
        VerbRun run,
        Pipeline pipeline,
        IReadOnlyList<TextSource> sources,
        Action<Pipeline> work,
        bool writesLast = false
    )
    {
        const long BytesWorthABar = 4 << 20;
        bool hasRoom = run.Terminal.ShowsBars && (writesLast || run.Has(Output) || run.Has(Common.Output) || Console.IsOutputRedirected);
        if (hasRoom && sources.Sum(source => source.Length) >= BytesWorthABar)
        {
            run.WithProgress(progress => work(pipeline with { Progress = progress }));
        }
        else
        {
            work(pipeline);
        }
    }
}
