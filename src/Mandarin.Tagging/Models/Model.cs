using System.Globalization;
using System.IO.Compression;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Parsing;
using Mandarin.Tagging.Reranking;
using Mandarin.Tagging.Segmentation;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Taggers.Combined;
using Mandarin.Tagging.Taggers.Crf;

namespace Mandarin.Tagging.Models;

/// <summary>The names of a model file's sections.</summary>
internal static class Sections
{
    public const string Info = "info";
    public const string Vocabulary = "vocabulary";
    public const string Lexicon = "lexicon";
    public const string Tagger = "tagger";
    public const string Reranker = "reranker";
    public const string Parser = "parser";
    public const string Segmenter = "segmenter";

    /// <summary>A whole model file, of any version, that the CRF tagger and the segmenter draw on.</summary>
    public const string Pretrained = "pretrained";
}

/// <summary>The parts of a model file, opened in place.</summary>
internal sealed class Model
{
    /// <summary>The most models that may lie one inside another.</summary>
    public const int Deepest = 8;

    public static readonly string[] BuiltInNames = ["ud", "ctb", "ud-hmm"];

    private static readonly Dictionary<string, Model> Moved = [];

    private readonly Lazy<Vocabulary> _vocabulary;

    public Model(ModelFile file, string? name = null, int nesting = 0)
    {
        (File, Name) = (file, name);
        SectionReader.Require(nesting <= Deepest);
        int version = file.StoredVersion;
        Model? guide = file.FindNested(Sections.Pretrained) is { } nested ? new Model(nested, null, nesting + 1) : null;
        Depth = guide is null ? 0 : guide.Depth + 1;
        Reranker = file.Find(Sections.Reranker) is { } reranker ? new Reranker(reranker) : null;
        Info = new ModelInfo(file.Open(Sections.Info), this);
        TagSet = new TagSet(Info.TagNames);
        Lexicon = file.Find(Sections.Lexicon) is { } words ? new Lexicon(words, isNarrow: version > 1) : guide?.Lexicon;
        var basis = new TaggerBasis(Lexicon, guide?.Tagger, version);
        Tagger = TagModels.Read(file.Open(Sections.Tagger), TagSet.Count, basis);
        Parser = file.Find(Sections.Parser) is { } parser ? new TaggingParser(parser, TagSet.Count, basis) : null;
        Segmenter = file.Find(Sections.Segmenter) is { } segmenter
            ? new Segmenter(
                segmenter,
                new SegmenterBasis(Lexicon, guide?.Segmenter, Version: version),
                Members.OfType<CrfTagger>().FirstOrDefault()?.Seen
            )
            : null;
        _vocabulary = new Lazy<Vocabulary>(() => new Vocabulary(file.Open(Sections.Vocabulary), version));
    }

    /// <summary>How many pretrained models lie inside it.</summary>
    public int Depth { get; }

    /// <summary>Its outside dictionary, or failing that its pretrained model's.</summary>
    public Lexicon? Lexicon { get; }

    public ModelFile File { get; }

    /// <summary>The path or built-in name, for messages.</summary>
    public string? Name { get; }

    public ModelInfo Info { get; }

    public TagSet TagSet { get; }

    /// <summary>The single taggers that <see cref="Tagger"/> is made of.</summary>
    public IReadOnlyList<TagModel> Members => (Tagger as CombinedTagger)?.Members ?? [Tagger];

    public TagModel Tagger { get; }

    public Reranker? Reranker { get; }

    public TaggingParser? Parser { get; }

    public Segmenter? Segmenter { get; }

    public Vocabulary Vocabulary => _vocabulary.Value;

    /// <summary>Identifies the tagger, whose scores a reranker relies on.</summary>
    public string TaggerId => File.Checksum(Sections.Tagger).ToString("x16", CultureInfo.InvariantCulture);

    private bool IsInImage { get; init; }

    public static Model BuiltIn(string name) => new(ModelFile.OpenResource($"{name}.model"), name) { IsInImage = true };

    public static Model Load(string path)
    {
        using Stream stream = ByteSource.OpenFile(path);
        try
        {
            using Stream content = IsGzip(stream) ? new GZipStream(stream, CompressionMode.Decompress) : stream;
            return new Model(ModelFile.Read(content), path);
        }
        catch (InvalidDataException)
        {
            throw new ModelFormatException("the gzip data is damaged", path);
        }
        catch (ModelFormatException error)
        {
            throw new ModelFormatException(error.Cause, path);
        }
    }

    /// <summary>The same model, for long work. Moving a built-in one onto huge pages takes milliseconds, once, and soon repays them.</summary>
    public Model ForLongUse(int threads = 1)
    {
        if (!IsInImage || !AlignedMemory.HasHugePages)
        {
            return this;
        }

        lock (Moved)
        {
            return Moved.GetValueOrDefault(Name!)
                ?? (Moved[Name!] = new Model(ModelFile.OpenResource($"{Name}.model", copiers: threads), Name));
        }
    }

    /// <summary>A copy with only the parts that a model started from this one needs.</summary>
    public Model AsGuide() => new(File.Keeping(Sections.Info, Sections.Tagger, Sections.Segmenter, Sections.Lexicon, Sections.Pretrained));

    public Reranker RequireReranker() =>
        Reranker ?? throw new MissingPartException("the model has no reranker; train one with 'zhtag train --algorithm rerank'", Name);

    public Segmenter RequireSegmenter() =>
        Segmenter
        ?? throw new MissingPartException(
            "the model has no segmenter for raw text; train one with 'zhtag train --segmenter', or use the built-in model ctb or ud",
            Name
        );

    private static bool IsGzip(Stream stream)
    {
        if (!stream.CanSeek)
        {
            return false;
        }

        bool isGzip = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
        stream.Position = 0;
        return isGzip;
    }
}
