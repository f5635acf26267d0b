using System.Text.Json;

namespace Mandarin.Tagging;

/// <summary>The names that options' values have on the command line and in a model's record, such as <c>latent-hmm</c>.</summary>
public static class OptionNames
{
    /// <summary>The name for any algorithm whose lists are reranked.</summary>
    public const string Rerank = "rerank";

    /// <summary>The name of a value.</summary>
    public static string Of<T>(T value)
        where T : struct, Enum =>
        value.ToString() switch
        {
            "MaxEnt" => "maxent",
            "NGram" => "ngram",
            "Morphological" => "morph",
            string name => JsonNamingPolicy.KebabCaseLower.ConvertName(name),
        };

    /// <summary>The value with a name, in any letter case; null if there is none.</summary>
    public static T? Parse<T>(string name)
        where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Of(value!.Value).Equals(name, StringComparison.OrdinalIgnoreCase));
}
