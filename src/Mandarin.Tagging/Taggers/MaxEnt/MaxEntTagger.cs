using System.Runtime.InteropServices;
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
    private readonly float _margin;
    private readonly TagDictionary _dictionary;
    private readonly WeightTable[] _stages;

    public MaxEntTagger(SectionReader reader, int tagCount, int version = ModelFile.Version)
    {
        _tagCount = tagCount;
        _beam = reader.ReadCount(1, WidestBeam);
        _margin = version > 1 ? reader.Read<float>() : float.PositiveInfinity;
        SectionReader.Require(_margin >= 0);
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
        private int[] _entries = [];
        private int[] _starts = [];
        private ulong[] _keys = [];
        private uint[] _rows = [];

        public override Lattice Fill(Words words) => Fill(words, needsScores: true);

        protected override void TagGroup(ReadOnlySpan<Words> sentences, Span<byte> tags)
        {
            foreach (Words sentence in sentences)
            {
                _ = sentence.Count == 0 ? 0 : Fill(sentence, needsScores: false).Viterbi(tags);
                tags = tags[sentence.Count..];
            }
        }

        private GraphLattice Fill(Words words, bool needsScores)
        {
            _features.Load(words);
            Span<int> entries = Buffers.Take(ref _entries, words.Count);
            for (int position = 0; position < entries.Length; position++)
            {
                entries[position] = model._dictionary.Find(_features.Word(position));
            }

            if (model._stages.Length > 1)
            {
                // Only the first stage's best path is used, and only as evidence, so a narrower search will do.
                Search(model._stages[0], words.Count, model._margin / 4, needsScores: false);
                _lattice.Viterbi(Buffers.Take(ref _firstStage, words.Count));
                _features.BeginSecondStage(_firstStage.AsSpan(0, words.Count));
            }

            Search(model._stages[^1], words.Count, model._margin, needsScores);
            return _lattice;
        }

        private ReadOnlySpan<TagDictionary.Reading> Readings(int position) => model._dictionary.ReadingsOf(_entries[position]);

        // The features of the words that are sure to be classified are looked up together, so that their waits for memory overlap.
        private void FindRows(WeightTable weights, int length, bool needsScores)
        {
            Span<ulong> keys = Buffers.Take(ref _keys, length * MaxEntFeatures.MostKeys);
            Span<int> starts = Buffers.Take(ref _starts, length + 1);
            for (int position = 0; position < length; position++)
            {
                bool isSure = needsScores || Readings(position).Length > 1;
                starts[position + 1] = starts[position] + (isSure ? _features.Fixed(position, keys[starts[position]..]).Length : 0);
            }

            weights.Find(keys[..starts[length]], Buffers.Take(ref _rows, starts[length]));
        }

        private void Search(WeightTable weights, int length, float margin, bool needsScores)
        {
            FindRows(weights, length, needsScores);
            _lattice.Reset();
            _beam.Clear();
            _beam.Add(new Hypothesis(MaxEntFeatures.Boundary, MaxEntFeatures.Boundary, 0, 0, 0));
            for (int position = 0; position < length; position++)
            {
                // One history and one tag give every path the same score, which cannot change the best.
                if (!needsScores && _beam.Count == 1 && Readings(position) is [var only])
                {
                    Buffers.Take(ref _logProbabilities, _width)[only.Tag] = 0;
                }
                else
                {
                    Classify(weights, position, normalises: needsScores || _beam.Count > 1);
                }

                Extend(Readings(position));
                DropStragglers(margin);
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

        // log P(tag | history) of the word's tags, for each hypothesis in the beam. The normaliser matters only between histories.
        private void Classify(WeightTable weights, int position, bool normalises)
        {
            Span<ulong> keys = stackalloc ulong[MaxEntFeatures.MostKeys];
            _fixedScores.AsSpan().Clear();
            _fixedScores.AsSpan(TagCount).Fill(float.NegativeInfinity);
            if (_starts[position + 1] > _starts[position])
            {
                weights.Add(_rows.AsSpan(_starts[position].._starts[position + 1]), _fixedScores);
            }
            else
            {
                weights.Add(_features.Fixed(position, keys), _fixedScores);
            }
            Buffers.Grow(ref _logProbabilities, _beam.Count * _width);
            for (int i = 0; i < _beam.Count; i++)
            {
                Span<float> scores = _logProbabilities.Row(i, _width);
                _fixedScores.CopyTo(scores);
                weights.Add(_features.History(position, _beam[i].Previous, _beam[i].Tag, keys), scores);
                float greatest = Kernels.Max(scores);
                float logSum = greatest + (normalises ? MathF.Log(Kernels.Exp(scores, greatest, _powers)) : 0);
                foreach (TagDictionary.Reading reading in Readings(position))
                {
                    scores[reading.Tag] -= logSum;
                }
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

        private void DropStragglers(float margin)
        {
            Span<Hypothesis> all = CollectionsMarshal.AsSpan(_extended);
            (float best, int kept) = (float.NegativeInfinity, 0);
            foreach (ref readonly Hypothesis hypothesis in all)
            {
                best = float.MaxNative(best, hypothesis.Score);
            }

            foreach (Hypothesis hypothesis in all)
            {
                all[kept] = hypothesis;
                kept += hypothesis.Score < best - margin ? 0 : 1;
            }

            CollectionsMarshal.SetCount(_extended, kept);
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
