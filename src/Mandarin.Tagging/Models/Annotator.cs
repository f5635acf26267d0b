using System.Numerics.Tensors;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Parsing;
using Mandarin.Tagging.Reranking;
using Mandarin.Tagging.Segmentation;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Models;

/// <summary>Runs a model's parts over one sentence after another. It holds one thread's scratch space.</summary>
internal sealed class Annotator(Model model)
{
    private readonly TagDecoder _decoder = model.Tagger.CreateDecoder();
    private readonly CandidateList _candidates = new();
    private readonly int _tagCount = model.TagSet.Count;
    private SegmentDecoder? _segmenter;
    private CandidateFeatures? _rerankScratch;
    private Func<Words, DependencyTree>? _parser;
    private (UserDictionary? Dictionary, string[] Names) _tagNames = (null, model.TagSet.Names);
    private int[] _userTags = [];
    private int[] _pins = [];
    private int[] _ranked = [];
    private float[] _posteriors = [];
    private float[] _pathRatios = [];

    /// <summary>The sentence being worked on.</summary>
    public Annotation Sentence { get; } = new();

    /// <summary>Fails if the model lacks a part that the options need.</summary>
    public static void Check(Model model, TaggingOptions options, bool raw)
    {
        _ = raw ? model.RequireSegmenter() : null;
        if (
            Reranks(model, options)
            && model.RequireReranker().Families.HasFlag(RerankFeatures.Dependency)
            && model.Parser is null
            && options.ParseBank is null
        )
        {
            throw new MissingPartException(
                "the model's reranker was trained on outside parses; give them with --parses, or use --no-rerank",
                model.Name
            );
        }
    }

    public static bool Reranks(Model model, TaggingOptions options) =>
        options.Rerank ?? (model.Reranker is { IsOnByDefault: true } && options.Threshold is null);

    /// <summary>Whether <see cref="TagAll"/> does all that the options ask for.</summary>
    public static bool WantsBestPathOnly(Model model, TaggingOptions options) =>
        options is { Dictionary: null, Probabilities: false, Threshold: null } && !Reranks(model, options);

    /// <summary>Takes a line of raw text as the sentence.</summary>
    public void Segment(ReadOnlySpan<char> text, TaggingOptions options)
    {
        Sentence.Line.Reset(text);
        Segment([Sentence.Line], options);
        Sentence.Reset(Sentence.Line.Words);
        (Sentence.Source, Sentence.IsRaw) = (null, true);
    }

    /// <summary>Finds the words of each buffer's text.</summary>
    public void Segment(ReadOnlySpan<WordBuffer> lines, TaggingOptions options) =>
        (_segmenter ??= new SegmentDecoder(model.RequireSegmenter(), _decoder)).Segment(lines, options.JointCandidates, options.Dictionary);

    /// <summary>Writes the best tags of several sentences, one after another.</summary>
    public void TagAll(ReadOnlySpan<Words> sentences, Span<byte> tags) => _decoder.TagAll(sentences, tags);

    /// <summary>Gives the sentence tags that <see cref="TagAll"/> found.</summary>
    public void SetTags(ReadOnlySpan<byte> tags) => Sentence.SetTags(model.TagSet.Names, tags);

    /// <summary>Tags the sentence.</summary>
    public void Tag(TaggingOptions options)
    {
        Words words = Sentence.Words;
        ReadOnlySpan<int> pins = Pin(words, options.Dictionary);
        bool reranks = Reranks(model, options) && words.Count > 0;
        Span<float> posteriors = Buffers.Take(
            ref _posteriors,
            options.Probabilities || options.Threshold is not null ? words.Count * _tagCount : 0
        );
        Span<float> ratios = Buffers.Take(
            ref _pathRatios,
            options is { Threshold: not null, MultiTagging: MultiTagging.Paths } ? posteriors.Length : 0
        );
        ReadOnlySpan<byte> chosen =
            reranks && posteriors.IsEmpty
                ? default
                : _decoder.Tag(
                    words,
                    new DecodingRequest
                    {
                        Pins = pins,
                        Posteriors = posteriors,
                        PathRatios = ratios,
                    }
                );
        if (reranks)
        {
            _decoder.NBest(words, model.RequireReranker().Candidates, _candidates, pins);
            chosen = _candidates[Rerank(_candidates, options)];
        }

        Span<int> tags = Sentence.SetTags(_tagNames.Names, chosen);

        // Keeping tags by their posteriors puts the likeliest first, which need not be on the best path.
        for (int i = 0; i < tags.Length && options.Threshold is not null && ratios.IsEmpty && !reranks; i++)
        {
            tags[i] = TensorPrimitives.IndexOfMax<float>(_posteriors.Row(i, _tagCount));
        }

        for (int i = 0; i < pins.Length; i++)
        {
            tags[i] = _userTags[i] < 0 ? tags[i] : _tagCount + _userTags[i];
        }

        if (!posteriors.IsEmpty)
        {
            AddProbabilities(tags, ratios.IsEmpty ? _posteriors : _pathRatios, options.Threshold);
        }
    }

    /// <summary>The sentence's best taggings; valid until the next call.</summary>
    public CandidateList NBest(int count)
    {
        _decoder.NBest(Sentence.Words, count, _candidates);
        return _candidates;
    }

    /// <summary>P(tag | sentence), a row for each word; valid until the next call.</summary>
    public ReadOnlySpan<float> Posteriors()
    {
        Span<float> posteriors = Buffers.Take(ref _posteriors, Sentence.Words.Count * _tagCount);
        _decoder.Tag(Sentence.Words, new DecodingRequest { Posteriors = posteriors });
        return posteriors;
    }

    /// <summary>The rank of the best of the sentence's candidates.</summary>
    public int Rerank(CandidateList candidates, TaggingOptions options)
    {
        Reranker reranker = model.RequireReranker();
        DependencyTree? tree = reranker.Families.HasFlag(RerankFeatures.Dependency)
            ? options.ParseBank?.Find(Sentence.Words, Sentence.Where) ?? Parse()
            : null;
        return reranker.Choose(Sentence.Words, candidates, tree, _rerankScratch ??= reranker.CreateScratch());
    }

    public DependencyTree Parse() =>
        (
            _parser ??= model.Parser?.CreateDecoder()
                ?? throw new MissingPartException("the model has no parser; train one with --features ngram,morph,dependency", model.Name)
        )(Sentence.Words);

    // A user's tags are numbered after the model's. Those that the model has too also steer the words around them.
    private ReadOnlySpan<int> Pin(Words words, UserDictionary? dictionary)
    {
        if (_tagNames.Dictionary != dictionary)
        {
            _tagNames = (dictionary, [.. model.TagSet.Names, .. dictionary?.Tags ?? []]);
        }

        if (dictionary is null)
        {
            return default;
        }

        dictionary.FindTags(words, Buffers.Take(ref _userTags, words.Count));
        Span<int> pins = Buffers.Take(ref _pins, words.Count);
        for (int i = 0; i < pins.Length; i++)
        {
            pins[i] = _userTags[i] < 0 ? -1 : model.TagSet.IndexOf(dictionary.Tags[_userTags[i]]);
        }

        return pins;
    }

    private void AddProbabilities(ReadOnlySpan<int> tags, float[] merits, double? threshold)
    {
        Span<float> probabilities = Sentence.SetProbabilities();
        for (int i = 0; i < tags.Length; i++)
        {
            Span<float> posteriors = _posteriors.Row(i, _tagCount);
            probabilities[i] = tags[i] < _tagCount ? Math.Min(1, posteriors[tags[i]]) : 1;
            if (threshold is null)
            {
                continue;
            }

            Sentence.Keep(i, new TagProbability(Sentence.Tag(i), probabilities[i]));
            Span<int> ranked = Buffers.Take(ref _ranked, _tagCount);
            ReadOnlySpan<float> merit = merits.Row(i, _tagCount);
            double least = threshold.Value * TensorPrimitives.Max(merit);
            int kept = 0;
            for (int tag = 0; tag < _tagCount && tags[i] < _tagCount; tag++)
            {
                if (tag != tags[i] && merit[tag] >= least)
                {
                    // The row is spent by now, so it holds the sort keys.
                    (ranked[kept], posteriors[kept]) = (tag, -posteriors[tag]);
                    kept++;
                }
            }

            posteriors[..kept].Sort(ranked[..kept]);
            for (int rank = 0; rank < kept; rank++)
            {
                Sentence.Keep(i, new TagProbability(_tagNames.Names[ranked[rank]], -posteriors[rank]));
            }
        }
    }
}
