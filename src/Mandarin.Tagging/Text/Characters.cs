using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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

    /// <summary>Particles of mood and interjections, such as 吗 and 哦. Edited text has so few that they must learn from one another.</summary>
    Mood,
}

/// <summary>Folding and classes of code points. They serve to look features up; output is never folded.</summary>
internal static class Characters
{
    /// <summary>Stands for every character of the class <see cref="CharacterClass.Mood"/>.</summary>
    public const char TypicalMood = '呢';

    private const char FirstHan = '\u4E00';
    private const char LastHan = '\u9FFF';
    private const char LastWithRadical = '\u9FA5';

    // Holds the distance to the folded form, so that the untouched pages of this table cost nothing at start-up.
    private static readonly char[] FoldOffsets = BuildFoldOffsets();

    /// <summary>Maps traditional to simplified, full-width to half-width, and corner brackets to quotation marks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Fold(int codePoint) => codePoint <= char.MaxValue ? Fold((char)codePoint) : codePoint;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Fold(char unit) => (char)(unit + Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(FoldOffsets), unit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int First, int Second) Fold(char first, char second)
    {
        ref char offsets = ref MemoryMarshal.GetArrayDataReference(FoldOffsets);
        return ((char)(first + Unsafe.Add(ref offsets, first)), (char)(second + Unsafe.Add(ref offsets, second)));
    }

    /// <summary>Folds letter case and <see cref="Lookalikes"/> too, for matching what people type. No model depends on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static char FoldWithCase(char unit) =>
        IsCommonHan(unit) ? (char)Fold(unit) : char.ToLowerInvariant((char)Fold(Lookalikes.Plain(unit)));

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CharacterClass Classify(int folded) =>
        IsCommonHan(folded)
            ? Han.Classes[folded - FirstHan]
            : folded switch
            {
                '〇' or '○' => CharacterClass.HanNumeral,
                (>= 0x3400 and <= LastHan) or (>= 0xF900 and <= 0xFAFF) or (>= 0x20000 and <= 0x3FFFF) => CharacterClass.Han,
                _ => CharUnicodeInfo.GetUnicodeCategory(folded) switch
                {
                    UnicodeCategory.DecimalDigitNumber or UnicodeCategory.LetterNumber or UnicodeCategory.OtherNumber =>
                        CharacterClass.Digit,
                    UnicodeCategory.UppercaseLetter or UnicodeCategory.TitlecaseLetter => CharacterClass.Upper,
                    UnicodeCategory.LowercaseLetter => CharacterClass.Lower,
                    UnicodeCategory.OtherLetter or UnicodeCategory.ModifierLetter => CharacterClass.ForeignLetter,
                    >= UnicodeCategory.ConnectorPunctuation and <= UnicodeCategory.OtherPunctuation => CharacterClass.Punctuation,
                    >= UnicodeCategory.MathSymbol and <= UnicodeCategory.OtherSymbol => CharacterClass.Symbol,
                    _ => CharacterClass.Other,
                },
            };

    /// <summary>The Kangxi radical, 1 to 214, or 0 outside the main Han block.</summary>
    public static int Radical(int codePoint) => codePoint is >= FirstHan and <= LastWithRadical ? Radicals.OfHan[codePoint - FirstHan] : 0;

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

    private static class Han
    {
        public static readonly CharacterClass[] Classes = Build();

        private static CharacterClass[] Build()
        {
            var classes = new CharacterClass[LastHan - FirstHan + 1];
            classes.AsSpan().Fill(CharacterClass.Han);
            Set("零一二两三四五六七八九十百千万亿", CharacterClass.HanNumeral);
            Set("年月日", CharacterClass.DateUnit);
            Set("吗呢吧啊呀哦嘛啦喔噢哟呗咯啰呐嗯哎唉", CharacterClass.Mood);
            return classes;

            void Set(string characters, CharacterClass kind)
            {
                foreach (char character in characters)
                {
                    classes[character - FirstHan] = kind;
                }
            }
        }
    }

    private static class Radicals
    {
        public static readonly byte[] OfHan = Build();

        // The block is sorted by radical, and the file lists the first character under each.
        private static byte[] Build()
        {
            string starts = Resources.ReadCharacters("radicals.txt") + (char)(LastWithRadical + 1);
            byte[] radicals = new byte[starts[^1] - FirstHan];
            for (int radical = 1; radical < starts.Length; radical++)
            {
                radicals.AsSpan((starts[radical - 1] - FirstHan)..(starts[radical] - FirstHan)).Fill((byte)radical);
            }

            return radicals;
        }
    }
}
