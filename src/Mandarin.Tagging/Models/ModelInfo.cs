using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers.LatentHmm;

namespace Mandarin.Tagging;

/// <summary>What a model records about itself.</summary>
public sealed class ModelInfo
{
    private readonly Model _model;

    internal ModelInfo(SectionReader reader, Model model)
    {
        _model = model;
        Algorithm = TagModels.ParseStoredName(reader.ReadString());
        TagNames = reader.ReadStrings();
        SectionReader.Require(TagNames.Length is > 0 and <= Limits.Tags);
        Dictionary<string, string> options = [];
        foreach (string name in reader.ReadStrings())
        {
            options[name] = reader.ReadString();
        }

        Options = options;
        Sentences = reader.Read<long>();
        Tokens = reader.Read<long>();
        Credits = reader.ReadString();
        if (FormatVersion > 1)
        {
            (TagColumn, HasTagger) = ((TagColumn)reader.ReadCount(0, (int)TagColumn.Both), reader.Read<bool>());
            (SilverSentences, SilverTokens) = (reader.Read<long>(), reader.Read<long>());
            Pretrained = reader.ReadString() is { Length: > 0 } name ? name : null;
        }
    }

    /// <summary>The kind of tagger; with a reranker, the one whose lists it reranks.</summary>
    public Algorithm Algorithm { get; }

    /// <summary>The tags, in ordinal order.</summary>
    public IReadOnlyList<string> Tags => HasTagger ? TagNames.AsReadOnly() : [];

    /// <summary>The well-known tag set that the tags belong to, or null.</summary>
    public TagGlossary? Glossary => TagGlossary.For(Tags);

    /// <summary>The CoNLL-U column that the model writes and is scored on.</summary>
    public TagColumn TagColumn { get; }

    /// <summary>The built-in name or the path that the model was opened by, or null.</summary>
    public string? Name => _model.Name;

    /// <summary>The version of the file format.</summary>
    public int FormatVersion => _model.File.StoredVersion;

    /// <summary>The length of the file, in bytes.</summary>
    public int Length => _model.File.Bytes.Length;

    /// <summary>The file's sections, each with its length in bytes.</summary>
    public IReadOnlyDictionary<string, int> Parts => _model.File.Sections.ToDictionary();

    /// <summary>The name of the model that training started from, or null.</summary>
    public string? Pretrained { get; }

    /// <summary>The training options, with the values that tuning chose.</summary>
    public IReadOnlyDictionary<string, string> Options { get; }

    /// <summary>The number of labelled training sentences.</summary>
    public long Sentences { get; }

    /// <summary>The number of labelled training words.</summary>
    public long Tokens { get; }

    /// <summary>The number of automatically labelled training sentences.</summary>
    public long SilverSentences { get; }

    /// <summary>The number of automatically labelled training words.</summary>
    public long SilverTokens { get; }

    /// <summary>The number of distinct spellings in all the training text.</summary>
    public int VocabularySize => _model.Vocabulary.Count;

    /// <summary>The sources of the training data and the model's terms, if they were given.</summary>
    public string Credits { get; }

    /// <summary>Whether the model can rerank N-best lists.</summary>
    public bool HasReranker => _model.Reranker is not null;

    /// <summary>The feature families of the reranker.</summary>
    public RerankFeatures RerankFeatures => _model.Reranker?.Families ?? RerankFeatures.None;

    /// <summary>Whether it does so unless <see cref="TaggingOptions.Rerank"/> says otherwise.</summary>
    public bool ReranksByDefault => _model.Reranker?.IsOnByDefault ?? false;

    /// <summary>Whether the model takes raw text.</summary>
    public bool HasSegmenter => _model.Segmenter is not null;

    /// <summary>Whether the model tags. One trained on untagged text only segments.</summary>
    public bool HasTagger { get; } = true;

    internal string[] TagNames { get; }

    /// <summary>For a latent HMM: for each of the <see cref="Tags"/>, for each of its states, its commonest words. Otherwise null.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<string>>>? ListTypicalWords() =>
        _model.Members.OfType<LatentTagger>().FirstOrDefault()?.TypicalWords();

    internal static void Write(SectionWriter writer, TrainingText text, TrainingOptions tuned)
    {
        (TrainingSet training, ModelInfo? guide) = (text.Main, tuned.Pretrained?.Info);
        string guideName = guide is null ? "" : Path.GetFileName(guide.Name) ?? "an unnamed model";
        string guideCredits = guide is { Credits.Length: > 0 } ? $"Started from {guideName}, and holds a copy of it:\n{guide.Credits}" : "";
        List<(string Name, string Value)> options = [.. OptionRules.Describe(tuned)];
        writer.WriteString(OptionNames.Of(tuned.Algorithm));
        writer.WriteStrings(training.TagSet.Names);
        writer.WriteStrings([.. options.Select(option => option.Name)]);
        foreach ((_, string value) in options)
        {
            writer.WriteString(value);
        }

        writer.Write((long)training.Examples.Count);
        writer.Write(training.Tokens);
        writer.WriteString($"{tuned.Credits}{(tuned.Credits.Length > 0 && guideCredits.Length > 0 ? "\n" : "")}{guideCredits}");
        writer.Write((int)(tuned.TagColumn ?? training.Examples[0].Source.TagColumn ?? TagColumn.Upos));
        writer.Write(text.HasTags);
        writer.Write((long)text.Silver.Count);
        writer.Write(text.Silver.Sum(example => (long)example.Length));
        writer.WriteString(guideName);
    }
}
