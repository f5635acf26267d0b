using System.Text.Json;

namespace Mandarin.Tagging.Models;

/// <summary>The names that options have on the command line and in a model's record, such as <c>latent-hmm</c>.</summary>
internal static class Names
{
    /// <summary>The name for any algorithm whose lists are reranked.</summary>
    public const string Rerank = "rerank";

    public static string Of<T>(T value)
        where T : struct, Enum =>
        value switch
        {
            Algorithm.MaxEnt => "maxent",
            RerankFeatures.NGram => "ngram",
            RerankFeatures.Morphological => "morph",
            _ => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()),
        };

    public static T? Parse<T>(string name)
        where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Of(value!.Value).Equals(name, StringComparison.OrdinalIgnoreCase));
}
