using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>The segmenter's templates: those of Wang and Shi (2006), and more from the lexicons. One instance serves one thread.</summary>
internal sealed class SegmenterFeatures
{
    public const int MostKeys = 40;

    private readonly SegmenterBasis _basis;
    private readonly LexiconMatches _seen = new();
    private readonly LexiconMatches _listed;
    private readonly bool _sharesListed;

    public SegmenterFeatures(SegmenterBasis basis, CharacterLine line)
    {
        (_basis, Line) = (basis, line);
        Guide = basis.Guide is null ? null : new SegmentScorer(basis.Guide, line);
        _sharesListed = basis.Guide is not null && basis.Guide.Basis.Lexicon == basis.Lexicon;
        _listed = _sharesListed ? Guide!.Features._listed : new LexiconMatches();
    }

    public CharacterLine Line { get; }

    /// <summary>The pretrained segmenter, which has scored the line once <see cref="Match"/> returns.</summary>
    public SegmentScorer? Guide { get; }

    private LexiconMatches Widest => _basis.Lexicon is null ? _seen : _listed;

    /// <summary>Matches the lexicons against <see cref="Line"/>, which has just been loaded.</summary>
    public void Match(Lexicon seen)
    {
        _seen.Find(Line, seen);
        if (_basis.Lexicon is not null && !_sharesListed)
        {
            _listed.Find(Line, _basis.Lexicon);
        }

        Guide?.Score();
        if (_basis.GuideUse == GuideUse.Answers)
        {
            Guide!.FindPlaces();
        }
    }

    /// <summary>Writes the scores that the features add to, a row a character.</summary>
    public void WriteBaseScores(Span<float> scores)
    {
        if (_basis.GuideUse == GuideUse.Scores)
        {
            Guide!.Scores.CopyTo(scores);
        }
        else
        {
            scores.Clear();
        }
    }

    /// <summary>Writes the features that every character gets, and returns their number.</summary>
    public int Core(int index, Span<ulong> storage)
    {
        ReadOnlySpan<Unit> units = Line.Window(index);
        (int previous, int own, int next) = (Shared(units[1]), Shared(units[2]), Shared(units[3]));
        ref readonly Match seen = ref _seen.Window(index)[1],
            listed = ref Widest.Window(index)[1];
        var keys = new KeyList(storage[..MostKeys]);
        keys.Add(Template.CharacterListedRole, own, listed.PathRole);
        keys.Add(Template.PreviousAndCharacter, previous, own);
        keys.Add(Template.CharacterAndNext, own, next);
        keys.Add(Template.Classes, Classes(units), (previous == own ? 1 : 0) | (own == next ? 2 : 0));
        keys.Add(Template.SeenSpans, seen.Spans);
        keys.Add(Template.Roles, seen.PathRole, listed.PathRole, listed.PathWord.Tag);
        keys.Add(Template.CharacterSeenRole, own, seen.PathRole);
        keys.Add(Template.ListedRoleAndFrequency, listed.PathRole, listed.PathWord.Frequency / 2, listed.Spans >> 8);
        return keys.Keys.Length + (_basis.GuideUse == GuideUse.Answers ? FromGuide(index, storage[keys.Keys.Length..]) : 0);
    }

    /// <summary>Writes the features for a character that is still in doubt, and returns their number.</summary>
    public int Extra(int index, Span<ulong> storage)
    {
        ReadOnlySpan<Unit> units = Line.Window(index);
        (int before, int previous, int own, int next, int after) = (
            units[0].Point,
            units[1].Point,
            units[2].Point,
            units[3].Point,
            units[4].Point
        );
        ReadOnlySpan<Match> widest = Widest.Window(index);
        var keys = new KeyList(storage[..MostKeys]);
        keys.Add(Template.CharacterBefore, before);
        keys.Add(Template.PreviousCharacter, previous);
        keys.Add(Template.OwnCharacter, own);
        keys.Add(Template.NextCharacter, next);
        keys.Add(Template.CharacterAfter, after);
        keys.Add(Template.CharactersBehind, before, previous);
        keys.Add(Template.CharactersAhead, next, after);
        keys.Add(Template.CharactersAround, previous, next);
        keys.Add(Template.WideClasses, Classes(units), (int)units[0].Class, (int)units[4].Class);
        keys.Add(Template.Repeats, Classes(units), (previous == next ? 1 : 0) | (own == after ? 2 : 0) | (own == before ? 4 : 0));
        keys.Add(Template.RoleAndTagsAround, widest[1].PathRole, widest[0].PathWord.Tag, widest[2].PathWord.Tag);
        keys.Add(Template.RoleAndPrevious, widest[1].PathRole, previous);
        keys.Add(Template.RoleAndNext, widest[1].PathRole, next);
        ReadOnlySpan<Match> seen = _seen.Window(index);
        AddFrequencies(ref keys, Template.SeenPathWord, seen);
        if (_basis.Lexicon is not null)
        {
            AddFrequencies(ref keys, Template.ListedPathWord, widest);
            keys.Add(Template.ListedSpans, widest[1].Spans);
        }

        if (_basis.Version > 1)
        {
            // With the character before them, roles tell a surname and a given name from two common words.
            int roles = (seen[0].PathRole << 12) | (seen[1].PathRole << 6) | seen[2].PathRole;
            keys.Add(Template.CharacterTripleEnding, before, previous, own);
            keys.Add(Template.CharacterTripleAround, previous, own, next);
            keys.Add(Template.CharacterTripleStarting, own, next, after);
            keys.Add(Template.SeenTagsAround, (seen[1].PathRole << 9) | seen[1].PathWord.Tag, seen[0].PathWord.Tag, seen[2].PathWord.Tag);
            keys.Add(Template.SeenRolesAfterPrevious, roles, previous);
            keys.Add(Template.SeenRolesAfterBefore, roles, before);
            keys.Add(Template.SeenRolesBeforeNext, roles, next);
        }

        return keys.Keys.Length + (_basis.Semantics?.Describe(previous, own, next, storage[keys.Keys.Length..]) ?? 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Shared(in Unit unit) => unit.Class == CharacterClass.Mood ? Characters.TypicalMood : unit.Point;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Classes(ReadOnlySpan<Unit> units) => ((int)units[1].Class << 8) | ((int)units[2].Class << 4) | (int)units[3].Class;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFrequencies(ref KeyList keys, Template first, scoped ReadOnlySpan<Match> window)
    {
        ref readonly Match own = ref window[1];
        keys.Add(first, own.PathRole, own.PathWord.Tag, own.PathWord.Frequency / 2);
        keys.Add(first + 1, (window[0].Pair + 1) / 2, (own.Pair + 1) / 2, (own.Single + 2) / 3);
    }

    private int FromGuide(int index, Span<ulong> storage)
    {
        ReadOnlySpan<byte> places = Guide!.PlacesAround(index);
        ReadOnlySpan<Match> known = Guide.Features._seen.Window(index);
        int place = places[1];

        // The guide's lexicon gives the tag of the word here at no cost, and nearly as well as its tagger would.
        int tagged = (known[1].PathWord.Tag << 8) | place;
        var keys = new KeyList(storage);
        keys.Add(Template.GuidePlace, tagged, known[1].PathRole);
        keys.Add(Template.GuidePlacesAround, places[0], place, places[2]);
        keys.Add(Template.GuidePlaceAndCharacter, place, Line[index].Point);
        keys.Add(Template.GuidePlaceAndSeen, place, _seen.Window(index)[1].Spans);
        keys.Add(Template.GuidePlaceAndListed, place, Widest.Window(index)[1].Spans);
        keys.Add(Template.GuidePlaceAndPrevious, tagged, known[0].PathWord.Tag, places[0]);
        keys.Add(Template.GuidePlaceAndNext, tagged, known[2].PathWord.Tag, places[2]);
        keys.Add(Template.GuidePlaceAndRole, place, Widest.Window(index)[1].PathRole, Widest.Window(index)[1].PathWord.Tag);
        return keys.Keys.Length;
    }
}
