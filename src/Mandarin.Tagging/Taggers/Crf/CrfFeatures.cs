using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>The little about a word that features of several words combine.</summary>
/// <param name="Key">The word's folded key.</param>
/// <param name="Class">Its tags in training, or failing that a guess from the dictionary and its spelling.</param>
/// <param name="Coarse">The commonest of those tags.</param>
/// <param name="Mark">A bit if that is one of the corpus's commonest tags, or <see cref="ClauseEnd"/>.</param>
/// <param name="Recurs">Whether training saw it twice or more. If not, no context feature that names it has weights.</param>
internal readonly record struct WordTraits(ulong Key, int Class, short Coarse, sbyte Mark, bool Recurs)
{
    public const sbyte ClauseEnd = -1;

    /// <summary>The empty places beyond a sentence's ends.</summary>
    public static readonly WordTraits Boundary = new(WordForm.EmptyKey, -1, 0, ClauseEnd, Recurs: true);

    public bool IsBoundary => Class == -1;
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
/// <param name="lexicon">An outside dictionary.</param>
/// <param name="commonTags">The corpus's commonest tags.</param>
internal sealed class CrfFeatures(Lexicon seen, Lexicon? lexicon, byte[] commonTags)
{
    public const int Roles = 3;
    public const int NeighbourKeys = 6;
    public const int MostKeys = 80;

    /// <summary>The keys of one role among those that <see cref="Describe"/> wrote.</summary>
    public static Range KeysOf(Role role, int count) =>
        role == Role.Own ? (2 * NeighbourKeys)..count : (((int)role - 1) * NeighbourKeys)..((int)role * NeighbourKeys);

    public static ReadOnlySpan<ulong> DescribeBoundary(Span<ulong> storage)
    {
        var keys = new KeyList(storage, family: 21);
        while (keys.Keys.Length < 2 * NeighbourKeys)
        {
            keys.Add(0);
        }

        return keys.Keys;
    }

    /// <summary>Starts loading what <see cref="Describe"/> will look up.</summary>
    public void Prefetch(ReadOnlySpan<char> word, ulong key)
    {
        Lexicon widest = lexicon ?? seen;
        ulong first = WordForm.Key(word[..1]),
            last = WordForm.Key(word[^1..]);
        seen.Prefetch(key);
        widest.Prefetch(key);
        widest.Prefetch(first);
        widest.Prefetch(last);
        widest.PrefetchProfile(Affix.FirstCharacter, first);
        widest.PrefetchProfile(Affix.LastCharacter, last);
        if (word.Length > 2)
        {
            widest.Prefetch(WordForm.Key(word[..^1]));
            widest.Prefetch(WordForm.Key(word[1..]));
        }
    }

    public ReadOnlySpan<ulong> Describe(ReadOnlySpan<char> word, ulong key, Span<ulong> storage, out WordTraits traits)
    {
        var form = new WordForm(word, stackalloc int[WordForm.Capacity]);
        var parts = new Parts(form);
        (ulong shape, int length) = (form.Shape, Math.Min(form.Length, 6));
        (int firstRadical, int lastRadical) = (Characters.Radical(form.First), Characters.Radical(form.Last));
        LexiconEntry known = seen[key],
            listed = lexicon?[key] ?? default;
        int guess =
            listed.IsWord ? 300 + listed.Tag
            : shape == WordForm.HanShape ? 600 + (lexicon ?? seen).Profile(Affix.LastCharacter, parts.Last).Tag
            : 900 + (int)(shape & 255);
        int rank = known.IsWord ? commonTags.AsSpan().IndexOf((byte)(known.Tag - 1)) : -1;
        sbyte mark =
            form.Length == 1 && form.First is ',' or '。' or ';' or '!' or '?' or ':'
                ? WordTraits.ClauseEnd
                : (sbyte)(rank < 0 ? 0 : 1 << rank);
        traits = new WordTraits(
            key,
            known.IsWord ? known.TagSet + 2000 : guess,
            (short)(known.IsWord ? known.Tag : guess),
            mark,
            Recurs: known.Frequency > 1
        );

        var keys = new KeyList(storage[..MostKeys], family: 20);
        AddAsNeighbour(ref keys, traits, (listed.Tag, known.Tag), form, shape);
        AddAsNeighbour(ref keys, traits, (listed.Tag, known.Tag), form, shape);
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
        AddParts(ref keys, form, parts, lexicon ?? seen, (lexicon is null ? known : listed).IsWord);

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddAsNeighbour(ref KeyList keys, WordTraits traits, (int Listed, int Known) tags, scoped WordForm form, ulong shape)
    {
        keys.Add(traits.Key);
        keys.Add(traits.Class);
        keys.Add(tags.Listed, tags.Known);
        keys.Add(form.First);
        keys.Add(form.Last);
        keys.Add(shape, Math.Min(form.Length, 6));
    }

    // What a lexicon says of the word's edge characters and parts, as words and as affixes of other words.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddParts(ref KeyList keys, scoped WordForm form, in Parts parts, Lexicon lexicon, bool isListed)
    {
        (AffixProfile start, AffixProfile end) = (
            lexicon.Profile(Affix.FirstCharacter, parts.First),
            lexicon.Profile(Affix.LastCharacter, parts.Last)
        );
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
        points.Length < 2
            ? 0
            : (points[0] == points[1] ? 1 : 0) | (points[^1] == points[^2] ? 2 : 0) | (points.Length > 2 && points[0] == points[2] ? 4 : 0);

    /// <summary>The keys of a word's first and last character, and of the word without its last and without its first.</summary>
    private readonly struct Parts(WordForm form)
    {
        public ulong First { get; } = form.Prefix(1);

        public ulong Last { get; } = form.Suffix(1);

        public ulong Head { get; } = form.Prefix(form.Length - 1);

        public ulong Tail { get; } = form.Suffix(form.Length - 1);
    }
}
