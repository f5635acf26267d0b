namespace Mandarin.Tagging;

/// <summary>How to read a corpus. Whatever is left unset is detected, file by file.</summary>
public sealed record CorpusOptions
{
    /// <summary>The format of the files.</summary>
    public CorpusFormat Format
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value), "No format has this number.");
    }

    /// <summary>The name of the encoding, such as <c>utf-8</c>, <c>gb18030</c> or <c>big5</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The character between a word and its tag.</summary>
    public char? Separator
    {
        get;
        init => field = value is char mark ? CheckSeparator(mark) : null;
    }

    /// <summary>The CoNLL-U column that holds the tags.</summary>
    public TagColumn TagColumn { get; init; }

    /// <summary>A file of head rules that replaces the built-in table for turning brackets into dependencies.</summary>
    public string? HeadRulesPath { get; init; }

    /// <summary>If set, a malformed sentence, or a file that is no text, is left out and its error is passed here instead of being thrown.</summary>
    public Action<InputException>? OnSkipped { get; init; }

    /// <summary>Told of input that was read, but may not be what was meant.</summary>
    public Action<string>? OnWarning { get; init; }

    internal static char CheckSeparator(char separator) =>
        char.IsWhiteSpace(separator)
            ? throw new ArgumentOutOfRangeException(nameof(separator), "The separator may not be white space.")
            : separator;

    internal void Reject(InputException error) => (OnSkipped ?? throw error)(error);
}
