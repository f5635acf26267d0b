using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Reranking;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging;

/// <summary>What a model records about itself.</summary>
public sealed class ModelInfo
{
    internal ModelInfo(SectionReader reader, Reranker? reranker, bool hasSegmenter)
    {
        (HasReranker, ReranksByDefault, HasSegmenter) = (reranker is not null, reranker?.IsOnByDefault ?? false, hasSegmenter);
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
    }

    /// <summary>The kind of tagger; with a reranker, the one whose lists it reranks.</summary>
    public Algorithm Algorithm { get; }

    /// <summary>The tags, in ordinal order.</summary>
    public IReadOnlyList<string> Tags => TagNames.AsReadOnly();

    /// <summary>The training options, with the values that tuning chose.</summary>
    public IReadOnlyDictionary<string, string> Options { get; }

    /// <summary>The number of labelled training sentences.</summary>
    public long Sentences { get; }

    /// <summary>The number of labelled training words.</summary>
    public long Tokens { get; }

    /// <summary>The sources of the training data and the model's terms, if they were given.</summary>
    public string Credits { get; }

    /// <summary>Whether the model can rerank N-best lists.</summary>
    public bool HasReranker { get; }

    /// <summary>Whether it does so unless <see cref="TaggingOptions.Rerank"/> says otherwise.</summary>
    public bool ReranksByDefault { get; }

    /// <summary>Whether the model takes raw text.</summary>
    public bool HasSegmenter { get; }

    internal string[] TagNames { get; }

    internal static void Write(SectionWriter writer, TrainingSet training, TrainingOptions tuned)
    {
        List<(string Name, string Value)> options = [.. OptionRules.Describe(tuned)];
        writer.WriteString(Names.Of(tuned.Algorithm));
        writer.WriteStrings(training.TagSet.Names);
        writer.WriteStrings([.. options.Select(option => option.Name)]);
        foreach ((_, string value) in options)
        {
            writer.WriteString(value);
        }

        writer.Write((long)training.Examples.Count);
        writer.Write(training.Tokens);
        writer.WriteString(tuned.Credits);
    }
}
