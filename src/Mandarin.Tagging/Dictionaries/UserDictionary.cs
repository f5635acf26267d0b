using System.Diagnostics.CodeAnalysis;
using Mandarin.Tagging.Dictionaries;

namespace Mandarin.Tagging;

/// <summary>How a <see cref="UserDictionary"/> bears on raw text.</summary>
public enum DictionaryMode
{
    /// <summary>An entry joins or splits words, but is not cut out of the middle of others.</summary>
    Prefer,

    /// <summary>Every match is a word; of those that overlap, the leftmost and then the longest.</summary>
    Force,
}

/// <summary>
/// Words to find in raw text, each with any tag to give it, even one outside the model's tag set. They match in either
/// letter case, width and script. Immutable.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "This is the field's own term.")]
public sealed class UserDictionary
{
    /// <summary>Makes a dictionary from words, each with a tag or null. Of two tags for a word, the later wins.</summary>
    /// <exception cref="ArgumentException">A word or tag is blank.</exception>
    public UserDictionary(IEnumerable<(string Word, string? Tag)> entries)
        : this(entries, []) { }

    /// <summary>Makes a dictionary that also has strings that must not come out as words.</summary>
    /// <exception cref="ArgumentException">A word or tag is blank.</exception>
    public UserDictionary(IEnumerable<(string Word, string? Tag)> entries, IEnumerable<string> forbidden)
        : this(Gather(entries, forbidden)) { }

    private UserDictionary(DictionaryEntries entries) => (Table, Tags) = (new EntryTable(entries), entries.Tags.AsReadOnly());

    /// <summary>The tags that its entries give.</summary>
    public IReadOnlyList<string> Tags { get; }

    internal EntryTable Table { get; }

    /// <summary>Reads a file with a word a line or row, and any frequency and tag. A frequency of 0 forbids a word; others are not used.</summary>
    /// <param name="path">The file.</param>
    /// <param name="fallbackEncoding">Its encoding, such as <c>gb18030</c>, for when that cannot be detected.</param>
    /// <exception cref="InputException">The file is missing or has a bad entry.</exception>
    public static UserDictionary Load(string path, string? fallbackEncoding = null) =>
        Read([TextSource.FromFile(path)], new CorpusOptions { Encoding = fallbackEncoding });

    /// <summary>Reads several dictionaries into one. Where entries clash, the later wins.</summary>
    /// <param name="sources">The files.</param>
    /// <param name="options">An encoding for when none can be detected, and what to do with bad lines.</param>
    /// <exception cref="InputException">A file is missing or has a bad entry.</exception>
    public static UserDictionary Read(IEnumerable<TextSource> sources, CorpusOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(sources);
        var entries = new DictionaryEntries();
        foreach (TextSource source in sources)
        {
            DictionaryFile.Read(source, entries, options?.Encoding, options?.OnSkipped);
            if (entries.Tags.Count > EntryTable.MostTags)
            {
                throw new InputException(
                    $"more tags than the limit of {EntryTable.MostTags:N0}; are words being read as tags?",
                    source.Name
                );
            }
        }

        return new UserDictionary(entries);
    }

    private static DictionaryEntries Gather(IEnumerable<(string Word, string? Tag)> entries, IEnumerable<string> forbidden)
    {
        ArgumentNullException.ThrowIfNull(entries);
        ArgumentNullException.ThrowIfNull(forbidden);
        var gathered = new DictionaryEntries();
        foreach (
            (string word, string? tag, int frequency) in entries
                .Select(entry => (entry.Word, entry.Tag, 1))
                .Concat(forbidden.Select(word => (word, (string?)null, 0)))
        )
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(word, nameof(entries));
            ArgumentException.ThrowIfNullOrWhiteSpace(tag ?? word, nameof(entries));
            gathered.Add(word, frequency, tag);
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(gathered.Tags.Count, EntryTable.MostTags, nameof(entries));
        return gathered;
    }
}
