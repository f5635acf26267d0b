namespace Mandarin.Tagging;

/// <summary>How many of some words were right.</summary>
/// <param name="Tokens">The words counted.</param>
/// <param name="Correct">Those that were right.</param>
public readonly record struct Score(long Tokens, long Correct)
{
    /// <summary>The percentage right, or NaN if no word was counted.</summary>
    public double Accuracy => 100.0 * Correct / Tokens;

    internal static Score Sum(IEnumerable<Score> scores) => scores.Aggregate(default(Score), (total, score) => total.Plus(score));

    internal Score Plus(bool isCorrect) => new(Tokens + 1, Correct + (isCorrect ? 1 : 0));

    internal Score Plus(Score other) => new(Tokens + other.Tokens, Correct + other.Correct);
}

/// <summary>How well one set of items matches another. Each percentage is 0 where it has nothing to count.</summary>
/// <param name="Gold">The items in the gold text.</param>
/// <param name="Predicted">The items predicted.</param>
/// <param name="Correct">The items in both.</param>
public readonly record struct MatchScore(long Gold, long Predicted, long Correct)
{
    /// <summary>The percentage of predicted items that are right.</summary>
    public double Precision => 100.0 * Correct / Math.Max(1, Predicted);

    /// <summary>The percentage of gold items that were found.</summary>
    public double Recall => 100.0 * Correct / Math.Max(1, Gold);

    /// <summary>The harmonic mean of precision and recall.</summary>
    public double F => 200.0 * Correct / Math.Max(1, Gold + Predicted);
}
