using System.Globalization;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Parsing;
using Mandarin.Tagging.Reranking;
using Mandarin.Tagging.Segmentation;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Taggers.Combined;
using Mandarin.Tagging.Text;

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
}

/// <summary>The parts of a model file, opened in place.</summary>
internal sealed class Model
{
    public static readonly string[] BuiltInNames = ["ud", "ud-hmm"];

    private static readonly Dictionary<string, Model> Moved = [];

    private readonly Lazy<Vocabulary> _vocabulary;

    public Model(ModelFile file, string? name = null)
    {
        (File, Name) = (file, name);
        Reranker = file.Find(Sections.Reranker) is { } reranker ? new Reranker(reranker) : null;
        Info = new ModelInfo(file.Open(Sections.Info), Reranker, hasSegmenter: file.Find(Sections.Segmenter) is not null);
        TagSet = new TagSet(Info.TagNames);
        Lexicon? lexicon = file.Find(Sections.Lexicon) is { } words ? new Lexicon(words) : null;
        Tagger = TagModels.Read(file.Open(Sections.Tagger), TagSet.Count, lexicon);
        Parser = file.Find(Sections.Parser) is { } parser ? new TaggingParser(parser, TagSet.Count, lexicon) : null;
        Segmenter = file.Find(Sections.Segmenter) is { } segmenter ? new Segmenter(segmenter, lexicon) : null;
        _vocabulary = new Lazy<Vocabulary>(() => new Vocabulary(file.Open(Sections.Vocabulary)));
    }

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
            return new Model(ModelFile.Read(stream), path);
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

    public Reranker RequireReranker() =>
        Reranker ?? throw new MissingPartException("the model has no reranker; train one with 'zhtag train --algorithm rerank'", Name);

    public Segmenter RequireSegmenter() =>
        Segmenter
        ?? throw new MissingPartException(
            "the model has no segmenter for raw text; train one with 'zhtag train --segmenter', or use the built-in model ud",
            Name
        );
}
