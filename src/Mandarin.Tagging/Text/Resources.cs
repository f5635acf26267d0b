using System.Text;

namespace Mandarin.Tagging.Text;

/// <summary>The files of <c>data/</c> that are embedded in the library.</summary>
internal static class Resources
{
    public static Stream Open(string name) =>
        typeof(Resources).Assembly.GetManifestResourceStream(name) ?? throw new InputException($"this build lacks its resource {name}");

    public static string ReadText(string name)
    {
        using Stream stream = Open(name);
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Encoding.UTF8.GetString(bytes);
    }

    /// <summary>Reads a list of characters, in which line ends mean nothing.</summary>
    public static string ReadCharacters(string name) => ReadText(name).Replace("\n", "", StringComparison.Ordinal);
}
