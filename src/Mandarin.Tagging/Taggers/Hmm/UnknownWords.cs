using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Hmm;

/// <summary>The three ways to estimate log P(word | label, neighbour) for a word never seen.</summary>
internal sealed class UnknownWords
{
    /// <summary>The two symbols of the rarity table.</summary>
    public static readonly ulong Rare = Keys.Mix(1, 1),
        Common = Keys.Mix(1, 0);

    // Equation 3 is undefined when a label has seen none of the characters.
    private const float NoEvidence = -20;

    private readonly UnknownWordModel _model;
    private readonly EmissionTable _rarity;
    private readonly EmissionTable[] _tables;

    public UnknownWords(SectionReader reader, int labels)
    {
        _model = (UnknownWordModel)reader.ReadCount(0, (int)UnknownWordModel.Suffix);
        _rarity = new EmissionTable(reader, labels);
        _tables = [.. Enumerable.Range(0, Kinds(_model)).Select(_ => new EmissionTable(reader, labels))];
        Labels = [.. _rarity.Entries(_rarity.Find(Rare)).ToArray().Select(entry => entry.Label)];
    }

    /// <summary>The labels that rare words had, which are those that an unknown word may take.</summary>
    public int[] Labels { get; }

    public static int Kinds(UnknownWordModel model) =>
        model switch
        {
            UnknownWordModel.Positional => Spelling.Kinds,
            UnknownWordModel.Geometric => 1,
            _ => 2,
        };

    public static Span<Clue> Clues(UnknownWordModel model, ReadOnlySpan<char> word, Span<Clue> clues)
    {
        if (model != UnknownWordModel.Suffix)
        {
            Span<Clue> positional = Spelling.Positional(word, clues);
            return model == UnknownWordModel.Positional ? positional : positional[..^(Spelling.Kinds - 1)];
        }

        // The longer suffix is the better evidence where a label has seen it.
        var form = new WordForm(word, stackalloc int[WordForm.Capacity]);
        int hasDigit = form.Has(CharacterClass.Digit) ? 1 : 0;
        clues[0] = new Clue(0, Keys.Mix(form.Suffix(1), hasDigit), 1f / 3);
        clues[1] = new Clue(1, Keys.Mix(form.Suffix(Math.Min(2, form.Length)), hasDigit), 2f / 3);
        return clues[..2];
    }

    /// <summary>Writes the scores of <see cref="Labels"/> beside each of the neighbours, indexed by [label, neighbour].</summary>
    public void Score(ReadOnlySpan<char> word, Side side, ReadOnlySpan<int> neighbours, Span<float> scores)
    {
        ReadOnlySpan<Clue> clues = Clues(_model, word, stackalloc Clue[Spelling.MostClues]);
        Span<int> symbols = stackalloc int[clues.Length];
        Span<int> cursors = stackalloc int[clues.Length];
        for (int clue = 0; clue < clues.Length; clue++)
        {
            symbols[clue] = _tables[clues[clue].Kind].Find(clues[clue].Key);
        }

        ReadOnlySpan<EmissionTable.Entry> candidates = _rarity.Entries(_rarity.Find(Rare));
        for (int candidate = 0; candidate < candidates.Length; candidate++)
        {
            Span<float> row = scores.Slice(candidate * neighbours.Length, neighbours.Length);
            row.Clear();
            int witnesses = 0;
            for (int clue = 0; clue < clues.Length; clue++)
            {
                EmissionTable table = _tables[clues[clue].Kind];
                ReadOnlySpan<EmissionTable.Entry> entries = table.Entries(symbols[clue]);
                ref int cursor = ref cursors[clue];
                while (cursor < entries.Length && entries[cursor].Label < candidates[candidate].Label)
                {
                    cursor++;
                }

                bool isSeen = cursor < entries.Length && entries[cursor].Label == candidates[candidate].Label;
                witnesses += isSeen ? 1 : 0;
                for (int i = 0; i < row.Length; i++)
                {
                    float score = isSeen ? table.Score(entries[cursor], side, neighbours[i]) : table.Floor(symbols[clue]);
                    row[i] += _model switch
                    {
                        UnknownWordModel.Positional => clues[clue].Weight * score,
                        UnknownWordModel.Geometric => isSeen ? score : 0,
                        _ => clues[clue].Weight * MathF.Exp(score),
                    };
                }
            }

            for (int i = 0; i < row.Length; i++)
            {
                row[i] = _model switch
                {
                    UnknownWordModel.Positional => row[i] + _rarity.Score(candidates[candidate], side, neighbours[i]),
                    UnknownWordModel.Geometric => witnesses > 0 ? row[i] / witnesses : NoEvidence,
                    _ => MathF.Log(row[i]),
                };
            }
        }
    }
}
