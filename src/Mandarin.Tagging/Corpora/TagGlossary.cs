using Mandarin.Tagging.Text;

namespace Mandarin.Tagging;

/// <summary>A well-known tag set: what its tags mean, and which universal (UPOS) tag each becomes.</summary>
public sealed class TagGlossary
{
    // The Treebank and People's Daily have no tag for modals, so they are known by the word and the tag after it.
    private static readonly HashSet<ulong> Modals =
    [
        .. "会 能 能够 可以 可 应该 应 应当 该 必须 可能 敢 肯 愿意 要 想 得".Split(' ').Select(word => WordForm.Key(word)),
    ];

    // The first line is the tag set's name. Each other has a tag, its meaning and, unless it is one, its universal tag.
    private TagGlossary(string file)
    {
        string[] lines = Resources.ReadText(file).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string[][] rows = [.. lines[1..].Select(line => line.Split('\t'))];
        Name = lines[0];
        Meanings = rows.ToDictionary(row => row[0], row => row[1]);
        UniversalTags = rows.ToDictionary(row => row[0], row => row.ElementAtOrDefault(2) ?? row[0]);
    }

    /// <summary>Universal Dependencies' tags.</summary>
    public static TagGlossary Universal { get; } = new("upos.tsv");

    /// <summary>The Chinese Treebank's tags.</summary>
    public static TagGlossary Treebank { get; } = new("treebank.tsv");

    /// <summary>Peking University's tags, as in the People's Daily corpus.</summary>
    public static TagGlossary PeoplesDaily { get; } = new("peoples-daily.tsv");

    /// <summary>The tag set's name.</summary>
    public string Name { get; }

    /// <summary>A few words on each tag.</summary>
    public IReadOnlyDictionary<string, string> Meanings { get; }

    /// <summary>The universal tag for each tag. <see cref="ToUniversal"/> also finds modal verbs.</summary>
    public IReadOnlyDictionary<string, string> UniversalTags { get; }

    internal static TagGlossary[] All => [Universal, Treebank, PeoplesDaily];

    /// <summary>The glossary that explains at least two thirds of some distinct tags, or null.</summary>
    public static TagGlossary? For(IReadOnlyCollection<string> tags)
    {
        ArgumentNullException.ThrowIfNull(tags);
        return All.Where(glossary => tags.Count > 0 && 3 * tags.Count(glossary.Meanings.ContainsKey) >= 2 * tags.Count)
            .MaxBy(glossary => tags.Count(glossary.Meanings.ContainsKey));
    }

    /// <summary>The sentence with universal tags. A tag that this glossary lacks stays as it is.</summary>
    public Sentence ToUniversal(Sentence sentence)
    {
        ArgumentNullException.ThrowIfNull(sentence);
        return sentence.Tags is not { } tags || this == Universal
            ? sentence
            : sentence.Retagged(
                tags.Select(
                    (tag, i) =>
                        IsVerb(tag) && i + 1 < tags.Count && IsModal(sentence.Words[i], tags[i + 1])
                            ? "AUX"
                            : UniversalTags.GetValueOrDefault(tag, tag)
                )
            );
    }

    /// <summary>Gives universal tags to a sentence of any well-known tag set.</summary>
    internal static Sentence AnyToUniversal(Sentence sentence)
    {
        IReadOnlyList<string> tags = sentence.Tags ?? [];
        TagGlossary glossary = All.MaxBy(known => tags.Count(known.Meanings.ContainsKey))!;
        return tags.FirstOrDefault(tag => !glossary.Meanings.ContainsKey(tag)) is string stranger
            ? throw sentence.Where.Error(
                $"the tag {Location.Quote(stranger)} has no universal tag; --tagset upos knows those of the Treebank and People's Daily"
            )
            : glossary.ToUniversal(sentence);
    }

    internal static bool IsVerb(string tag) => tag is "VV" or "v";

    /// <summary>Whether a verb is a modal here.</summary>
    internal static bool IsModal(ReadOnlySpan<char> verb, string nextTag) =>
        nextTag is "VV" or "VC" or "VE" or "VA" or "P" or "AD" or "BA" or "v" or "vd" or "a" or "ad" or "p" or "d"
        && Modals.Contains(WordForm.Key(verb));
}
