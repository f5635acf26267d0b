using System.CommandLine;
using Mandarin.Tagging.Cli.Hosting;

namespace Mandarin.Tagging.Cli.Options;

/// <summary>The options that say what to train, for <c>train</c> and <c>cross-validate</c>.</summary>
/// <param name="foldsName">The name of the option for the reranker's jackknife.</param>
internal sealed class Training(string foldsName)
{
    private static readonly string[] AlgorithmNames = [.. Enum.GetValues<Algorithm>().Select(OptionNames.Of), OptionNames.Rerank];

    private readonly Option<string?> _algorithm = Parsers.OneOf(
        "--algorithm",
        "What to train (default: hmm, or crf with --pretrained or --max-size)",
        AlgorithmNames,
        name => AlgorithmNames.Contains(name) ? name : null
    );
    private readonly Option<string?> _dev = Parsers.Path("--dev", "CORPUS", "A corpus to tune on, never trained on");
    private readonly Option<string?> _unlabeled = Parsers.Path("--unlabeled", "FILE", "Segmented text for self-training");
    private readonly Option<string[]> _silver = Parsers.Paths(
        "--silver",
        "CORPUS",
        "Automatically labelled text, trusted less (repeatable)"
    );
    private readonly Option<string?> _pretrained = Parsers.Path(
        "--pretrained",
        "MODEL",
        "CRF, segmenter: start from this model, whatever its tags"
    );
    private readonly Option<double?> _maxSize = Parsers.Custom(
        "--max-size",
        "MB",
        "CRF, segmenter: drop features until the file fits",
        "a number",
        Parsers.Real
    );
    private readonly Option<string?> _addressTag = Parsers.Path("--address-tag", "TAG", "CRF: the tag for web and e-mail addresses");
    private readonly Option<bool> _segmenter = Parsers.Flag("--segmenter", "Train a segmenter too, for raw text");
    private readonly Option<string?> _lexicon = Parsers.Path("--lexicon", "FILE", "CRF, segmenter: a dictionary to use as evidence");
    private readonly Option<string?> _howNet = Parsers.Path("--hownet", "DIR", "Segmenter: a HowNet folder, for semantic classes");
    private readonly Option<string?> _credits = Parsers.Path("--credits", "FILE", "Credits and terms to store in the model");
    private readonly Option<double[]?> _lambda = Parsers.RealsOrAuto(
        "--lambda",
        "0..1|auto",
        "HMM: the weight of left-to-right emissions (default: 0.5)"
    );
    private readonly Option<UnknownWordModel?> _unknownWords = Parsers.Choice<UnknownWordModel>(
        "--unknown-words",
        "HMM: the unknown-word model (default: positional)"
    );
    private readonly Option<bool> _splitPunctuation = Parsers.Flag(
        "--split-punctuation",
        "HMM: give each punctuation mark an internal tag"
    );
    private readonly Option<int?> _epochs = Parsers.Whole("--epochs", $"CRF: passes over the text (default: {new CrfOptions().Epochs})");
    private readonly Option<int?> _stages = Parsers.Whole("--stages", "MaxEnt: 1 or 2 (default: 2)");
    private readonly Option<double?> _prior = Parsers.Custom(
        "--prior",
        "VARIANCE",
        "MaxEnt: the variance of the Gaussian prior (default: 5)",
        "a number",
        Parsers.Real
    );
    private readonly Option<int?> _iterations = Parsers.Whole("--iterations", "MaxEnt: the most L-BFGS iterations (default: 400)");
    private readonly Option<int?> _beam = Parsers.Whole("--beam", "MaxEnt: the width of the beam (default: 10)");
    private readonly Option<int?> _splits = Parsers.Whole(
        "--splits",
        "Latent HMM: split-merge rounds, 0 for a plain bigram HMM (default: chosen on dev)"
    );
    private readonly Option<Algorithm[]?> _members = Parsers.Choices(
        "--members",
        "Combined: the taggers (default: hmm,maxent)",
        Enum.GetValues<Algorithm>().Where(algorithm => algorithm != Algorithm.Combined).ToArray()
    );
    private readonly Option<Algorithm?> _base = Parsers.Choice<Algorithm>(
        "--base",
        "Reranker: the tagger whose lists it reranks (default: hmm)"
    );
    private readonly Option<Boosting?> _boosting = Parsers.Choice<Boosting>("--boosting", "Reranker: the variant (default: update-once)");
    private readonly Option<RerankFeatures[]?> _features = Parsers.Choices(
        "--features",
        "Reranker: any of ngram, morph and dependency (default: ngram,morph)",
        RerankFeatures.NGram,
        RerankFeatures.Morphological,
        RerankFeatures.Dependency
    );

    private readonly Option<double[]?> _epsilon = Parsers.RealsOrAuto(
        "--epsilon",
        "LIST|auto",
        "Reranker: smoothing values to try (default: by corpus size)"
    );
    private readonly Option<double[]?> _beta = Parsers.RealsOrAuto(
        "--beta",
        "LIST|auto",
        "Reranker, regularized: penalty values to try (default: 0.2)"
    );
    private readonly Option<int?> _rounds = Parsers.Whole("--rounds", "Reranker: the most boosting rounds (default: 600000)");
    private readonly Option<int?> _folds = Parsers.Whole(foldsName, "Reranker: the folds of its jackknife (default: 20)");
    private readonly Option<bool> _optIn = Parsers.Flag("--no-rerank", "Reranker: store it, but use it only when tag is given --rerank");

    public Option[] All =>
        [
            _algorithm,
            _dev,
            _silver,
            _unlabeled,
            _pretrained,
            _maxSize,
            _addressTag,
            _segmenter,
            _lexicon,
            _howNet,
            _credits,
            _lambda,
            _unknownWords,
            _splitPunctuation,
            _epochs,
            _stages,
            _prior,
            _iterations,
            _beam,
            _splits,
            Common.Seed,
            _members,
            .. RerankerOnly,
            Common.HeadRules,
        ];

    private Option[] RerankerOnly =>
        [_base, _boosting, _features, _epsilon, _beta, _rounds, _folds, Common.Candidates, _optIn, Common.Parses];

    /// <summary>The options as given, checked against each other; no file is read yet.</summary>
    public TrainingOptions Parse(VerbRun run)
    {
        Algorithm usual = run.Has(_pretrained) || run.Has(_maxSize) || run.Has(_addressTag) ? Algorithm.Crf : Algorithm.Hmm;
        string algorithm = run.Get(_algorithm) ?? OptionNames.Of(usual);
        var defaults = new TrainingOptions();
        var options = new TrainingOptions
        {
            Algorithm = algorithm == OptionNames.Rerank ? run.Get(_base) ?? usual : OptionNames.Parse<Algorithm>(algorithm)!.Value,
            Members = run.Get(_members) ?? defaults.Members,
            Hmm = new HmmOptions
            {
                Lambda = run.Get(_lambda) switch
                {
                    null => defaults.Hmm.Lambda,
                    [] => null,
                    [double one] => one,
                    _ => throw new UsageException("--lambda needs one number, or 'auto'"),
                },
                UnknownWords = run.Get(_unknownWords) ?? default,
                SplitPunctuation = run.Has(_splitPunctuation) ? run.Get(_splitPunctuation) : null,
            },
            Crf = new CrfOptions { Epochs = run.Get(_epochs) ?? defaults.Crf.Epochs },
            MaxEnt = new MaxEntOptions
            {
                Stages = run.Get(_stages) ?? defaults.MaxEnt.Stages,
                PriorVariance = run.Get(_prior) ?? defaults.MaxEnt.PriorVariance,
                Iterations = run.Get(_iterations) ?? defaults.MaxEnt.Iterations,
                Beam = run.Get(_beam) ?? defaults.MaxEnt.Beam,
            },
            LatentHmm = new LatentHmmOptions { Splits = run.Get(_splits), Seed = run.Get(Common.Seed) ?? 0 },
            Reranker = algorithm == OptionNames.Rerank ? ParseReranker(run) : null,
            Segmenter = run.Get(_segmenter),
            LexiconPath = run.Files.Protect(run.Get(_lexicon)),
            HowNetPath = run.Get(_howNet),
            FallbackEncoding = run.Get(Common.Encoding),
            Pretrained = run.Get(_pretrained) is string name ? run.LoadModel(name) : null,
            MaxMegabytes = run.Get(_maxSize),
            AddressTag = run.Get(_addressTag),
            TagColumn = run.Get(Common.Tags),
            Threads = run.Threads,
        };
        CheckApplicable(run, options);
        return options.FindFault() is string fault
            ? throw new UsageException($"--{fault.Replace("folds", _folds.Name[2..], StringComparison.Ordinal)}")
            : options;
    }

    /// <summary>A segmenter can learn from text with no tags.</summary>
    public static TagUse TagsNeeded(TrainingOptions options) => options.Segmenter ? TagUse.Optional : TagUse.Required;

    /// <summary>Adds what the options' files hold.</summary>
    public TrainingOptions ReadFiles(VerbRun run, TrainingOptions options)
    {
        _ = options.HowNetPath is null ? null : run.Files.Find(options.HowNetPath);
        TagUse tags = TagsNeeded(options);
        return options with
        {
            Dev = run.Get(_dev) is string dev ? run.ReadBeside(dev, tags) : null,
            Silver = run.Get(_silver) is { } silver ? [.. silver.SelectMany(path => run.ReadBeside(path, tags))] : null,
            Unlabeled = run.Get(_unlabeled) is string unlabeled ? run.ReadBeside(unlabeled, TagUse.Ignored) : null,
            Credits = run.Get(_credits) is string credits ? ReadCredits(run, credits) : "",
            Reranker = options.Reranker is null ? null : options.Reranker with { Parses = run.ReadParses() },
        };
    }

    private static string ReadCredits(VerbRun run, string path) =>
        string.Join('\n', run.Files.Find(path).SelectMany(file => file.ReadLines(run.Get(Common.Encoding))));

    private RerankerOptions ParseReranker(VerbRun run)
    {
        var defaults = new RerankerOptions { Boosting = run.Get(_boosting) ?? default };
        return defaults with
        {
            Features = run.Get(_features)?.Aggregate((all, family) => all | family) ?? defaults.Features,
            Smoothing = (run.Get(_epsilon) ?? run.Get(_beta)) switch
            {
                null => [],
                [] => RerankerOptions.SearchRange(defaults.Boosting),
                double[] values => values,
            },
            Rounds = run.Get(_rounds) ?? defaults.Rounds,
            Folds = run.Get(_folds) ?? defaults.Folds,
            Candidates = run.Get(Common.Candidates) ?? defaults.Candidates,
            ByDefault = !run.Get(_optIn),
        };
    }

    private void CheckApplicable(VerbRun run, TrainingOptions options)
    {
        bool parses = options.Reranker?.Features.HasFlag(RerankFeatures.Dependency) ?? false;
        run.OnlyIf(options.Reranker is not null, "to --algorithm rerank", RerankerOnly);
        run.OnlyIf(options.Algorithm == Algorithm.Combined, "to --algorithm combined", _members);
        run.OnlyIf(options.Taggers.Contains(Algorithm.Hmm), "to the hmm tagger", _lambda, _unknownWords, _splitPunctuation);
        run.OnlyIf(options.Taggers.Contains(Algorithm.Crf), "to the crf tagger", _epochs);
        run.OnlyIf(options.Taggers.Contains(Algorithm.MaxEnt), "to the maxent tagger", _stages, _prior, _iterations, _beam);
        run.OnlyIf(options.Taggers.Contains(Algorithm.LatentHmm), "to the latent-hmm tagger", _splits, Common.Seed);
        run.OnlyIf(
            options.Taggers.Contains(Algorithm.Crf) || options.Segmenter || (parses && !run.Has(Common.Parses)),
            "to the crf tagger, the segmenter and the parser",
            _lexicon
        );
        run.OnlyIf(options.Segmenter, "with --segmenter", _howNet);
        run.OnlyIf(parses, "with --features dependency", Common.Parses, Common.HeadRules);
        run.OnlyIf(options.Reranker?.Boosting == Boosting.Regularized, "to --boosting regularized", _beta);
        run.OnlyIf(options.Reranker?.Boosting != Boosting.Regularized, "to --boosting collins and update-once", _epsilon);
    }
}
