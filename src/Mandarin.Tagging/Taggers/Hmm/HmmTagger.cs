using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Hmm;

/// <summary>
/// The second-order HMM of Huang, Harper and Wang (2007), Equation 4:
/// Π P(tᵢ | tᵢ₋₂ tᵢ₋₁) · P(wᵢ | tᵢ₋₁ tᵢ)^λ · P(wᵢ | tᵢ tᵢ₊₁)^(1 − λ).
/// </summary>
internal sealed class HmmTagger : TagModel
{
    private readonly int _tagCount;
    private readonly Block<byte> _tagOfLabel;
    private readonly Block<float> _trigrams;
    private readonly EmissionTable _words;
    private readonly UnknownWords _unknown;

    public HmmTagger(SectionReader reader, int tagCount)
    {
        _tagCount = tagCount;
        Lambda = reader.Read<float>();
        _tagOfLabel = reader.ReadArray<byte>();
        int labels = _tagOfLabel.Length;
        _trigrams = reader.ReadArray<float>((long)labels * labels * labels);
        _words = new EmissionTable(reader, labels);
        _unknown = new UnknownWords(reader, labels);
    }

    public float Lambda { get; init; }

    public override TagDecoder CreateDecoder() => new Decoder(this);

    private sealed class Decoder(HmmTagger model) : TagDecoder(model._tagCount)
    {
        private readonly TrigramLattice _lattice = new(model._tagOfLabel.Length, model._trigrams, model._tagOfLabel);
        private readonly int[] _labels = new int[model._tagOfLabel.Length];
        private int[] _symbols = [];
        private float[] _unknownScores = [];

        public override Lattice Fill(Words words)
        {
            Span<int> symbols = Buffers.Take(ref _symbols, words.Count);
            for (int i = 0; i < words.Count; i++)
            {
                symbols[i] = model._words.Find(WordForm.Key(words[i]));
            }

            _lattice.Reset();
            foreach (int symbol in symbols)
            {
                ReadOnlySpan<EmissionTable.Entry> entries = model._words.Entries(symbol);
                for (int entry = 0; entry < entries.Length; entry++)
                {
                    _labels[entry] = entries[entry].Label;
                }

                _lattice.Append(symbol == 0 ? model._unknown.Labels : _labels.AsSpan(0, entries.Length));
            }

            _lattice.Finish();
            for (int i = 0; i < words.Count; i++)
            {
                if (symbols[i] == 0)
                {
                    AddUnknown(words[i], i);
                }
                else
                {
                    AddKnown(model._words.Entries(symbols[i]), i);
                }
            }

            return _lattice;
        }

        // The left emission belongs to the pair that ends at the word, and the right one to the pair that starts there.
        private void AddKnown(ReadOnlySpan<EmissionTable.Entry> entries, int position)
        {
            ReadOnlySpan<int> previous = _lattice.Candidates(position - 1),
                next = _lattice.Candidates(position + 1);
            Span<float> ending = _lattice.Pairs(position),
                starting = _lattice.Pairs(position + 1);
            for (int own = 0; own < entries.Length; own++)
            {
                for (int i = 0; i < previous.Length; i++)
                {
                    ending[(own * previous.Length) + i] += model.Lambda * model._words.Score(entries[own], Side.Left, previous[i]);
                }

                for (int i = 0; i < next.Length; i++)
                {
                    starting[(i * entries.Length) + own] += (1 - model.Lambda) * model._words.Score(entries[own], Side.Right, next[i]);
                }
            }
        }

        private void AddUnknown(ReadOnlySpan<char> word, int position)
        {
            int count = model._unknown.Labels.Length;
            Span<float> ending = _lattice.Pairs(position),
                starting = _lattice.Pairs(position + 1);
            Span<float> scores = Buffers.Take(ref _unknownScores, Math.Max(ending.Length, starting.Length));
            model._unknown.Score(word, Side.Left, _lattice.Candidates(position - 1), scores);
            for (int pair = 0; pair < ending.Length; pair++)
            {
                ending[pair] += model.Lambda * scores[pair];
            }

            ReadOnlySpan<int> next = _lattice.Candidates(position + 1);
            model._unknown.Score(word, Side.Right, next, scores);
            for (int own = 0; own < count; own++)
            {
                for (int i = 0; i < next.Length; i++)
                {
                    starting[(i * count) + own] += (1 - model.Lambda) * scores[(own * next.Length) + i];
                }
            }
        }
    }
}
