using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>Watches the first lines that are read as words or as raw text, for one that plainly is something else.</summary>
internal sealed class MisfitSpotter(bool isRaw)
{
    private const int CharactersChecked = 200;
    private const int TaggedTokensNeeded = 3;

    private readonly WordBuffer _buffer = new();
    private int _linesLeft = 100;

    /// <summary>A hint for the first such line; otherwise null.</summary>
    public string? Check(ReadOnlySpan<char> line)
    {
        string? hint = _linesLeft > 0 ? Describe(line) : null;
        _linesLeft = hint is null && _linesLeft > 0 ? _linesLeft - 1 : 0;
        return hint;
    }

    private static bool IsUnsegmented(ReadOnlySpan<char> word, bool isAlone)
    {
        int han = 0;
        foreach (char unit in word)
        {
            han += Characters.Classify(unit) == CharacterClass.Han ? 1 : 0;
        }

        return han
                >= (
                    word.ContainsAny("，。！？") ? 3
                    : isAlone ? 6
                    : 14
                )
            && !word.ContainsAny('_', '/');
    }

    // Chinese, then a separator, then only Latin letters.
    private static bool IsTagged(ReadOnlySpan<char> word) =>
        word.LastIndexOfAny("_/#") is int split and > 0
        && !char.IsAscii(word[split - 1])
        && word[(split + 1)..] is { Length: > 0 } tag
        && !tag.ContainsAnyExceptInRange('A', 'z');

    private string? Describe(ReadOnlySpan<char> line)
    {
        if (line.Count('\t') == 9 && ConlluReader.IsWordRow(line.ToString()))
        {
            return "this looks like CoNLL-U but is read as text; add --from conllu, without --raw";
        }

        Words words = _buffer.Split(line[..Math.Min(line.Length, CharactersChecked)]);
        int tagged = 0;
        for (int i = 0; i < words.Count; i++)
        {
            tagged += IsTagged(words[i]) ? 1 : 0;
            if (!isRaw && IsUnsegmented(words[i], words.Count == 1))
            {
                return "this looks like unsegmented text; use 'zhtag tag --raw' to find its words";
            }
        }

        return tagged >= Math.Max(TaggedTokensNeeded, 0.8 * words.Count)
            ? $"this looks tagged already but is read as {(isRaw ? "raw text; use --from tagged in place of --raw" : "words; add --from tagged")}"
            : null;
    }
}
