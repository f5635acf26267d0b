using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>The little about a word that features of several words combine.</summary>
/// <param name="Key">The word's folded key.</param>
/// <param name="Class">Its tags in training, or failing that a guess from the dictionary and its spelling.</param>
/// <param name="Coarse">The commonest of those tags; or if its kind settles its tag, that tag's complement.</param>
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
/// <param name="setup">What else they depend on.</param>
internal sealed class CrfFeatures(Lexicon seen, CrfSetup setup)
{
    public const int Roles = 3;
    public const int NeighbourKeys = 6;
    public const int MostKeys = 80;

    /// <summary>The key that names the word itself, among those that <see cref="Describe"/> writes.</summary>
    public static readonly Range OwnKeys = (2 * NeighbourKeys)..((2 * NeighbourKeys) + 1);

    private readonly Lexicon? _listed = setup.Basis.Lexicon;
    private readonly Lexicon? _guideWords = (setup.Basis.Guide as CrfTagger)?.Seen;

    private readonly bool _corrects = setup.GuideUse == GuideUse.Scores;

    /// <summary>The keys of one role among those that <see cref="Describe"/> wrote.</summary>
    public static Range KeysOf(Role role, int count) =>
        role == Role.Own ? (2 * NeighbourKeys)..count : (((int)role - 1) * NeighbourKeys)..((int)role * NeighbourKeys);

    public static ReadOnlySpan<ulong> DescribeBoundary(Span<ulong> storage)
    {
        var keys = new KeyList(storage);
        while (keys.Keys.Length < 2 * NeighbourKeys)
        {
            keys.Add(Template.Boundary + keys.Keys.Length, 0);
        }

        return keys.Keys;
    }

    /// <summary>Starts loading what <see cref="Describe"/> will look up.</summary>
    public void Prefetch(ReadOnlySpan<char> word, ulong key)
    {
        Lexicon widest = _listed ?? seen;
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

        // A correction counts even if it was made only once, so its word must look in use as it did in training: as the guide knows it.
        LexiconEntry own = seen[key],
            known = _corrects ? _guideWords![key] : own,
            listed = _listed?[key] ?? default;
        int guess =
            listed.IsWord ? 300 + listed.Tag
            : shape == WordForm.HanShape ? 600 + (_listed ?? seen).Profile(Affix.LastCharacter, parts.Last).Tag
            : 900 + (int)(shape & 255);
        int rank = known.IsWord
            ? setup.CommonTags.AsSpan().IndexOf(_corrects ? setup.GuideTags[(byte)(known.Tag - 1)] : (byte)(known.Tag - 1))
            : -1;
        sbyte mark =
            form.Length == 1 && form.First is ',' or '。' or ';' or '!' or '?' or ':'
                ? WordTraits.ClauseEnd
                : (sbyte)(rank < 0 ? 0 : 1 << rank);
        traits = new WordTraits(
            key,
            known.IsWord ? known.TagSet + 2000 : guess,
            (short)(known.IsWord ? known.Tag : guess),
            mark,
            Recurs: own.Frequency >= (_corrects ? 1 : 2)
        );
        int fixedTag =
            setup.EmojiTag >= 0 && Atoms.IsEmoji(word) ? setup.EmojiTag
            : setup.AddressTag >= 0 && !own.IsWord && Atoms.IsAddress(word) ? setup.AddressTag
            : -1;
        traits = fixedTag < 0 ? traits : traits with { Class = 1500 + fixedTag, Coarse = (short)~fixedTag };

        var keys = new KeyList(storage[..MostKeys]);
        AddAsNeighbour(ref keys, side: 0, traits, (listed.Tag, known.Tag), form, shape);
        AddAsNeighbour(ref keys, side: NeighbourKeys, traits, (listed.Tag, known.Tag), form, shape);
        keys.Add(Template.Word, key);
        keys.Add(Template.Bias, 0);
        keys.Add(Template.Shape, shape);
        keys.Add(Template.ShapeAndLength, shape, (8 * length) + Reduplication(form.Points));
        keys.Add(Template.First, form.First);
        keys.Add(Template.Last, form.Last);
        keys.Add(Template.FirstAndLength, form.First, length);
        keys.Add(Template.LastAndLength, form.Last, length);
        keys.Add(Template.FirstRadical, firstRadical, Math.Min(length, 2));
        keys.Add(Template.LastRadical, lastRadical, Math.Min(length, 2));
        keys.Add(Template.KnownTags, known.TagSet, Math.Min(known.Frequency, 4));
        keys.Add(Template.KnownAndListedTag, known.Tag, listed.Tag);
        keys.Add(Template.ListedTagAndLength, listed.Tag, length, known.IsWord ? 1 : 0);
        keys.Add(Template.ListedTagAndFrequency, listed.Tag, listed.Frequency / 2);
        AddParts(ref keys, form, parts, _listed ?? seen, (_listed is null ? known : listed).IsWord);
        if (_guideWords is not null)
        {
            keys.Add(Template.GuideKnownTags, _guideWords[key].TagSet, known.IsWord ? 1 : 0);
        }

        foreach (int point in form.Points[..Math.Min(form.Length, 6)])
        {
            keys.Add(Template.Character, (ulong)point);
        }

        for (int affix = 2; affix <= 3 && affix < form.Length; affix++)
        {
            keys.Add(Template.Prefix + (2 * (affix - 2)), form.Prefix(affix));
            keys.Add(Template.Suffix + (2 * (affix - 2)), form.Suffix(affix));
        }

        return keys.Keys;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddAsNeighbour(
        ref KeyList keys,
        int side,
        WordTraits traits,
        (int Listed, int Known) tags,
        scoped WordForm form,
        ulong shape
    )
    {
        keys.Add(Template.NeighbourWord + side, traits.Key);
        keys.Add(Template.NeighbourClass + side, traits.Class);
        keys.Add(Template.NeighbourTags + side, tags.Listed, tags.Known);
        keys.Add(Template.NeighbourFirst + side, form.First);
        keys.Add(Template.NeighbourLast + side, form.Last);
        keys.Add(Template.NeighbourShape + side, shape, Math.Min(form.Length, 6));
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
        keys.Add(Template.StartLeader, start.Leader, kind);
        keys.Add(Template.EndLeader, end.Leader, kind);
        keys.Add(Template.StartTags, start.Tag, start.RunnerUp);
        keys.Add(Template.EndTags, end.Tag, end.RunnerUp);
        keys.Add(Template.StartAndEndTags, start.Tag, end.Tag, kind);
        keys.Add(Template.EdgeCharacterTags, lexicon[parts.First].Tag, lexicon[parts.Last].Tag, kind);
        (int head, int tail) = (lexicon[parts.Head].Tag, lexicon[parts.Tail].Tag);
        keys.Add(Template.HeadTag, head, kind);
        keys.Add(Template.TailTag, tail, kind);
        keys.Add(Template.HeadTagAndLast, head, form.Last);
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
