using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>The segmenter's templates: those of Wang and Shi (2006), and more from the lexicons. One instance serves one thread.</summary>
internal sealed class SegmenterFeatures(Lexicon? lexicon, SemanticClasses? semantics)
{
    public const int MostKeys = 32;

    private readonly LexiconMatches _seen = new();
    private readonly LexiconMatches _listed = new();

    public CharacterLine Line { get; } = new();

    private LexiconMatches Widest => lexicon is null ? _seen : _listed;

    /// <summary>Matches the lexicons against <see cref="Line"/>, which has just been loaded.</summary>
    public void Match(Lexicon seen)
    {
        _seen.Find(Line, seen);
        if (lexicon is not null)
        {
            _listed.Find(Line, lexicon);
        }
    }

    /// <summary>Writes the features that every character gets, and returns their number.</summary>
    public int Core(int index, Span<ulong> storage)
    {
        ReadOnlySpan<Unit> units = Line.Window(index);
        (int previous, int own, int next) = (Shared(units[1]), Shared(units[2]), Shared(units[3]));
        ref readonly Match seen = ref _seen.Window(index)[1],
            listed = ref Widest.Window(index)[1];
        var keys = new KeyList(storage[..MostKeys], family: 30);
        keys.Add(own, listed.PathRole);
        keys.Add(previous, own);
        keys.Add(own, next);
        keys.Add(Classes(units), (previous == own ? 1 : 0) | (own == next ? 2 : 0));
        keys.Add(seen.Spans);
        keys.Add(seen.PathRole, listed.PathRole, listed.PathWord.Tag);
        keys.Add(own, seen.PathRole);
        keys.Add(listed.PathRole, listed.PathWord.Frequency / 2, listed.Spans >> 8);
        return keys.Keys.Length;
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
        var keys = new KeyList(storage[..MostKeys], family: 31);
        keys.Add(before);
        keys.Add(previous);
        keys.Add(own);
        keys.Add(next);
        keys.Add(after);
        keys.Add(before, previous);
        keys.Add(next, after);
        keys.Add(previous, next);
        keys.Add(Classes(units), (int)units[0].Class, (int)units[4].Class);
        keys.Add(Classes(units), (previous == next ? 1 : 0) | (own == after ? 2 : 0) | (own == before ? 4 : 0));
        keys.Add(widest[1].PathRole, widest[0].PathWord.Tag, widest[2].PathWord.Tag);
        keys.Add(widest[1].PathRole, previous);
        keys.Add(widest[1].PathRole, next);
        AddFrequencies(ref keys, _seen.Window(index));
        if (lexicon is not null)
        {
            AddFrequencies(ref keys, widest);
            keys.Add(widest[1].Spans);
        }

        return keys.Keys.Length + (semantics?.Describe(previous, own, next, storage[keys.Keys.Length..]) ?? 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Shared(in Unit unit) => unit.Class == CharacterClass.Mood ? Characters.TypicalMood : unit.Point;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Classes(ReadOnlySpan<Unit> units) => ((int)units[1].Class << 8) | ((int)units[2].Class << 4) | (int)units[3].Class;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFrequencies(ref KeyList keys, scoped ReadOnlySpan<Match> window)
    {
        ref readonly Match own = ref window[1];
        keys.Add(own.PathRole, own.PathWord.Tag, own.PathWord.Frequency / 2);
        keys.Add((window[0].Pair + 1) / 2, (own.Pair + 1) / 2, (own.Single + 2) / 3);
    }
}
