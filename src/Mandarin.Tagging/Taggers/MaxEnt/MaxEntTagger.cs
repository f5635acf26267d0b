using System.Numerics.Tensors;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.MaxEnt;

/// <summary>A left-to-right maximum-entropy tagger with a tag dictionary, in one stage or two.</summary>
internal sealed class MaxEntTagger : TagModel
{
    public const int WidestBeam = 10_000;

    private readonly int _tagCount;
    private readonly int _beam;
    private readonly TagDictionary _dictionary;
    private readonly WeightTable[] _stages;

    public MaxEntTagger(SectionReader reader, int tagCount)
    {
        _tagCount = tagCount;
        _beam = reader.ReadCount(1, WidestBeam);
        _stages = new WeightTable[reader.ReadCount(1, 2)];
        _dictionary = new TagDictionary(reader);
        for (int stage = 0; stage < _stages.Length; stage++)
        {
            _stages[stage] = new WeightTable(reader);
            SectionReader.Require(_stages[stage].Width == Kernels.Pad(tagCount));
        }
    }

    public override TagDecoder CreateDecoder() => new Decoder(this);

    /// <summary>Beam search that merges hypotheses with the same last two tags, and keeps every edge among the survivors.</summary>
    private sealed class Decoder(MaxEntTagger model) : TagDecoder(model._tagCount)
    {
        private readonly int _width = Kernels.Pad(model._tagCount);
        private readonly MaxEntFeatures _features = new();
        private readonly GraphLattice _lattice = new();
        private readonly float[] _fixedScores = new float[Kernels.Pad(model._tagCount)];
        private readonly float[] _powers = new float[Kernels.Pad(model._tagCount)];
        private List<Hypothesis> _beam = [];
        private List<Hypothesis> _extended = [];
        private float[] _logProbabilities = [];
        private float[] _ranking = [];
        private byte[] _firstStage = [];

        public override Lattice Fill(Words words)
        {
            _features.Load(words);
            Search(model._stages[0], words.Count);
            if (model._stages.Length > 1)
            {
                _lattice.Viterbi(Buffers.Take(ref _firstStage, words.Count));
                _features.BeginSecondStage(_firstStage.AsSpan(0, words.Count));
                Search(model._stages[1], words.Count);
            }

            return _lattice;
        }

        private void Search(WeightTable weights, int length)
        {
            _lattice.Reset();
            _beam.Clear();
            _beam.Add(new Hypothesis(MaxEntFeatures.Boundary, MaxEntFeatures.Boundary, 0, 0, 0));
            for (int position = 0; position < length; position++)
            {
                Classify(weights, position);
                Extend(model._dictionary[_features.Word(position)]);
                Prune();
                int layer = _lattice.StateCount - _beam.Count;
                _lattice.BeginLayer();
                foreach (Hypothesis hypothesis in _extended)
                {
                    Span<float> edges = _lattice.AddState(hypothesis.Tag, layer + hypothesis.FirstParent, hypothesis.Parents);
                    for (int i = 0; i < edges.Length; i++)
                    {
                        edges[i] = _logProbabilities[((hypothesis.FirstParent + i) * _width) + hypothesis.Tag];
                    }
                }

                (_beam, _extended) = (_extended, _beam);
            }

            _lattice.BeginLayer();
            _lattice.AddState(0, _lattice.StateCount - _beam.Count, _beam.Count).Clear();
        }

        // log P(tag | history) for each hypothesis in the beam.
        private void Classify(WeightTable weights, int position)
        {
            Span<ulong> keys = stackalloc ulong[MaxEntFeatures.MostKeys];
            _fixedScores.AsSpan().Clear();
            _fixedScores.AsSpan(TagCount).Fill(float.NegativeInfinity);
            weights.Add(_features.Fixed(position, keys), _fixedScores);
            Buffers.Grow(ref _logProbabilities, _beam.Count * _width);
            for (int i = 0; i < _beam.Count; i++)
            {
                Span<float> scores = _logProbabilities.Row(i, _width);
                _fixedScores.CopyTo(scores);
                weights.Add(_features.History(position, _beam[i].Previous, _beam[i].Tag, keys), scores);
                float greatest = Kernels.Max(scores);
                TensorPrimitives.Subtract(scores, greatest + MathF.Log(Kernels.Exp(scores, greatest, _powers)), scores);
            }
        }

        // The beam is ordered by last tag, so the parents of each new pair are a run of it.
        private void Extend(ReadOnlySpan<TagDictionary.Reading> readings)
        {
            _extended.Clear();
            foreach (TagDictionary.Reading reading in readings)
            {
                for (int first = 0, end = 0; first < _beam.Count; first = end)
                {
                    float best = float.NegativeInfinity;
                    for (; end < _beam.Count && _beam[end].Tag == _beam[first].Tag; end++)
                    {
                        best = Math.Max(best, _beam[end].Score + _logProbabilities[(end * _width) + reading.Tag]);
                    }

                    _extended.Add(new Hypothesis(_beam[first].Tag, reading.Tag, best, first, end - first));
                }
            }
        }

        private void Prune()
        {
            if (_extended.Count <= model._beam)
            {
                return;
            }

            Span<float> ranking = Buffers.Take(ref _ranking, _extended.Count);
            for (int i = 0; i < ranking.Length; i++)
            {
                ranking[i] = _extended[i].Score;
            }

            ranking.Sort();
            float threshold = ranking[^model._beam];
            int kept = 0,
                tiesLeft = ranking[^model._beam..].Count(threshold);
            for (int i = 0; i < ranking.Length; i++)
            {
                if (_extended[i].Score > threshold || (_extended[i].Score == threshold && tiesLeft-- > 0))
                {
                    _extended[kept++] = _extended[i];
                }
            }

            _extended.RemoveRange(kept, _extended.Count - kept);
        }

        private readonly record struct Hypothesis(int Previous, int Tag, float Score, int FirstParent, int Parents);
    }
}
