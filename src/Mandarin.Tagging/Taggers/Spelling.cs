using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers;

/// <summary>A piece of evidence about an unknown word: a value of one of several kinds, and the weight of its log probability.</summary>
internal readonly record struct Clue(int Kind, ulong Key, float Weight);

/// <summary>The clues of the <c>positional</c> unknown-word model, which both HMMs use.</summary>
internal static class Spelling
{
    public const int Kinds = 5;
    public const int MostClues = WordForm.Capacity + Kinds;

    /// <summary>0.5 · the mean of the characters, 0.6 · the first, 0.6 · the last, the length up to 5, and 0.6 · the shape.</summary>
    public static Span<Clue> Positional(ReadOnlySpan<char> word, Span<Clue> clues)
    {
        var form = new WordForm(word, stackalloc int[WordForm.Capacity]);
        int count = 0;
        foreach (int point in form.Points)
        {
            clues[count++] = new Clue(0, Keys.Mix(1, point), 0.5f / form.Length);
        }

        clues[count++] = new Clue(1, Keys.Mix(1, form.First), 0.6f);
        clues[count++] = new Clue(2, Keys.Mix(1, form.Last), 0.6f);
        clues[count++] = new Clue(3, Keys.Mix(1, Math.Min(form.Length, 5)), 1);
        clues[count++] = new Clue(4, Keys.Mix(1, form.Shape), 0.6f);
        return clues[..count];
    }
}
