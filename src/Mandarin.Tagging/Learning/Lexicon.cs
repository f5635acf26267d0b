using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Learning;

/// <summary>What a lexicon knows of a string, packed in 32 bits; all zero if nothing.</summary>
internal readonly record struct LexiconEntry(uint Bits)
{
    /// <summary>Whether a longer word starts with this string.</summary>
    public bool IsPrefix => (Bits & 1) != 0;

    public bool IsWord => Frequency > 0;

    /// <summary>1 + ⌊log₂ frequency⌋, or 0 for a string that is no word.</summary>
    public int Frequency => (int)(Bits >> 1) & 31;

    /// <summary>The commonest tag plus one, or 0 for no word.</summary>
    public int Tag => (((int)(Bits >> 6) & 255) + 1) & (-Frequency >> 31);

    /// <summary>Identifies the word's tags, with the commonest singled out.</summary>
    public int TagSet => (int)(Bits >> 6);

    public static LexiconEntry Of(int frequency, int tag, ulong tagSet, bool isPrefix) =>
        new((isPrefix ? 1u : 0) | ((uint)frequency << 1) | ((uint)tag << 6) | ((uint)tagSet << 14));
}

/// <summary>The tags of the words that share an affix.</summary>
internal readonly record struct AffixProfile(uint Bits)
{
    /// <summary>The commonest tag, with how far it leads; 0 for an affix never seen.</summary>
    public int Leader => (int)(Bits & 0xFFF);

    /// <summary>The commonest tag plus one.</summary>
    public int Tag => (int)(Bits & 0x1FF);

    /// <summary>The second commonest tag plus one.</summary>
    public int RunnerUp => (int)(Bits >> 12);

    public static AffixProfile Of(int tag, int lead, int runnerUp) => new((uint)((tag + 1) | (lead << 9) | ((runnerUp + 1) << 12)));
}

internal enum Affix
{
    FirstCharacter,
    LastCharacter,
}

/// <summary>Words by folded key, from a dictionary or from training text. Prefixes are entered too, so text can be matched a character at a time.</summary>
/// <param name="reader">The tables.</param>
/// <param name="isNarrow">Whether entries lack the <see cref="LexiconEntry.TagSet"/>, as a dictionary's do from format 2.</param>
internal sealed class Lexicon(SectionReader reader, bool isNarrow = false)
{
    /// <summary>The longest word that is found by matching text.</summary>
    public const int LongestMatch = 8;

    private readonly KeyTable<WideCell> _words = isNarrow ? default : new(reader);
    private readonly KeyTable<NarrowCell> _narrowWords = isNarrow ? new(reader) : default;
    private readonly KeyTable<WideCell> _affixes = new(reader);

    /// <summary>log₂ of the sum of all frequencies.</summary>
    public float LogTotal { get; } = reader.Read<float>();

    public LexiconEntry this[ulong key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(isNarrow ? _narrowWords[key] : _words[key]);
    }

    public static ulong AffixKey(Affix affix, ulong spelling) => Keys.Mix(spelling, -1 - (int)affix);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong key)
    {
        if (isNarrow)
        {
            _narrowWords.Prefetch(key);
        }
        else
        {
            _words.Prefetch(key);
        }
    }

    public void Find(ReadOnlySpan<ulong> keys, Span<LexiconEntry> entries)
    {
        if (isNarrow)
        {
            _narrowWords.Find(keys, MemoryMarshal.Cast<LexiconEntry, uint>(entries));
        }
        else
        {
            _words.Find(keys, MemoryMarshal.Cast<LexiconEntry, uint>(entries));
        }
    }

    public void PrefetchProfile(Affix affix, ulong spelling) => _affixes.Prefetch(AffixKey(affix, spelling));

    public AffixProfile Profile(Affix affix, ulong spelling) => new(_affixes[AffixKey(affix, spelling)]);
}
