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
        private Range[] _chains = [];
        private float[] _best = [];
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

        protected override void TagGroup(ReadOnlySpan<Words> sentences, Span<byte> tags)
        {
            Span<Range> chains = Buffers.Take(ref _chains, sentences.Length);
            ReadOnlySpan<float> scores = ScoreAll(sentences, chains);
            if (_width == Row16.Width)
            {
                DecodeSideBySide(scores, chains, tags);
                return;
            }

            for (int i = 0; i < sentences.Length; tags = tags[sentences[i++].Count..])
            {
                if (sentences[i].Count > 0)
                {
                    _lattice.Reset(sentences[i].Count);
                    scores[chains[i]].CopyTo(_lattice.Rows);
                    _lattice.Viterbi(tags);
                }
            }
        }

        private void DecodeSideBySide(ReadOnlySpan<float> scores, ReadOnlySpan<Range> chains, Span<byte> tags)
        {
            Span<float> best = Buffers.Take(ref _best, scores.Length);
            NarrowViterbi<Row16>.ForwardAll(scores, chains, weights.Transitions, best);
            foreach (Range chain in chains)
            {
                int words = best[chain].Length / Row16.Width;
                NarrowViterbi<Row16>.Backtrack(best[chain], weights.Transitions, tags[..words]);
                tags = tags[words..];
            }
        }

        // Returns the rows of the whole run, and writes where each sentence's lie.
        private Span<float> ScoreAll(ReadOnlySpan<Words> sentences, Span<Range> chains)
        {
            _run.Reset([]);
            for (int i = 0; i < sentences.Length; i++)
            {
                chains[i] = (_run.Count * _width)..((_run.Count + sentences[i].Count) * _width);
                _run.Append(sentences[i], emptyWords: ContextFeatures.Reach);
            }

            Span<float> scores = Buffers.Take(ref _scores, _run.Count * _width);
            wordScorer.Score(_run.Words, context.Reset(_run.Count), scores);
            foreach (Range chain in chains)
            {
                // The empty words get one sure tag each, so that they are never in doubt.
                for (int word = 0; word < ContextFeatures.Reach; word++)
                {
                    scores[chain.End.Value + (word * _width)] = 1e6f;
                }
            }

            AddContext(_run.Words, scores);
            return scores;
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
