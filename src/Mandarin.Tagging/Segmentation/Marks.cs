using System.Runtime.CompilerServices;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>Keeps punctuation and symbols out of words, except where a word's own spelling may hold them.</summary>
internal static class Marks
{
    /// <summary>Sets a boundary before each unit where a mark meets a word. Other gaps stay the model's to decide.</summary>
    public static void Separate(Span<Unit> units)
    {
        for (int i = 0; i < units.Length; i++)
        {
            if (!IsMark(units[i]))
            {
                continue;
            }

            // A neighbour across a boundary is no neighbour.
            Unit none = new(0, 0, 0, CharacterClass.Other, Gap.Break);
            Unit left = i > 0 && units[i].Before != Gap.Break ? units[i - 1] : none;
            Unit right = i + 1 < units.Length && units[i + 1].Before != Gap.Break ? units[i + 1] : none;
            int mark = units[i].Point;
            bool connects =
                IsLetterOrDigit(left) && IsLetterOrDigit(right)
                    ? mark is '-' or '.' or '/' or ':' or '∶' or '_' or '+' or '·' or '\'' or '’' or '&' or '°'
                    : mark == '·' && Characters.IsCommonHan(left.Point) && Characters.IsCommonHan(right.Point);
            bool trails = IsLetterOrDigit(left) && mark is '+' or '#' or '%' or '‰' or '°' or '℃';
            bool leads = right.Class == CharacterClass.Digit && mark is '-' or '+';
            if (units[i].Before == Gap.Free && !(connects || trails || FormRun(left, units[i])))
            {
                units[i].Before = Gap.Break;
            }

            if (right.Before == Gap.Free && !(connects || leads || FormRun(units[i], right)))
            {
                units[i + 1].Before = Gap.Break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsMark(in Unit unit) => unit.Class is CharacterClass.Punctuation or CharacterClass.Symbol;

    private static bool IsLetterOrDigit(in Unit unit) => unit.Class is CharacterClass.Digit or CharacterClass.Upper or CharacterClass.Lower;

    // Such as ！！！, ？！ and ^_^. A quote or a comma is always a word of its own.
    private static bool FormRun(in Unit left, in Unit right) => MayRun(left) && MayRun(right) && Stops(left) == Stops(right);

    private static bool MayRun(in Unit unit) =>
        IsMark(unit) && unit.Point is not ('"' or '\'' or '`' or ',' or '、' or (>= '‘' and <= '‟') or (>= '〈' and <= '〛'));

    private static bool Stops(in Unit unit) => unit.Point is '。' or '!' or '?';
}
