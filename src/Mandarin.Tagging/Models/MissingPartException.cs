namespace Mandarin.Tagging;

/// <summary>A model was asked for something that it was not trained to do.</summary>
public sealed class MissingPartException : InvalidOperationException
{
    internal MissingPartException(string cause, string? model)
        : base(model is null ? cause : $"{model}: {cause}") { }
}
