using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>The little about a word that features of several words combine.</summary>
/// <param name="Key">The word's folded key.</param>
/// <param name="Class">Its tags in training, or failing that a guess from the dictionary and its spelling.</param>
/// <param name="Coarse">The commonest of those tags.</param>
/// <param name="Mark">A bit if that is one of the corpus's commonest tags, or <see cref="ClauseEnd"/>.</param>
internal readonly record struct WordTraits(ulong Key, int Class, short Coarse, short Mark)
{
    public const short ClauseEnd = -1;

    /// <summary>The empty places beyond a sentence's ends.</summary>
    public static readonly WordTraits Boundary = new(1, -1, 0, ClauseEnd);
}

/// <summary>The word being tagged, and its neighbours.</summary>
internal enum Role
{
    Own,
    Previous,
    Next,
}

/// <summary>
/// The CRF tagger's templates that look at one word, in each <see cref="Role"/>. Their weights can be summed once for each distinct word.
/// </summary>
/// <param name="seen">The training words; while training, those of the other folds.</param>
/// <param name="dictionary">An outside dictionary.</param>
/// <param name="commonTags">The corpus's commonest tags.</param>
internal sealed class CrfFeatures(Lexicon seen, Lexicon? dictionary, byte[] commonTags)
{
    public const int Roles = 3;
    public const int NeighbourKeys = 6;
    public const int MostKeys = 80;

    /// <summary>The keys of one role among those that <see cref="Describe"/> wrote.</summary>
    public static Range KeysOf(Role role, int count) => role == Role.Own ? (2 * NeighbourKeys)..count : (((int)role - 1) * NeighbourKeys)..((int)role * NeighbourKeys);

    public static ReadOnlySpan<ulong> DescribeBoundary(Span<ulong> storage)
    {
        var keys = new KeyList(storage, family: 21);
        while (keys.Keys.Length < 2 * NeighbourKeys)
        {
            keys.Add(0);
        }

        return keys.Keys;
    }

    public ReadOnlySpan<ulong> Describe(ReadOnlySpan<char> word, ulong key, Span<ulong> storage, out WordTraits traits)
    {
        var form = new WordForm(word, stackalloc int[WordForm.Capacity]);
        var parts = new Parts(form.Prefix(1), form.Suffix(1), form.Prefix(form.Length - 1), form.Suffix(form.Length - 1));
        seen.Prefetch(key);
        foreach (ulong part in (ReadOnlySpan<ulong>)[key, parts.First, parts.Last, parts.Head, parts.Tail])
        {
            (dictionary ?? seen).Prefetch(part);
        }

        (ulong shape, int length) = (form.Shape, Math.Min(form.Length, 6));
        (int firstRadical, int lastRadical) = (Characters.Radical(form.First), Characters.Radical(form.Last));
        LexiconEntry known = seen[key], listed = dictionary?[key] ?? default;
        int guess = listed.IsWord ? 300 + listed.Tag : shape == WordForm.HanShape ? 600 + (dictionary ?? seen).Profile(Affix.LastCharacter, parts.Last).Tag : 900 + (int)(shape & 255);
        int rank = known.IsWord ? commonTags.AsSpan().IndexOf((byte)(known.Tag - 1)) : -1;
        short mark = form.Length == 1 && form.First is ',' or '。' or ';' or '!' or '?' or ':' ? WordTraits.ClauseEnd : (short)(rank < 0 ? 0 : 1 << rank);
        traits = new WordTraits(key, known.IsWord ? known.TagSet + 2000 : guess, (short)(known.IsWord ? known.Tag : guess), mark);

        var keys = new KeyList(storage, family: 20);
        for (int side = 0; side < 2; side++)
        {
            keys.Add(key);
            keys.Add(traits.Class);
            keys.Add(listed.Tag, known.Tag);
            keys.Add(form.First);
            keys.Add(form.Last);
            keys.Add(shape, length);
        }

        keys.Add(key);
        keys.Add(0);
        keys.Add(shape);
        keys.Add(shape, (8 * length) + Reduplication(form.Points));
        keys.Add(form.First);
        keys.Add(form.Last);
        keys.Add(form.First, length);
        keys.Add(form.Last, length);
        keys.Add(firstRadical, Math.Min(length, 2));
        keys.Add(lastRadical, Math.Min(length, 2));
        keys.Add(known.TagSet, Math.Min(known.Frequency, 4));
        keys.Add(known.Tag, listed.Tag);
        keys.Add(listed.Tag, length, known.IsWord ? 1 : 0);
        keys.Add(listed.Tag, listed.Frequency / 2);
        AddParts(ref keys, form, parts, dictionary ?? seen, (dictionary is null ? known : listed).IsWord);

        keys.Skip();
        foreach (int point in form.Points[..Math.Min(form.Length, 6)])
        {
            keys.Repeat((ulong)point);
        }

        for (int affix = 2; affix <= 3 && affix < form.Length; affix++)
        {
            keys.Add(form.Prefix(affix));
            keys.Add(form.Suffix(affix));
        }

        return keys.Keys;
    }

    // What a lexicon says of the word's edge characters and parts, as words and as affixes of other words.
    private static void AddParts(ref KeyList keys, scoped WordForm form, in Parts parts, Lexicon lexicon, bool isListed)
    {
        (AffixProfile start, AffixProfile end) = (lexicon.Profile(Affix.FirstCharacter, parts.First), lexicon.Profile(Affix.LastCharacter, parts.Last));
        int kind = (2 * Math.Min(form.Length, 3)) + (isListed ? 1 : 0);
        keys.Add(start.Leader, kind);
        keys.Add(end.Leader, kind);
        keys.Add(start.Tag, start.RunnerUp);
        keys.Add(end.Tag, end.RunnerUp);
        keys.Add(start.Tag, end.Tag, kind);
        keys.Add(lexicon[parts.First].Tag, lexicon[parts.Last].Tag, kind);
        (int head, int tail) = (lexicon[parts.Head].Tag, lexicon[parts.Tail].Tag);
        keys.Add(head, kind);
        keys.Add(tail, kind);
        keys.Add(head, form.Last);
    }

    // Patterns such as 看看, 高高兴兴 and 研究研究.
    private static int Reduplication(ReadOnlySpan<int> points) =>
        points.Length < 2 ? 0 : (points[0] == points[1] ? 1 : 0) | (points[^1] == points[^2] ? 2 : 0) | (points.Length > 2 && points[0] == points[2] ? 4 : 0);

    /// <summary>The keys of a word's first and last character, and of the word without its last and without its first.</summary>
    private readonly record struct Parts(ulong First, ulong Last, ulong Head, ulong Tail);
}
