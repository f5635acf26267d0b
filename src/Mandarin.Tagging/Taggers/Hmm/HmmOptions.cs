namespace Mandarin.Tagging;

/// <summary>How the HMM scores a word that it never saw.</summary>
public enum UnknownWordModel
{
    /// <summary>By its characters, first and last character, length and shape, as rare words had them.</summary>
    Positional,

    /// <summary>By the geometric mean of its characters' probabilities (Huang, Harper and Wang 2007, Equation 3).</summary>
    Geometric,

    /// <summary>By its last one and two characters, and whether it holds a digit.</summary>
    Suffix,
}

/// <summary>Options of the second-order HMM.</summary>
public sealed record HmmOptions
{
    /// <summary>The weight, from 0 to 1, of the emission that sees the previous tag; the rest goes to the one that sees the next. Null tunes it on dev.</summary>
    public double? Lambda { get; init; } = 0.5;

    /// <summary>The model for unknown words.</summary>
    public UnknownWordModel UnknownWords { get; init; }

    /// <summary>Whether each common punctuation mark gets an internal tag of its own.</summary>
    /// <remarks>Null means no, except that a member of a combined model lets <see cref="TrainingOptions.Dev"/> choose.</remarks>
    public bool? SplitPunctuation { get; init; }
}
