using System.Text;
using System.Text.RegularExpressions;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Bytes;

/// <summary>What Windows and Hong Kong added to GBK and Big5, and the runtime's tables lack.</summary>
internal static class LegacyEncodings
{
    private const int Big5 = 950;
    private const int Gbk = 936;
    private const int Gb18030 = 54936;

    /// <summary>Decodes into room for a character a byte, and returns the number written.</summary>
    public static int Decode(Encoding encoding, ReadOnlySpan<byte> bytes, Span<char> chars)
    {
        int count;
        try
        {
            count = encoding.GetChars(bytes, chars);
        }
        catch (DecoderFallbackException damage) when (encoding.CodePage == Gb18030 && damage.BytesUnknown is [0x80, ..])
        {
            // Windows writes € as the byte 80, which GB18030 leaves out.
            return CodePagesEncodingProvider
                .Instance.GetEncoding(Gbk, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)!
                .GetChars(bytes, chars);
        }

        if (encoding.CodePage != Big5 || !chars[..count].ContainsAnyInRange('\uE000', '\uF8FF'))
        {
            return count;
        }

        string mended = string.Concat(chars[..count].ToArray().Select(unit => Hkscs.Real.GetValueOrDefault(unit) ?? unit.ToString()));
        mended.CopyTo(chars);
        return mended.Length;
    }

    /// <summary>Whether the runtime's Big5 gives this private-use character for a Hong Kong one.</summary>
    public static bool StandsForHkscs(char unit) => unit is >= '\uE000' and <= '\uF8FF' && Hkscs.Real.ContainsKey(unit);

    private static class Hkscs
    {
        public static readonly Dictionary<char, string> Real = Regex
            .Matches(Resources.ReadCharacters("hkscs.txt"), "[\uE000-\uF8FF][^\uE000-\uF8FF]+")
            .ToDictionary(pair => pair.Value[0], pair => pair.Value[1..]);
    }
}
