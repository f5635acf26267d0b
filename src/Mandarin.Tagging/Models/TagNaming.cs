using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Models;

/// <summary>
/// The names under which tags go out. Own numbers are the model's tags and then a user's; output numbers are the same,
/// or with universal tags those that they merge into.
/// </summary>
internal sealed class TagNaming
{
    private readonly int[] _outputs;
    private readonly int _auxiliary;

    public TagNaming(Model model, TaggingOptions options)
    {
        (Dictionary, IsUniversal) = (options.Dictionary, options.UniversalTags);
        OwnNames = [.. model.TagSet.Names, .. Dictionary?.Tags ?? []];
        Pins = [.. (Dictionary?.Tags ?? []).Select(model.TagSet.IndexOf)];
        IReadOnlyDictionary<string, string>? universal = IsUniversal ? RequireGlossary(model).UniversalTags : null;
        string[] mapped = [.. OwnNames.Select(tag => universal?.GetValueOrDefault(tag) ?? tag)];
        Names = IsUniversal ? [.. mapped.Append("AUX").Distinct()] : OwnNames;
        _outputs = [.. mapped.Select((tag, own) => IsUniversal ? Array.IndexOf(Names, tag) : own)];
        _auxiliary = Array.IndexOf(Names, "AUX");
    }

    public UserDictionary? Dictionary { get; }

    public bool IsUniversal { get; }

    public string[] OwnNames { get; }

    public string[] Names { get; }

    /// <summary>For each of the dictionary's tags, the model's number for it, or −1.</summary>
    public int[] Pins { get; }

    public static TagGlossary RequireGlossary(Model model) =>
        model.Info.Glossary
        ?? throw new MissingPartException("universal tags are known only for the tags of the Treebank and People's Daily", model.Name);

    /// <summary>The output number of a tag for one of the words, whose chosen tags are <paramref name="own"/>.</summary>
    public int Output(int tag, Words words, ReadOnlySpan<int> own, int index) =>
        IsUniversal
        && TagGlossary.IsVerb(OwnNames[tag])
        && index + 1 < own.Length
        && TagGlossary.IsModal(words[index], OwnNames[own[index + 1]])
            ? _auxiliary
            : _outputs[tag];
}
