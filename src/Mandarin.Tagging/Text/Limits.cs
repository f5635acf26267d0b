namespace Mandarin.Tagging;

/// <summary>The limits on input.</summary>
public static class Limits
{
    /// <summary>The most bytes in a line, a table's row, or a sentence of a multi-line format.</summary>
    public const int LineBytes = 16 << 20;

    /// <summary>The deepest that a tree's brackets may nest.</summary>
    public const int TreeDepth = 1000;

    /// <summary>The most tags in a model.</summary>
    public const int Tags = 256;

    /// <summary>The longest N-best list.</summary>
    public const int Candidates = 10_000;
}
