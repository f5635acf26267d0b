using System.Globalization;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>A grapheme cluster, known by its first code point, folded.</summary>
/// <param name="Point">The folded code point.</param>
/// <param name="Start">Where it starts in the text.</param>
/// <param name="End">Where it ends.</param>
/// <param name="Class">Its class.</param>
/// <param name="Before">What may happen between it and the one before.</param>
internal record struct Unit(int Point, int Start, int End, CharacterClass Class, Gap Before);

/// <summary>A line of raw text as the units that the segmenter labels. White space is no unit; it forces a boundary.</summary>
internal sealed class CharacterLine
{
    /// <summary>The empty units before the first and after the last.</summary>
    public const int Margin = 2;

    // The inside of a longer atom tells the model nothing, so it becomes one unit.
    private const int LongestJoinedRun = 16;

    private Unit[] _units = [];
    private Gap[] _gaps = [];

    public int Count { get; private set; }

    /// <summary>A unit, for indexes from −<see cref="Margin"/>.</summary>
    public ref Unit this[int index] => ref _units[index + Margin];

    /// <summary>The units, and the empty ones after them.</summary>
    public ReadOnlySpan<Unit> Units => _units.AsSpan(Margin, Count + Margin);

    /// <summary>The five units around one.</summary>
    public ReadOnlySpan<Unit> Window(int index) => _units.AsSpan(index, (2 * Margin) + 1);

    public void Load(ReadOnlySpan<char> text, AtomKinds keptWhole, UserDictionary? dictionary = null)
    {
        Span<Gap> gaps = Buffers.TakeCleared(ref _gaps, text.Length + 1);
        Atoms.Mark(text, keptWhole, gaps);
        dictionary?.Mark(text, gaps);
        Buffers.Grow(ref _units, Math.Min(text.Length, 1 << 16) + (2 * Margin));
        Count = 0;
        gaps[0] = Gap.Break;
        for (int start = 0, end, run = 0; start < text.Length; start = end)
        {
            if (text[start] <= '\u3000' && char.IsWhiteSpace(text[start]))
            {
                gaps[end = start + 1] = Gap.Break;
                continue;
            }

            int afterPoint = start, point = Characters.Fold(Characters.Next(text, ref afterPoint));
            end = IsPlain(text[start]) && (afterPoint == text.Length || IsPlain(text[afterPoint])) ? afterPoint : start + ClusterLength(text[start..]);

            // An emoji is a word by itself; no corpus at hand has any to learn that from.
            if (point is (>= 0x1F000 and <= 0x1FAFF) or (>= 0x2600 and <= 0x27BF))
            {
                gaps[start] = gaps[start] == Gap.Join ? Gap.Join : Gap.Break;
                gaps[end] = gaps[end] == Gap.Join ? Gap.Join : Gap.Break;
            }

            run = gaps[start] == Gap.Join ? run + 1 : 0;
            Count -= run > LongestJoinedRun ? 1 : 0;
            Buffers.Grow(ref _units, Count + 1 + (2 * Margin));
            this[Count] = new Unit(point, run > LongestJoinedRun ? this[Count].Start : start, end, Characters.Classify(point), gaps[start]);
            Count++;
        }

        this[-2] = this[-1] = this[Count] = this[Count + 1] = new Unit(0, text.Length, text.Length, CharacterClass.Other, Gap.Break);
    }

    // Characters that never form a cluster with one another.
    private static bool IsPlain(char unit) => unit is (>= '\u4E00' and <= '\u9FFF') or < '\u0300' or (>= '\u3000' and <= '\u3029') or (>= '！' and <= '～');

    private static int ClusterLength(ReadOnlySpan<char> text)
    {
        int length = StringInfo.GetNextTextElementLength(text);
        for (int i = 1; i < length; i++)
        {
            length = char.IsWhiteSpace(text[i]) ? i : length;
        }

        return length;
    }
}
