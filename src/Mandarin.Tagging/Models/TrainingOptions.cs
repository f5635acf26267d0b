using Mandarin.Tagging.Models;

namespace Mandarin.Tagging;

/// <summary>The kinds of tagger.</summary>
public enum Algorithm
{
    /// <summary>The second-order HMM: trains in a second or two.</summary>
    Hmm,

    /// <summary>The linear-chain CRF: the most accurate single tagger, and the fastest to tag with.</summary>
    Crf,

    /// <summary>The maximum-entropy tagger.</summary>
    MaxEnt,

    /// <summary>The bigram HMM with latent annotations.</summary>
    LatentHmm,

    /// <summary>Several taggers whose posteriors are averaged.</summary>
    Combined,

    /// <summary>Each word's commonest tag: a baseline.</summary>
    MostFrequent,
}

/// <summary>What to train. The options of an algorithm that is not in use have no effect.</summary>
public sealed record TrainingOptions
{
    /// <summary>The tagger; with a <see cref="Reranker"/>, the one whose lists it reranks.</summary>
    public Algorithm Algorithm { get; init; }

    /// <summary>For <see cref="Algorithm.Combined"/>, two or more other algorithms.</summary>
    public IReadOnlyList<Algorithm> Members { get; init; } = [Algorithm.Hmm, Algorithm.MaxEnt];

    /// <summary>Options of the HMM.</summary>
    public HmmOptions Hmm { get; init; } = new();

    /// <summary>Options of the CRF.</summary>
    public CrfOptions Crf { get; init; } = new();

    /// <summary>Options of the maximum-entropy tagger.</summary>
    public MaxEntOptions MaxEnt { get; init; } = new();

    /// <summary>Options of the latent HMM.</summary>
    public LatentHmmOptions LatentHmm { get; init; } = new();

    /// <summary>If set, a reranker is trained over the tagger.</summary>
    public RerankerOptions? Reranker { get; init; }

    /// <summary>Whether to train a segmenter too, so that the model takes raw text.</summary>
    public bool Segmenter { get; init; }

    /// <summary>A dictionary of <c>word [frequency] [tag]</c> lines, stored in the model as evidence for the CRF and the segmenter.</summary>
    public string? LexiconPath { get; init; }

    /// <summary>A folder with HowNet's <c>glossary.txt</c> and <c>WHOLE.DAT</c>, for the segmenter.</summary>
    public string? HowNetPath { get; init; }

    /// <summary>The encoding of the lexicon and the HowNet files, such as <c>gb18030</c>, for when it cannot be detected.</summary>
    public string? FallbackEncoding { get; init; }

    /// <summary>Tagged sentences to tune on, never trained on. Without them, whatever needs tuning holds out part of the training text.</summary>
    public IReadOnlyList<Sentence>? Dev { get; init; }

    /// <summary>Segmented text for self-training: it is tagged, and then weighs as much as the labelled text.</summary>
    public IReadOnlyList<Sentence>? Unlabeled { get; init; }

    /// <summary>Automatically labelled sentences in the corpus's own tags. They are trusted less than it is.</summary>
    public IReadOnlyList<Sentence>? Silver { get; init; }

    /// <summary>A model for the CRF tagger and the segmenter to start from, whatever its tags. The new model holds a copy of what it needs.</summary>
    public Tagger? Pretrained { get; init; }

    /// <summary>The greatest size of the model file, in millions of bytes. The CRF tagger and the segmenter drop features to fit.</summary>
    public double? MaxMegabytes { get; init; }

    /// <summary>The CRF tagger's tag for web and e-mail addresses, for a corpus that has none to learn it from.</summary>
    public string? AddressTag { get; init; }

    /// <summary>The CoNLL-U column that the model writes and is scored on. Null takes the one that the corpus was read from, or UPOS.</summary>
    public TagColumn? TagColumn { get; init; }

    /// <summary>Credits and terms to store in the model.</summary>
    public string Credits { get; init; } = "";

    /// <summary>The most threads to use. The model is the same for any number.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The single taggers that the model will hold.</summary>
    public IReadOnlyList<Algorithm> Taggers => Algorithm == Algorithm.Combined ? Members : [Algorithm];

    /// <summary>What is wrong with these options, by the command line's name for the option; null if nothing.</summary>
    public string? FindFault() => OptionRules.FindFault(this);

    /// <summary>What tuning chose for a combined tagger's members.</summary>
    internal float[]? MemberWeights { get; init; }

    /// <summary>Whether any part to be trained takes evidence from a lexicon.</summary>
    internal bool UsesLexicon => Taggers.Contains(Algorithm.Crf) || Segmenter || TrainsParser;

    internal bool TrainsParser => Reranker is { Parses: null } && Reranker.Features.HasFlag(RerankFeatures.Dependency);
}
