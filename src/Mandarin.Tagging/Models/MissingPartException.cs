namespace Mandarin.Tagging.Models;

/// <summary>A model was asked for something that it was not trained to do.</summary>
internal sealed class MissingPartException(string cause, string? model)
    : InvalidOperationException(model is null ? cause : $"{model}: {cause}");
