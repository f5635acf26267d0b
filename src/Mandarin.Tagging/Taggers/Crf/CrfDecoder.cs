using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>Scores any number of sentences as one run of words, with as many empty words between them as a feature can reach over.</summary>
internal sealed class CrfDecoder(ChainWeights weights, WordScorer wordScorer, CrfSetup setup) : TagDecoder(weights.Transitions.Labels)
{
    // No features can make up for this lead.
    private const float Certain = 100;

    private readonly int _width = weights.Transitions.Width;
    private readonly ChainLattice _lattice = new(weights.Transitions);
    private readonly PrunedViterbi _pruned = new(weights.Transitions);
    private readonly Doubts _doubts = weights.CreateDoubts();
    private readonly ContextFeatures _context = new(setup.Basis);
    private readonly WordBuffer _run = new();
    private readonly GuideAnswers? _answers = setup.CreateGuideAnswers();
    private readonly GuideScores? _guideScores = setup.CreateGuideScores(weights.Transitions.Width);
    private Range[] _sentences = [];
    private float[] _best = [];
    private float[] _scores = [];
    private int[] _positions = [];
    private int[] _ends = [];
    private ulong[] _keys = [];
    private uint[] _rows = [];

    protected override bool IsUnnormalised => true;

    public override Lattice Fill(Words words)
    {
        _lattice.Reset(words.Count);
        Score(words, [0..words.Count], _lattice.Rows);
        return _lattice;
    }

    /// <summary>Writes a row for each word of a run, in which the sentences lie where the ranges say.</summary>
    public void Score(Words run, ReadOnlySpan<Range> sentences, Span<float> scores)
    {
        Span<WordTraits> traits = _context.Reset(run.Count);
        wordScorer.Score(run, traits, scores);
        _guideScores?.AddTo(scores, run, sentences);
        if (_answers is not null)
        {
            AddAnswers(_answers, run, sentences, traits, scores);
        }

        for (int word = 0; word < traits.Length; word++)
        {
            if (traits[word].Coarse < 0)
            {
                scores[(word * _width) + ~traits[word].Coarse] += Certain;
            }
        }

        // The empty words get one sure tag each, so that they are never in doubt.
        foreach (Range sentence in sentences)
        {
            for (int word = sentence.End.Value; word < Math.Min(run.Count, sentence.End.Value + ContextFeatures.Reach); word++)
            {
                scores[word * _width] = 1e6f;
            }
        }

        Span<int> doubtful = Buffers.Take(ref _positions, run.Count);
        doubtful = doubtful[.._doubts.FindByRows(scores, doubtful)];
        Span<ulong> keys = Buffers.Take(ref _keys, doubtful.Length * ContextFeatures.MostKeys);
        Span<int> ends = Buffers.Take(ref _ends, doubtful.Length);
        _context.Extract(run, doubtful, keys, ends);
        weights.Add(keys, ends, doubtful, scores, ref _rows);
    }

    protected override void TagGroup(ReadOnlySpan<Words> sentences, Span<byte> tags)
    {
        Span<Range> chains = Buffers.Take(ref _sentences, sentences.Length);
        _run.Reset([]);
        for (int i = 0; i < sentences.Length; i++)
        {
            chains[i] = _run.Count..(_run.Count + sentences[i].Count);
            _run.Append(sentences[i], emptyWords: ContextFeatures.Reach);
        }

        Span<float> scores = Buffers.Take(ref _scores, _run.Count * _width);
        Score(_run.Words, chains, scores);
        foreach (ref Range chain in chains)
        {
            chain = (chain.Start.Value * _width)..(chain.End.Value * _width);
        }

        Span<float> best = Buffers.Take(ref _best, scores.Length);
        if (_width == Row16.Width)
        {
            NarrowViterbi<Row16>.ForwardAll(scores, chains, weights.Transitions, best);
        }

        for (int i = 0; i < sentences.Length; tags = tags[sentences[i++].Count..])
        {
            if (_width == Row16.Width)
            {
                NarrowViterbi<Row16>.Backtrack(best[chains[i]], weights.Transitions, tags[..sentences[i].Count]);
            }
            else if (_width > Row4.Width && _width <= PrunedViterbi.Widest)
            {
                _pruned.Decode(scores[chains[i]], best, tags[..sentences[i].Count]);
            }
            else if (sentences[i].Count > 0)
            {
                _lattice.Reset(sentences[i].Count);
                scores[chains[i]].CopyTo(_lattice.Rows);
                _lattice.Viterbi(tags);
            }
        }
    }

    private void AddAnswers(
        GuideAnswers answers,
        Words run,
        ReadOnlySpan<Range> sentences,
        ReadOnlySpan<WordTraits> traits,
        Span<float> scores
    )
    {
        answers.Load(run, sentences);
        Span<ulong> keys = Buffers.Take(ref _keys, run.Count * GuideAnswers.MostKeys);
        Span<int> ends = Buffers.Take(ref _ends, run.Count);
        Span<int> positions = Buffers.Take(ref _positions, run.Count);
        for (int word = 0, count = 0; word < run.Count; word++)
        {
            positions[word] = word;
            ends[word] = count += traits[word].IsBoundary
                ? 0
                : answers.Describe(word, traits[word], run.Bounds(word).Length, keys[count..]);
        }

        weights.Add(keys, ends, positions, scores, ref _rows);
    }
}
