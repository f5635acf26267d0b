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
    private WordParts? _parts;
    private TagNaming? _naming;
    private WordBuffer[] _plainWords = [];
    private Words[] _plainSentences = [];
    private int[] _userTags = [];
    private int[] _pins = [];
    private int[] _ranked = [];
    private float[] _posteriors = [];
    private float[] _pathRatios = [];
    private float[] _merged = [];

    /// <summary>The sentence being worked on.</summary>
    public Annotation Sentence { get; } = new();

    /// <summary>Fails if the model lacks a part that the options need.</summary>
    public static void Check(Model model, TaggingOptions options, bool raw, bool tags = true)
    {
        _ = raw ? model.RequireSegmenter() : null;
        if (!tags)
        {
            return;
        }

        if (!model.Info.HasTagger)
        {
            throw new MissingPartException("the model was trained on untagged text, and serves only 'zhtag segment'", model.Name);
        }

        _ = options.UniversalTags ? TagNaming.RequireGlossary(model) : null;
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
        options is { Probabilities: false, Threshold: null } && !Reranks(model, options);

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
        (_segmenter ??= new SegmentDecoder(model.RequireSegmenter(), _decoder)).Segment(
            lines,
            model.Info.HasTagger ? options.JointCandidates : 1,
            options.Dictionary,
            options.DictionaryMode
        );

    /// <summary>The words, each followed by the shorter ones inside it; valid until the next call.</summary>
    public Words WithParts(Words words, TaggingOptions options) =>
        (_parts ??= new WordParts(model.RequireSegmenter())).Add(words, options.Dictionary);

    /// <summary>Writes the best tags of several sentences, one after another.</summary>
    public void TagAll(ReadOnlySpan<Words> sentences, Span<byte> tags)
    {
        Span<Words> plain = Buffers.Take(ref _plainSentences, sentences.Length);
        for (int i = 0; i < plain.Length; i++)
        {
            plain[i] = ForLookup(sentences[i], i);
        }

        _decoder.TagAll(plain, tags);
    }

    /// <summary>Gives the sentence tags that <see cref="TagAll"/> found.</summary>
    public void SetTags(ReadOnlySpan<byte> tags, TaggingOptions options)
    {
        ReadOnlySpan<int> pins = Pin(options);
        for (int i = 0; i < pins.Length; i++)
        {
            // A pin that the best path obeys anyway changes nothing.
            if (pins[i] >= 0 && pins[i] != tags[i])
            {
                tags = _decoder.Tag(ForLookup(Sentence.Words), new DecodingRequest { Pins = pins });
                break;
            }
        }

        Name(Sentence.SetTags(_naming!.OwnNames, tags));
    }

    /// <summary>Tags the sentence.</summary>
    public void Tag(TaggingOptions options)
    {
        Words words = ForLookup(Sentence.Words);
        ReadOnlySpan<int> pins = Pin(options);
        bool reranks = Reranks(model, options) && words.Count > 0;
        Span<float> posteriors = Buffers.Take(
            ref _posteriors,
            options.Probabilities || options.Threshold is not null ? words.Count * _tagCount : 0
        );
        Span<float> ratios = Buffers.Take(
            ref _pathRatios,
            options is { Threshold: not null, MultiTagging: MultiTagging.Paths } ? posteriors.Length : 0
        );
        var request = new DecodingRequest
        {
            Pins = pins,
            Posteriors = posteriors,
            PathRatios = ratios,
        };
        ReadOnlySpan<byte> chosen = reranks && posteriors.IsEmpty ? default : _decoder.Tag(words, request);
        if (reranks)
        {
            _decoder.NBest(words, model.RequireReranker().Candidates, _candidates, pins);
            chosen = _candidates[Rerank(_candidates, options)];
        }

        Span<int> tags = Sentence.SetTags(_naming!.OwnNames, chosen);

        // Keeping tags by their posteriors puts the likeliest first, which need not be on the best path.
        for (int i = 0; i < tags.Length && options.Threshold is not null && ratios.IsEmpty && !reranks; i++)
        {
            tags[i] = TensorPrimitives.IndexOfMax<float>(_posteriors.Row(i, _tagCount));
        }

        Name(tags);
        if (!posteriors.IsEmpty)
        {
            AddProbabilities(byPaths: !ratios.IsEmpty, options.Threshold);
        }
    }

    /// <summary>The sentence's best taggings; valid until the next call.</summary>
    public CandidateList NBest(int count)
    {
        _decoder.NBest(ForLookup(Sentence.Words), count, _candidates);
        return _candidates;
    }

    /// <summary>P(tag | sentence), a row for each word; valid until the next call.</summary>
    public ReadOnlySpan<float> Posteriors()
    {
        Span<float> posteriors = Buffers.Take(ref _posteriors, Sentence.Words.Count * _tagCount);
        _decoder.Tag(ForLookup(Sentence.Words), new DecodingRequest { Posteriors = posteriors });
        return posteriors;
    }

    /// <summary>The rank of the best of the sentence's candidates.</summary>
    public int Rerank(CandidateList candidates, TaggingOptions options)
    {
        Reranker reranker = model.RequireReranker();
        DependencyTree? tree = reranker.Families.HasFlag(RerankFeatures.Dependency)
            ? options.ParseBank?.Find(Sentence.Words, Sentence.Where) ?? Parse()
            : null;
        return reranker.Choose(ForLookup(Sentence.Words), candidates, tree, _rerankScratch ??= reranker.CreateScratch());
    }

    public DependencyTree Parse() =>
        (
            _parser ??= model.Parser?.CreateDecoder()
                ?? throw new MissingPartException("the model has no parser; train one with --features ngram,morph,dependency", model.Name)
        )(ForLookup(Sentence.Words));

    // The words as the model should see them. A copy lasts until the same slot is used again.
    private Words ForLookup(Words words, int slot = 0)
    {
        if (model.File.StoredVersion == 1 || !Lookalikes.AreIn(words.Text))
        {
            return words;
        }

        return Lookalikes.Replace(words, Buffers.Take(ref _plainWords, slot + 1)[slot] ??= new WordBuffer());
    }

    // A user's tags that the model has too also steer the words around them.
    private ReadOnlySpan<int> Pin(TaggingOptions options)
    {
        if (_naming is null || _naming.Dictionary != options.Dictionary || _naming.IsUniversal != options.UniversalTags)
        {
            _naming = new TagNaming(model, options);
        }

        if (_naming.Pins.Length == 0)
        {
            return default;
        }

        Span<int> pins = Buffers.Take(ref _pins, Sentence.Words.Count);
        _naming.Dictionary!.Table.FindTags(Sentence.Words, Buffers.Take(ref _userTags, pins.Length));
        for (int i = 0; i < pins.Length; i++)
        {
            pins[i] = _userTags[i] < 0 ? -1 : _naming.Pins[_userTags[i]];
        }

        return pins;
    }

    // Puts a user's tags in place of the model's, and then universal ones in place of both.
    private void Name(Span<int> own)
    {
        for (int i = 0; i < own.Length && _naming!.Pins.Length > 0; i++)
        {
            own[i] = _userTags[i] < 0 ? own[i] : _tagCount + _userTags[i];
        }

        if (_naming!.IsUniversal)
        {
            Span<int> tags = Sentence.Retag(_naming.Names);
            for (int i = 0; i < tags.Length; i++)
            {
                tags[i] = _naming.Output(Sentence.OriginalNumbers[i], Sentence.Words, Sentence.OriginalNumbers, i);
            }
        }
    }

    private void AddProbabilities(bool byPaths, double? threshold)
    {
        Span<float> probabilities = Sentence.SetProbabilities();
        ReadOnlySpan<int> own = Sentence.OriginalNumbers;
        int count = _naming!.IsUniversal ? _naming.Names.Length : _tagCount;
        for (int i = 0; i < own.Length; i++)
        {
            Span<float> posteriors = _posteriors.Row(i, _tagCount);
            Span<float> merits = byPaths ? _pathRatios.Row(i, _tagCount) : posteriors;
            if (_naming.IsUniversal)
            {
                Span<float> merged = Buffers.TakeCleared(ref _merged, 2 * count);
                for (int tag = 0; tag < _tagCount; tag++)
                {
                    int output = _naming.Output(tag, Sentence.Words, own, i);
                    merged[output] += posteriors[tag];
                    merged[count + output] = Math.Max(merged[count + output], merits[tag]);
                }

                posteriors = merged[..count];
                merits = byPaths ? merged[count..] : posteriors;
            }

            bool isForced = own[i] >= _tagCount;
            probabilities[i] = isForced ? 1 : Math.Min(1, posteriors[Sentence.TagNumbers[i]]);
            if (threshold is not null)
            {
                Sentence.Keep(i, new TagProbability(Sentence.Tag(i), probabilities[i]));
                KeepRivals(
                    i,
                    posteriors,
                    merits,
                    isForced ? double.PositiveInfinity : threshold.Value * TensorPrimitives.Max<float>(merits)
                );
            }
        }
    }

    private void KeepRivals(int word, Span<float> posteriors, ReadOnlySpan<float> merits, double least)
    {
        Span<int> ranked = Buffers.Take(ref _ranked, posteriors.Length);
        int kept = 0;
        for (int tag = 0; tag < posteriors.Length; tag++)
        {
            if (tag != Sentence.TagNumbers[word] && merits[tag] >= least)
            {
                // The row is spent by now, so it holds the sort keys.
                (ranked[kept], posteriors[kept]) = (tag, -posteriors[tag]);
                kept++;
            }
        }

        posteriors[..kept].Sort(ranked[..kept]);
        for (int rank = 0; rank < kept; rank++)
        {
            Sentence.Keep(word, new TagProbability(Sentence.TagNames[ranked[rank]], -posteriors[rank]));
        }
    }
}
