using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.LatentHmm;

/// <summary>A bigram HMM whose tags are split into latent states.</summary>
internal sealed class LatentTagger : TagModel
{
    private readonly Block<float> _emissions;
    private readonly ListTable<StateRow> _words;
    private readonly ListTable<StateRow>[] _clues;
    private readonly Block<float> _clueScores;
    private readonly Block<byte> _typicalWords;

    public LatentTagger(SectionReader reader, int tagCount)
    {
        int[] states = reader.ReadArray<int>(tagCount + 1).Span.ToArray();
        SectionReader.Require(states.All(count => count is >= 1 and <= 1 << LatentTrainer.MostSplits) && states.Sum() <= 20_000);
        Layout = new StateLayout(states);
        Transitions = reader.ReadArray<float>(Layout.TransitionCount);
        _emissions = reader.ReadArray<float>();
        _words = new ListTable<StateRow>(reader);
        _clues = [.. Enumerable.Range(0, Spelling.Kinds).Select(_ => new ListTable<StateRow>(reader))];
        _clueScores = reader.ReadArray<float>();
        _typicalWords = reader.ReadArray<byte>();
    }

    public StateLayout Layout { get; }

    public Block<float> Transitions { get; }

    public override TagDecoder CreateDecoder() => new LatentDecoder(this);

    /// <summary>For each tag, for each of its states, its commonest words. A state of rare words has none.</summary>
    public string[][][] TypicalWords()
    {
        var states = new Queue<string>(new SectionReader(_typicalWords).ReadStrings());
        return
        [
            .. Layout
                .States[..^1]
                .Select(count =>
                    Enumerable.Range(0, count).Select(_ => states.Dequeue().Split('\t', StringSplitOptions.RemoveEmptyEntries)).ToArray()
                ),
        ];
    }

    /// <summary>The tags that a word may take, in order.</summary>
    public ReadOnlySpan<StateRow> Readings(ReadOnlySpan<char> word, out bool isKnown)
    {
        int symbol = _words.Find(WordForm.Key(word));
        isKnown = symbol != 0;
        return _words.ListOf(symbol);
    }

    /// <summary>Writes P(word | state), up to a common factor, for the states of each reading in turn.</summary>
    public void Emit(ReadOnlySpan<char> word, bool isKnown, ReadOnlySpan<StateRow> readings, Span<float> emissions)
    {
        emissions.Clear();
        if (isKnown)
        {
            emissions.Fill(1);
        }
        else
        {
            foreach (Clue clue in Spelling.Positional(word, stackalloc Clue[Spelling.MostClues]))
            {
                AddClue(clue, readings, emissions);
            }

            Kernels.Exp(emissions, Kernels.Max(emissions), emissions);
        }

        foreach (StateRow reading in readings)
        {
            Span<float> states = emissions[..Layout.Width(reading.Tag)];
            Kernels.Multiply(states, _emissions.Span[reading.Start..], reading.Factor, states);
            emissions = emissions[states.Length..];
        }
    }

    private void AddClue(Clue clue, ReadOnlySpan<StateRow> readings, Span<float> scores)
    {
        int reading = 0;
        foreach (StateRow row in _clues[clue.Kind].ListOf(_clues[clue.Kind].Find(clue.Key)))
        {
            for (; readings[reading].Tag < row.Tag; reading++)
            {
                scores = scores[Layout.Width(readings[reading].Tag)..];
            }

            Kernels.AddScaled(_clueScores.Span[row.Start..], clue.Weight, scores[..Layout.Width(row.Tag)]);
        }
    }
}
