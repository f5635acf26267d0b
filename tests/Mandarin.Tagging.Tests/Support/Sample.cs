using System.Collections.Concurrent;
using System.Text;
using Mandarin.Tagging.Learning;

namespace Mandarin.Tagging.Tests.Support;

/// <summary>The sample treebank, and a small model of each kind trained on it.</summary>
internal static class Sample
{
    public static readonly string Root = FindRoot(AppContext.BaseDirectory);
    public static readonly string Treebank = Path.Combine(Root, "data", "sample", "treebank");
    public static readonly IReadOnlyList<Sentence> Sentences = Corpus.Read(Treebank);

    public static readonly Dictionary<string, TrainingOptions> Kinds = new()
    {
        ["hmm"] = new(),
        ["hmm-geometric"] = new()
        {
            Hmm = new() { UnknownWords = UnknownWordModel.Geometric, Lambda = null },
        },
        ["hmm-suffix"] = new()
        {
            Hmm = new() { UnknownWords = UnknownWordModel.Suffix, SplitPunctuation = true },
        },
        ["most-frequent"] = new() { Algorithm = Algorithm.MostFrequent },
        ["maxent"] = new() { Algorithm = Algorithm.MaxEnt },
        ["crf"] = new()
        {
            Algorithm = Algorithm.Crf,
            Segmenter = true,
            LexiconPath = Input("lexicon.txt"),
            HowNetPath = Input("hownet"),
        },
        ["crf-plain"] = new() { Algorithm = Algorithm.Crf, Segmenter = true },
        ["crf-pretrained"] = new()
        {
            Algorithm = Algorithm.Crf,
            Segmenter = true,
            Pretrained = Guide(tag => tag.ToLowerInvariant()),
        },
        ["crf-corrected"] = new()
        {
            Algorithm = Algorithm.Crf,
            Segmenter = true,
            Pretrained = Guide(tag => tag),
        },
        ["bigram"] = new()
        {
            Algorithm = Algorithm.LatentHmm,
            LatentHmm = new() { Splits = 0 },
        },
        ["latent-hmm"] = new()
        {
            Algorithm = Algorithm.LatentHmm,
            LatentHmm = new() { Splits = 2 },
        },
        ["combined"] = new() { Algorithm = Algorithm.Combined, Members = [Algorithm.Hmm, Algorithm.Crf] },
        ["rerank"] = new()
        {
            Reranker = new() { Folds = 4, Features = RerankFeatures.NGram | RerankFeatures.Morphological | RerankFeatures.Dependency },
        },
    };

    private static readonly ConcurrentDictionary<string, Lazy<Tagger>> Models = new();

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    public static Tagger Model(string kind) => Models.GetOrAdd(kind, _ => new(() => Tagger.Train(Sentences, Kinds[kind]))).Value;

    public static string Input(params string[] parts) => Path.Combine([Root, "tests", "Mandarin.Tagging.Tests", "Inputs", .. parts]);

    public static IReadOnlyList<Sentence> Parse(string text, CorpusOptions? options = null) =>
        Corpus.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), options);

    public static TrainingSet TrainingSet(string text)
    {
        var sentences = Parse(text);
        var tags = TagSet.Of(sentences);
        return new TrainingSet(tags, [.. sentences.Select(sentence => Example.From(sentence, tags))]);
    }

    public static byte[] Bytes(this Tagger tagger)
    {
        using var stream = new MemoryStream();
        tagger.Save(stream);
        return stream.ToArray();
    }

    public static string Joined<T>(this IEnumerable<T> items) => string.Join(' ', items);

    /// <summary>Every way to take one item from each list.</summary>
    public static IEnumerable<int[]> Product(IEnumerable<IEnumerable<int>> choices) =>
        choices.Aggregate(
            (IEnumerable<int[]>)
                [
                    [],
                ],
            (paths, next) => paths.SelectMany(path => next.Select(item => (int[])[.. path, item]))
        );

    private static Tagger Guide(Func<string, string> rename) =>
        Tagger.Train(
            Sentences.Where((_, index) => index % 3 == 0).Select(sentence => new Sentence(sentence.Words, sentence.Tags!.Select(rename))),
            new() { Algorithm = Algorithm.Crf, Segmenter = true }
        );

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Mandarin.Tagging.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
