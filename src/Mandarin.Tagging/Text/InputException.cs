namespace Mandarin.Tagging;

/// <summary>Text, a corpus, a dictionary or a model cannot be used. The message reads <c>FILE:LINE: cause</c>.</summary>
public class InputException : Exception
{
    internal InputException(string cause, string? fileName = null, long lineNumber = 0, Exception? inner = null)
        : base(
            fileName is null ? cause
                : lineNumber > 0 ? $"{fileName}:{lineNumber}: {cause}"
                : $"{fileName}: {cause}",
            inner
        )
    {
        Cause = cause;
        FileName = fileName;
        LineNumber = lineNumber;
    }

    /// <summary>What is wrong, with the remedy where there is one.</summary>
    public string Cause { get; }

    /// <summary>The file at fault, or null if the input came from no file.</summary>
    public string? FileName { get; }

    /// <summary>The line at fault, counted from 1, or 0 if no one line is.</summary>
    public long LineNumber { get; }

    /// <summary>What could be decoded of a damaged line, which is enough to find where its row ends.</summary>
    internal string Remains { get; set; } = "";
}
