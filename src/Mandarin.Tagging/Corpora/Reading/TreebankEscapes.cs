namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>The Treebank's spellings of characters that its brackets and markup would swallow.</summary>
internal static class TreebankEscapes
{
    // The ampersand comes last, so that nothing is unescaped twice.
    private static readonly (string Escape, string Text)[] Table =
    [
        ("-LRB-", "("),
        ("-RRB-", ")"),
        ("-LSB-", "["),
        ("-RSB-", "]"),
        ("-LCB-", "{"),
        ("-RCB-", "}"),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&apos;", "'"),
        ("&amp;", "&"),
    ];

    /// <summary>The sentence with its escapes read. Unless the file shows that it <paramref name="isTreebank"/>, its tags must.</summary>
    public static Sentence Resolve(Sentence sentence, bool isTreebank) =>
        sentence.Words.Any(MayHold) && (isTreebank || sentence.Tags?.All(TagGlossary.Treebank.Meanings.ContainsKey) == true)
            ? sentence.Respelled(sentence.Words.Select(word => Table.Aggregate(word, (text, pair) => text.Replace(pair.Escape, pair.Text))))
            : sentence;

    private static bool MayHold(string word) => word.Length > 3 && word.AsSpan().ContainsAny('-', '&');
}
