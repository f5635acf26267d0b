namespace Mandarin.Tagging;

/// <summary>A report from a long job: how far a stage has come, or a note worth showing.</summary>
/// <param name="Message">The stage's name, or the note.</param>
/// <param name="Done">The steps finished.</param>
/// <param name="Total">The most steps that the stage can take, or 0 for a note.</param>
public readonly record struct TrainingProgress(string Message, long Done, long Total)
{
    /// <summary>Whether this is a note, such as a tuned value or a dev score, and not a stage.</summary>
    public bool IsNote => Total == 0;
}
