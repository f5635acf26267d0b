using System.Globalization;
using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Text;

/// <summary>Stored models hold these values: never renumber them.</summary>
internal enum CharacterClass : byte
{
    Other,
    Han,
    HanNumeral,
    DateUnit,
    Digit,
    Upper,
    Lower,
    ForeignLetter,
    Punctuation,
    Symbol,
}

/// <summary>Folding and classes of code points. They serve to look features up; output is never folded.</summary>
internal static class Characters
{
    private const char FirstHan = '\u4E00';
    private const char LastHan = '\u9FFF';

    // Holds the distance to the folded form, so that the untouched pages of this table cost nothing at start-up.
    private static readonly char[] FoldOffsets = BuildFoldOffsets();

    /// <summary>Maps traditional to simplified, full-width to half-width, and corner brackets to quotation marks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Fold(int codePoint) => codePoint <= char.MaxValue ? (char)(codePoint + FoldOffsets[codePoint]) : codePoint;

    /// <summary>Reads the code point at <paramref name="index"/> and steps past it. A lone surrogate stands for itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(ReadOnlySpan<char> text, ref int index)
    {
        char unit = text[index++];
        return char.IsHighSurrogate(unit) && index < text.Length && char.IsLowSurrogate(text[index])
            ? char.ConvertToUtf32(unit, text[index++])
            : unit;
    }

    public static int CountCodePoints(ReadOnlySpan<char> text)
    {
        int count = 0;
        for (int index = 0; index < text.Length; count++)
        {
            Next(text, ref index);
        }

        return count;
    }

    public static bool IsCommonHan(int codePoint) => codePoint is >= FirstHan and <= LastHan;

    /// <summary>The class of a folded code point.</summary>
    public static CharacterClass Classify(int folded) => folded switch
    {
        '〇' or '○' or '零' or '一' or '二' or '两' or '三' or '四' or '五' or '六' or '七' or '八' or '九' or '十' or '百' or '千' or '万' or '亿'
            => CharacterClass.HanNumeral,
        '年' or '月' or '日' => CharacterClass.DateUnit,
        (>= 0x3400 and <= LastHan) or (>= 0xF900 and <= 0xFAFF) or (>= 0x20000 and <= 0x3FFFF) => CharacterClass.Han,
        _ => CharUnicodeInfo.GetUnicodeCategory(folded) switch
        {
            UnicodeCategory.DecimalDigitNumber or UnicodeCategory.LetterNumber or UnicodeCategory.OtherNumber => CharacterClass.Digit,
            UnicodeCategory.UppercaseLetter or UnicodeCategory.TitlecaseLetter => CharacterClass.Upper,
            UnicodeCategory.LowercaseLetter => CharacterClass.Lower,
            UnicodeCategory.OtherLetter or UnicodeCategory.ModifierLetter => CharacterClass.ForeignLetter,
            >= UnicodeCategory.ConnectorPunctuation and <= UnicodeCategory.OtherPunctuation => CharacterClass.Punctuation,
            >= UnicodeCategory.MathSymbol and <= UnicodeCategory.OtherSymbol => CharacterClass.Symbol,
            _ => CharacterClass.Other,
        },
    };

    /// <summary>The Kangxi radical, 1 to 214, or 0 outside the main Han block.</summary>
    public static int Radical(int codePoint)
    {
        if (codePoint is < FirstHan or > '\u9FA5')
        {
            return 0;
        }

        int found = Radicals.Starts.AsSpan().BinarySearch((char)codePoint);
        return found >= 0 ? found + 1 : ~found;
    }

    private static char[] BuildFoldOffsets()
    {
        char[] offsets = new char[char.MaxValue + 1];
        string pairs = Resources.ReadCharacters("simplified.txt") + "「“」”『‘』’｡。､、‧·・·•·";
        for (int i = 0; i < pairs.Length; i += 2)
        {
            offsets[pairs[i]] = (char)(pairs[i + 1] - pairs[i]);
        }

        offsets.AsSpan('！', '～' - '！' + 1).Fill(unchecked((char)('!' - '！')));
        return offsets;
    }

    private static class Radicals
    {
        public static readonly string Starts = Resources.ReadCharacters("radicals.txt");
    }
}
