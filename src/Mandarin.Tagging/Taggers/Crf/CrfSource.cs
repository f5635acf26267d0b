using System.IO.Hashing;
using System.Runtime.InteropServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>A training set as the CRF tagger's features. Those of single words are made once, and shared by all their uses.</summary>
internal sealed class CrfSource : ChainSource
{
    private readonly TrainingSet _training;
    private readonly ContextFeatures _context;
    private readonly GuideAnswers? _answers;
    private readonly Description _boundary;

    // For each sentence, its words between two boundaries.
    private readonly Description[][] _described;
    private Description[] _words = [];
    private Words _sentence;
    private byte[] _labels = [];

    public CrfSource(TrainingSet training, CrfSetup setup, Job job)
    {
        (_training, _context) = (training, new ContextFeatures(setup.Basis));
        _answers = setup.CreateGuideAnswers();
        GuideScores = setup.CreateGuideScores(Kernels.Pad(training.TagCount));
        Weights = [.. training.Examples.Select(example => example.Weight)];
        _boundary = new Description([.. CrfFeatures.DescribeBoundary(new ulong[CrfFeatures.MostKeys])], WordTraits.Boundary);
        _described = Describe(LexiconBuilder.Jackknife(training, withAffixes: setup.Basis.Lexicon is null, job, "CRF"), setup, job);
    }

    public GuideScores? GuideScores { get; }

    public override IReadOnlyList<float> Weights { get; }

    public override long Positions => _training.Tokens;

    public override (Range Core, Range Extra) OwnFeatures => (CrfFeatures.OwnKeys, ContextFeatures.OwnKeys);

    public override ReadOnlySpan<byte> Load(int chain)
    {
        (Example example, _words) = (_training.Examples[chain], _described[chain]);
        _sentence = example.Words.Slice(0, _words.Length - 2);
        Span<WordTraits> traits = _context.Reset(_sentence.Count);
        Span<byte> labels = Buffers.Take(ref _labels, traits.Length);
        for (int i = 0; i < traits.Length; i++)
        {
            (traits[i], labels[i]) = (_words[i + 1].Traits, (byte)example.Tags[i]);
        }

        _answers?.Load(_sentence, [0.._sentence.Count]);
        return labels;
    }

    public override void WriteBaseScores(Span<float> scores)
    {
        scores.Clear();
        GuideScores?.AddTo(scores, _sentence, [0.._sentence.Count]);
    }

    public override int Core(int position, Span<ulong> keys)
    {
        Description word = _words[position + 1];
        word.Keys.CopyTo(keys);
        foreach (Role role in (ReadOnlySpan<Role>)[Role.Previous, Role.Next])
        {
            Range range = CrfFeatures.KeysOf(role, 0);
            _words[role == Role.Previous ? position : position + 2].Keys.AsSpan(range).CopyTo(keys[range]);
        }

        return word.Keys.Length + (_answers?.Describe(position, word.Traits, _sentence[position].Length, keys[word.Keys.Length..]) ?? 0);
    }

    public override void Extra(ReadOnlySpan<int> positions, Span<ulong> keys, Span<int> ends) =>
        _context.Extract(_sentence, positions, keys, ends);

    private Description[][] Describe(Lexicon[] seen, CrfSetup setup, Job job)
    {
        var sentences = new Description[seen.Length][];
        Span<ulong> storage = stackalloc ulong[CrfFeatures.MostKeys];
        Dictionary<Lexicon, (CrfFeatures Features, Dictionary<ulong, Description> Words)> folds = [];
        Dictionary<ulong, Description> distinct = [];
        foreach ((int index, Example example) in _training.Examples.Index())
        {
            ref var fold = ref CollectionsMarshal.GetValueRefOrAddDefault(folds, seen[index], out bool exists);
            fold = exists ? fold : (new CrfFeatures(seen[index], setup), []);
            sentences[index] = [.. Enumerable.Repeat(_boundary, example.LengthInTraining(index) + 2)];
            for (int i = 0; i < sentences[index].Length - 2; i++)
            {
                ref Description? word = ref CollectionsMarshal.GetValueRefOrAddDefault(fold.Words, example.Keys[i], out _);
                if (word is null)
                {
                    // Most words look the same from every fold. What recurs in the whole text is not known from the others.
                    ReadOnlySpan<ulong> keys = fold.Features.Describe(example.Words[i], example.Keys[i], storage, out WordTraits traits);
                    word = CollectionsMarshal.GetValueRefOrAddDefault(
                        distinct,
                        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(keys)),
                        out _
                    ) ??= new Description([.. keys], traits with { Recurs = true });
                }

                sentences[index][i + 1] = word;
            }

            job.ReportStep("CRF: describing words", index + 1, sentences.Length);
        }

        return sentences;
    }

    private sealed record Description(ulong[] Keys, WordTraits Traits);
}
