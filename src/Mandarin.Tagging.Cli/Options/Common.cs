using System.CommandLine;

namespace Mandarin.Tagging.Cli.Options;

internal enum ErrorPolicy
{
    Stop,
    Skip,
}

/// <summary>The options that several verbs share.</summary>
internal static class Common
{
    public static readonly Option<string?> Model = Parsers.Path(
        "--model",
        "MODEL",
        "A model file, or a built-in model: ctb, ud or ud-hmm (default: ZHTAG_MODEL, or else ud)",
        "-m"
    );
    public static readonly Option<string?> Output = Parsers.Path(
        "--output",
        "FILE",
        "Write to this file, not to standard output; a name ending in .gz is gzipped",
        "-o"
    );
    public static readonly Option<CorpusFormat?> From = Parsers.Choice<CorpusFormat>("--from", "The input format (default: auto)");
    public static readonly Option<TagColumn?> Tags = Parsers.Choice<TagColumn>(
        "--tags",
        "The CoNLL-U column that holds tags (default: the model's, or upos)"
    );
    public static readonly Option<string?> TagSet = Parsers.OneOf(
        "--tagset",
        "Give Treebank or People's Daily tags as universal ones",
        ["upos"],
        name => name.Equals("upos", StringComparison.OrdinalIgnoreCase) ? name : null
    );
    public static readonly Option<bool> Bom = Parsers.Flag("--bom", "Start the output with a byte-order mark, which Excel needs for UTF-8");
    public static readonly Option<bool> NoBom = Parsers.Flag("--no-bom", "Write no byte-order mark, even for a table that came with one");
    public static readonly Option<string?> Report = Parsers.Path("--report", "FILE.html", "Also write a page of figures and errors");
    public static readonly Option<ErrorPolicy?> OnError = Parsers.Choice<ErrorPolicy>(
        "--on-error",
        "Stop at a bad sentence (the default), or skip it with a warning"
    );
    public static readonly Option<int?> Threads = Parsers.Whole("--threads", "The most threads to use (default: all cores)", 1, 1024);
    public static readonly Option<bool> Quiet = new("--quiet", "-q") { Description = "Show warnings and errors only" };
    public static readonly Option<int?> Seed = Parsers.Whole("--seed", "The random seed (default: 0)");
    public static readonly Option<string?> HeadRules = Parsers.Path(
        "--head-rules",
        "FILE",
        "Head rules for Treebank brackets, in place of the built-in table"
    );
    public static readonly Option<string?> Parses = Parsers.Path(
        "--parses",
        "FILE",
        "Take the trees for dependency features from this CoNLL-U file"
    );
    public static readonly Option<ReportFormat?> ReportTo = Parsers.Choice<ReportFormat>("--to", "The output format (default: table)");
    public static readonly Option<int?> Candidates = Parsers.Whole(
        "--candidates",
        "The length of N-best lists (default: 100)",
        1,
        Limits.Candidates,
        "-n"
    );

    public static readonly Option<string?> Encoding = Parsers.Custom<string?>(
        "--encoding",
        "NAME",
        "The input's encoding (default: detected)",
        "an encoding such as utf-8, utf-16, gb18030 or big5",
        name => TextSource.IsEncoding(name) ? name : null
    );

    public static readonly Option<char?> Separator = Parsers.Custom<char?>(
        "--separator",
        "CHAR",
        "The character between word and tag, in output and in any input that uses it (default: detected, and _ in output)",
        "one character that is not white space",
        text => text is [char mark] && !char.IsWhiteSpace(mark) ? mark : null
    );

    public static readonly Option<CorpusFormat?> To = Parsers.Choice(
        "--to",
        "The output format",
        CorpusFormat.Tagged,
        CorpusFormat.Words,
        CorpusFormat.Columns,
        CorpusFormat.Conllu,
        CorpusFormat.Jsonl,
        CorpusFormat.Csv
    );

    /// <summary>How a corpus is laid out.</summary>
    public static Option[] Layout => [From, Separator, Tags];

    /// <summary>What every verb that reads text takes.</summary>
    public static Option[] Everywhere => [Encoding, OnError, Threads, Quiet];

    public static Argument<string[]> Files(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.ZeroOrMore };
}
