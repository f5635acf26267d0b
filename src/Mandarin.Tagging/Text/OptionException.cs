namespace Mandarin.Tagging;

/// <summary>Options do not fit one another, the model or the input. The message uses the command line's names for them.</summary>
public sealed class OptionException : ArgumentException
{
    internal OptionException(string message)
        : base(message) { }
}
