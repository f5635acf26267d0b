using System.Runtime.CompilerServices;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>A linear-chain CRF over words.</summary>
internal sealed class CrfTagger(SectionReader reader, int tagCount, Lexicon? lexicon) : TagModel
{
    private readonly CrfFeatures _features = new(new Lexicon(reader), lexicon, reader.ReadArray<byte>().Span.ToArray());
    private readonly ChainWeights _weights = new(reader, tagCount);
    private readonly StrongBox<WordCache?> _cache = new();

    public override TagDecoder CreateDecoder() =>
        new Decoder(_weights, new WordScorer(_features, _weights, _cache), new ContextFeatures(lexicon));

    /// <summary>Scores any number of sentences as one run of words, with as many empty words between them as a feature can reach over.</summary>
    private sealed class Decoder(ChainWeights weights, WordScorer wordScorer, ContextFeatures context)
        : TagDecoder(weights.Transitions.Labels)
    {
        private readonly int _width = weights.Transitions.Width;
        private readonly ChainLattice _lattice = new(weights.Transitions);
        private readonly Doubts _doubts = weights.CreateDoubts();
        private readonly WordBuffer _run = new();
        private readonly List<int> _starts = [];
        private float[] _scores = [];
        private int[] _doubtful = [];
        private int[] _ends = [];
        private ulong[] _keys = [];
        private uint[] _rows = [];

        protected override bool IsUnnormalised => true;

        public override Lattice Fill(Words words)
        {
            _lattice.Reset(words.Count);
            wordScorer.Score(words, context.Reset(words.Count), _lattice.Rows);
            AddContext(words, _lattice.Rows);
            return _lattice;
        }

        protected override void Prepare(ReadOnlySpan<Words> sentences)
        {
            _run.Reset([]);
            _starts.Clear();
            foreach (Words sentence in sentences)
            {
                _starts.Add(_run.Count);
                _run.Append(sentence, emptyWords: ContextFeatures.Reach);
            }

            Span<float> scores = Buffers.Take(ref _scores, _run.Count * _width);
            wordScorer.Score(_run.Words, context.Reset(_run.Count), scores);
            for (int i = 0; i < sentences.Length; i++)
            {
                // The empty words get one sure tag each, so that they are never in doubt.
                for (int word = _starts[i] + sentences[i].Count, end = word + ContextFeatures.Reach; word < end; word++)
                {
                    scores[word * _width] = 1e6f;
                }
            }

            AddContext(_run.Words, scores);
        }

        protected override Lattice FillPrepared(int index, Words words)
        {
            _lattice.Reset(words.Count);
            _scores.AsSpan(_starts[index] * _width, words.Count * _width).CopyTo(_lattice.Rows);
            return _lattice;
        }

        private void AddContext(Words words, Span<float> scores)
        {
            Span<int> doubtful = Buffers.Take(ref _doubtful, words.Count);
            doubtful = doubtful[.._doubts.FindByRows(scores, doubtful)];
            Span<ulong> keys = Buffers.Take(ref _keys, doubtful.Length * ContextFeatures.MostKeys);
            Span<int> ends = Buffers.Take(ref _ends, doubtful.Length);
            context.Extract(words, doubtful, keys, ends);
            weights.Add(keys, ends, doubtful, scores, ref _rows);
        }
    }
}
