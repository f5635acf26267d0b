using System.Diagnostics.CodeAnalysis;
using Mandarin.Tagging.Corpora;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Segmentation;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging;

/// <summary>
/// Words that stay whole in raw text and take the tag given for them, even one outside the model's tag set.
/// They match in either script and width. Immutable.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "This is the field's own term.")]
public sealed class UserDictionary
{
    private const int Prefix = -2;
    private const int Untagged = -1;

    // Every prefix of every entry, by folded key, with the entry's index into Tags.
    private readonly Dictionary<ulong, int> _entries = [];

    /// <summary>Makes a dictionary from words, each with a tag or null. Of two tags for a word, the later wins.</summary>
    /// <exception cref="ArgumentException">A word or tag is blank.</exception>
    public UserDictionary(IEnumerable<(string Word, string? Tag)> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        Dictionary<string, int> tags = [];
        foreach ((string word, string? tag) in entries)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(word, nameof(entries));
            ArgumentException.ThrowIfNullOrWhiteSpace(tag ?? word, nameof(entries));
            string spelling = string.Join(' ', word.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
            ulong key = WordForm.EmptyKey;
            for (int index = 0; index < spelling.Length;)
            {
                _entries.TryAdd(key = Extend(key, spelling, ref index), Prefix);
            }

            _entries[key] =
                tag is null ? Math.Max(Untagged, _entries[key])
                : tags.TryAdd(tag, tags.Count) ? tags.Count - 1
                : tags[tag];
        }

        Tags = [.. tags.Keys];
    }

    internal string[] Tags { get; }

    /// <summary>Reads a file of <c>word [frequency] [tag]</c> lines, as jieba writes them. Frequencies are not used.</summary>
    /// <param name="path">The file.</param>
    /// <param name="fallbackEncoding">Its encoding, such as <c>gb18030</c>, for when that cannot be detected.</param>
    /// <exception cref="InputException">The file is missing or has a bad entry.</exception>
    public static UserDictionary Load(string path, string? fallbackEncoding = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new(DictionaryFile.Read(InputFile.FromPath(path), fallbackEncoding).Select(entry => (entry.Word, entry.Tag)));
    }

    /// <summary>Fixes the gaps in and around the leftmost, longest matches. A match may not cut into a Latin word, number or address.</summary>
    internal void Mark(ReadOnlySpan<char> text, Span<Gap> gaps)
    {
        for (int start = 0, matchEnd; start < text.Length; start = Math.Max(start + 1, matchEnd))
        {
            matchEnd = 0;
            ulong key = WordForm.EmptyKey;
            for (
                int end = start;
                gaps[start] != Gap.Join && end < text.Length && _entries.TryGetValue(key = Extend(key, text, ref end), out int entry);

            )
            {
                matchEnd = entry != Prefix && gaps[end] != Gap.Join ? end : matchEnd;
            }

            if (matchEnd > 0)
            {
                gaps[start..matchEnd].Fill(Gap.Join);
                gaps[start] = gaps[matchEnd] = Gap.Break;
            }
        }
    }

    /// <summary>Writes each word's index into <see cref="Tags"/>, or −1. An entry with spaces gives its tag to each of its parts.</summary>
    internal void FindTags(Words words, Span<int> tags)
    {
        tags.Fill(Untagged);
        for (int first = 0, matchEnd; first < words.Count; first = Math.Max(first + 1, matchEnd))
        {
            matchEnd = 0;
            ulong key = WordForm.EmptyKey;
            for (int last = first; last < words.Count; key = Keys.Mix(key, ' '))
            {
                for (int index = 0; index < words[last].Length;)
                {
                    key = Extend(key, words[last], ref index);
                }

                if (!_entries.TryGetValue(key, out int entry))
                {
                    break;
                }

                last++;
                if (entry >= 0)
                {
                    tags[first..(matchEnd = last)].Fill(entry);
                }
            }
        }
    }

    private static ulong Extend(ulong key, ReadOnlySpan<char> text, ref int index) =>
        Keys.Mix(key, Characters.Fold(Characters.Next(text, ref index)));
}
