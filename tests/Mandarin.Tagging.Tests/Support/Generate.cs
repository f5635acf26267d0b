using CsCheck;

namespace Mandarin.Tagging.Tests.Support;

/// <summary>Generators for property tests. Every run draws the same cases.</summary>
internal static class Generate
{
    private static readonly Gen<string> Awkward = Gen.OneOf(
        "_",
        "/",
        "#",
        "\"",
        "'",
        ",",
        ";",
        "(",
        ")",
        "[",
        "]",
        "<",
        ">",
        "&",
        "=",
        "-",
        "+",
        "@",
        "|",
        "\\",
        "1",
        "0",
        ".",
        "a",
        "S",
        "%",
        "{",
        "他",
        "书",
        "臺",
        "。",
        "，",
        "𠮷",
        "é",
        "e\u0301",
        "👩‍👩‍👧",
        "🇨🇳",
        "１",
        "\u200B",
        "\uFFFD"
    );

    private static readonly Gen<string> AnyCharacter = Gen.OneOf(Gen.Int[0, 0x2FF], Gen.Int[0x300, 0xD7FF], Gen.Int[0xE000, 0x10FFFF])
        .Where(point => point is not ('\n' or '\r' or 0xFEFF))
        .Select(char.ConvertFromUtf32);

    public static Gen<string> Word => Awkward.Array[1, 3].Select(parts => string.Concat(parts));

    public static Gen<string> Line =>
        Gen.Frequency((3, Awkward), (3, AnyCharacter), (1, Gen.OneOf(" ", "\t", "\u3000", "\u00A0")))
            .Array[0, 30]
            .Select(parts => string.Concat(parts));

    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 2007);
        return Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _));
    }

    /// <summary>Copies of the bytes, each with a few flipped, dropped, repeated or cut.</summary>
    public static IEnumerable<byte[]> Mutations(byte[] original, int count) =>
        Gen.Select(Gen.Int[0, 4], Gen.Int[0, original.Length - 1], Gen.OneOf(Gen.Byte, Gen.OneOf("\n\t (),\"_/<>[]{}-9"u8.ToArray())))
            .Array[1, 3]
            .Cases(count)
            .Select(edits => edits.Aggregate(original, (bytes, edit) =>
                {
                    int at = Math.Min(edit.Item2, bytes.Length),
                        next = Math.Min(at + 1, bytes.Length);
                    return edit.Item1 switch
                    {
                        0 => [.. bytes[..at], edit.Item3, .. bytes[next..]],
                        1 => [.. bytes[..at], edit.Item3, .. bytes[at..]],
                        2 => [.. bytes[..at], .. bytes[next..]],
                        3 => [.. bytes[..at], .. bytes[(at / 2)..]],
                        _ => bytes[..at],
                    };
                }));

    public static float[] Floats(this Random random, int count, double reach = 3) =>
        [.. Enumerable.Range(0, count).Select(_ => (float)(reach * ((2 * random.NextDouble()) - 1)))];
}
