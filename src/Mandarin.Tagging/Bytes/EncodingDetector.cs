using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Bytes;

/// <summary>Tells UTF-8, UTF-16, GB18030 and Big5 apart by which reading gives common characters.</summary>
internal static class EncodingDetector
{
    public static readonly Encoding StrictUtf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    private const int SampleBytes = 1 << 15;

    private static readonly (byte[] Mark, string Name)[] Marks =
    [
        ([0xEF, 0xBB, 0xBF], "utf-8"),
        ([0xFF, 0xFE, 0, 0], "utf-32le"),
        ([0, 0, 0xFE, 0xFF], "utf-32be"),
        ([0xFF, 0xFE], "utf-16le"),
        ([0xFE, 0xFF], "utf-16be"),
        ([0x84, 0x31, 0x95, 0x33], "gb18030"),
    ];

    /// <summary>The strict encoding of that name, or null if there is none.</summary>
    public static Encoding? Find(string name)
    {
        string canonical = name.ToLowerInvariant().Replace("-", "").Replace("_", "") switch
        {
            "utf8" or "utf8sig" => "utf-8",
            "utf16" or "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "gbk" or "gb2312" or "gb18030" or "cp936" or "euccn" => "gb18030",
            "big5" or "cp950" or "big5hkscs" => "big5",
            "cp1252" => "windows-1252",
            _ => name,
        };
        try
        {
            return canonical == "utf-8"
                ? StrictUtf8
                : CodePagesEncodingProvider.Instance.GetEncoding(
                    canonical,
                    EncoderFallback.ExceptionFallback,
                    DecoderFallback.ExceptionFallback
                ) ?? Encoding.GetEncoding(canonical, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static Encoding? FromByteOrderMark(ReadOnlySpan<byte> start)
    {
        foreach ((byte[] mark, string name) in Marks)
        {
            if (start.StartsWith(mark))
            {
                return Find(name);
            }
        }

        return null;
    }

    /// <summary>Recognises UTF-16 that has no mark. It must be known before lines can be found.</summary>
    public static Encoding? DetectUtf16(ReadOnlySpan<byte> start)
    {
        start = start[..(Math.Min(start.Length, 4096) & ~1)];
        bool hasZero = start.Contains((byte)0);
        if (start.IsEmpty || (!hasZero && IsUtf8(start)))
        {
            return null;
        }

        string little = Encoding.Unicode.GetString(start);
        string big = Encoding.BigEndianUnicode.GetString(start);
        (string text, string name) = Ordinariness(little) >= Ordinariness(big) ? (little, "utf-16le") : (big, "utf-16be");

        // Spaces and line ends hold a zero byte. Without one, only a run of common characters is evidence enough.
        bool hasSpacing = text.AsSpan().ContainsAny(" \t\r\n") && !(IsUtf8(start) && start.Count((byte)0) * 8 < start.Length);
        return Ordinariness(text) >= (hasSpacing ? 0.5 : 0.9) && (hasSpacing || text.Length >= 4) ? Find(name) : null;
    }

    /// <summary>Chooses among the encodings that keep ASCII as it is, from text that holds other bytes too.</summary>
    public static Encoding Detect(ReadOnlySpan<byte> sample, Location where, Encoding? fallback = null)
    {
        sample = sample[Math.Max(0, sample.IndexOfAnyExceptInRange((byte)0, (byte)0x7F))..];
        sample = sample[..Math.Min(sample.Length, SampleBytes)];
        if (IsUtf8(sample))
        {
            return sample.ContainsAnyInRange((byte)0xE0, (byte)0xFF) ? StrictUtf8 : AlphabetOrGbk(sample, where, fallback);
        }

        if (IsDamagedUtf8(sample))
        {
            return StrictUtf8;
        }

        (int gb, int gbCount) = Commonness(sample, "gb18030");
        (gb, gbCount) =
            sample.Contains((byte)0x80) && Commonness(sample, "gbk") is var windows && windows.Score > gb ? windows : (gb, gbCount);
        (int big5, int big5Count) = Commonness(sample, "big5");
        int best = Math.Max(gb, big5);
        if (best * 2 < Math.Max(1, gb > big5 ? gbCount : big5Count) || IsOnlyCutUtf8(sample))
        {
            return fallback
                ?? throw where.Error("not valid UTF-8, and not plainly GB18030 or Big5 text; name its encoding with --encoding");
        }

        if (Math.Abs(gb - big5) < Math.Max(4, best / 4))
        {
            return fallback
                ?? throw where.Error("the text reads as both GB18030 and Big5; choose with --encoding gb18030 or --encoding big5");
        }

        return Find(gb > big5 ? "gb18030" : "big5")!;
    }

    // A few common characters in GBK, such as 为什么, are also two-byte UTF-8. Real text in an alphabet keeps to one.
    private static Encoding AlphabetOrGbk(ReadOnlySpan<byte> sample, Location where, Encoding? fallback)
    {
        (int score, int count) = Commonness(sample, "gb18030");
        string text = Encoding.UTF8.GetString(sample);
        bool isAlphabetic = text.Zip(text[1..] + ' ')
            .All(pair =>
                Alphabet(pair.First) is int own and >= 0 && (own == 0 || Alphabet(pair.Second) == 0 || Alphabet(pair.Second) == own)
            );
        if (score < count || !isAlphabetic)
        {
            return score < count ? StrictUtf8 : Find("gb18030")!;
        }

        bool mayBeChinese =
            score >= 3 * count && !text.Any(char.IsAsciiLetter) && text.All(unit => char.IsAscii(unit) || char.IsLetter(unit));
        return !mayBeChinese
            ? StrictUtf8
            : fallback ?? throw where.Error("the text reads as both UTF-8 and GB18030; choose with --encoding utf-8 or --encoding gb18030");
    }

    // 0 for what any alphabet has, and −1 for a character that is in none in everyday use.
    private static int Alphabet(char unit) =>
        unit switch
        {
            < '\u00C0' or '×' or '÷' or (>= '\u0300' and <= '\u030C') or '\uFFFD' => 0,
            <= '\u017F' or (>= '\u01CD' and <= '\u01DC') => 1,
            'Ϊ' or 'Ϋ' => -1,
            >= '\u0386' and <= '\u03CE' => 2,
            >= '\u0400' and <= '\u045F' => 3,
            >= '\u05D0' and <= '\u05EA' => 4,
            >= '\u0621' and <= '\u064A' => 5,
            _ => -1,
        };

    // The sample may end in the middle of a character.
    private static bool IsUtf8(ReadOnlySpan<byte> sample) =>
        Utf8.IsValid(sample)
        || (
            sample.LastIndexOfAnyInRange((byte)0xC0, (byte)0xFF) is int last and > 0
            && Rune.DecodeFromUtf8(sample[last..], out _, out _) == OperationStatus.NeedMoreData
            && Utf8.IsValid(sample[..last])
            && (sample.Length > 64 || !Ascii.IsValid(sample[..last]))
        );

    // Other encodings seldom form common characters when read as UTF-8.
    private static bool IsDamagedUtf8(ReadOnlySpan<byte> sample)
    {
        string text = Encoding.UTF8.GetString(sample);
        int damage = text.AsSpan().Count('\uFFFD') - text.AsSpan().Count("\uFFFD\uFFFD");
        return text.Count(c => c > 0x7F && Score(c) > 0) >= damage;
    }

    // The first two bytes of a UTF-8 character may well be a character of the others, so a few of them prove nothing.
    private static bool IsOnlyCutUtf8(ReadOnlySpan<byte> sample)
    {
        for (int cut = 0; cut < 4 && !Ascii.IsValid(sample); cut++)
        {
            sample = sample[sample.IndexOfAnyExceptInRange((byte)0, (byte)0x7F)..];
            if (sample is not [>= 0xE0 and < 0xF0, >= 0x80 and < 0xC0, ..])
            {
                return false;
            }

            sample = sample[2..];
        }

        return Ascii.IsValid(sample);
    }

    private static (int Score, int Count) Commonness(ReadOnlySpan<byte> sample, string name)
    {
        Encoding lenient = CodePagesEncodingProvider.Instance.GetEncoding(
            name,
            EncoderFallback.ReplacementFallback,
            new DecoderReplacementFallback("\uFFFD")
        )!;
        int[] scores =
        [
            .. lenient
                .GetString(sample)
                .Where(c => c > 0x7F)
                .Select(c => name == "big5" && LegacyEncodings.StandsForHkscs(c) ? -1 : Score(c)),
        ];
        return (scores.Sum(), scores.Length);
    }

    private static double Ordinariness(string text) =>
        text.Count(c => c is '\t' or '\r' or '\n' or (>= ' ' and <= '~') || Score(c) > 0) / (double)text.Length;

    private static int Score(char character) =>
        character switch
        {
            '\uFFFD' => -6,
            '，'
            or '。'
            or '、'
            or '“'
            or '”'
            or '「'
            or '」'
            or '？'
            or '！'
            or '：'
            or '；'
            or '（'
            or '）'
            or '《'
            or '》'
            or '\u3000' => 3,
            (>= '！' and <= '～') or '…' or '—' or '€' => 1,
            _ => Frequency.Ranks.GetValueOrDefault((char)Characters.Fold(character), int.MaxValue) switch
            {
                < 500 => 4,
                < 1500 => 2,
                < int.MaxValue => 1,
                _ => -2,
            },
        };

    private static class Frequency
    {
        public static readonly Dictionary<char, int> Ranks = Resources
            .ReadCharacters("commonest.txt")
            .Index()
            .ToDictionary(pair => pair.Item, pair => pair.Index);
    }
}
