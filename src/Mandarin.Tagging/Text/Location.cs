namespace Mandarin.Tagging.Text;

/// <summary>A place in the input, kept so that later errors can name it.</summary>
internal readonly record struct Location(string? File, long Line)
{
    public InputException Error(string cause) => new(cause, File, Line);

    /// <summary>Quotes a piece of input for a message, keeping the message one short line.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 40;
        string shown =
            text.Length <= Longest ? text.ToString() : $"{text[..(char.IsLowSurrogate(text[Longest]) ? Longest - 1 : Longest)]}…";
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? $"\\u{(int)c:X4}" : c.ToString()))}'";
    }

    public override string ToString() => File is null ? $"sentence {Line}" : $"{File}:{Line}";
}
