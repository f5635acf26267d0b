namespace Mandarin.Tagging;

/// <summary>A model file is truncated, altered, not a model at all, or written by a newer release.</summary>
public sealed class ModelFormatException : InputException
{
    internal ModelFormatException(string cause, string? fileName = null)
        : base(cause, fileName) { }

    internal static ModelFormatException Inconsistent() => new("the model is damaged: its tables do not fit together");
}
