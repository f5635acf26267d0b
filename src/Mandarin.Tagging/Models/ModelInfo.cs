using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging;

/// <summary>What a model records about itself.</summary>
public sealed class ModelInfo
{
    internal ModelInfo(SectionReader reader, bool hasReranker, bool hasSegmenter)
    {
        (HasReranker, HasSegmenter) = (hasReranker, hasSegmenter);
        Algorithm = reader.ReadString();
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

    /// <summary>The algorithm, as <c>zhtag train --algorithm</c> names it.</summary>
    public string Algorithm { get; }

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

    /// <summary>Whether the model takes raw text.</summary>
    public bool HasSegmenter { get; }

    internal string[] TagNames { get; }

    internal static void Write(SectionWriter writer, string algorithm, TrainingSet training, IReadOnlyList<(string Name, string Value)> options, string credits)
    {
        writer.WriteString(algorithm);
        writer.WriteStrings(training.TagSet.Names);
        writer.WriteStrings([.. options.Select(option => option.Name)]);
        foreach ((_, string value) in options)
        {
            writer.WriteString(value);
        }

        writer.Write((long)training.Examples.Count);
        writer.Write(training.Tokens);
        writer.WriteString(credits);
    }
}
