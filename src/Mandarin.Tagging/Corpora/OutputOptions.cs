using Mandarin.Tagging.Corpora.Writing;

namespace Mandarin.Tagging;

/// <summary>How to write sentences. Output is UTF-8 with LF line ends.</summary>
public sealed record OutputOptions
{
    /// <summary>The format. <see cref="CorpusFormat.Auto"/> gives a table or CoNLL-U back in its own, and otherwise a line a sentence.</summary>
    public CorpusFormat Format { get; init; }

    /// <summary>The character between a word and its tag.</summary>
    public char Separator
    {
        get;
        init => field = CorpusOptions.CheckSeparator(value);
    } = '_';

    /// <summary>The CoNLL-U column for the tags. Null takes the model's, or UPOS.</summary>
    public TagColumn? TagColumn { get; init; }

    /// <summary>Whether to start with a byte-order mark, which Excel needs for UTF-8. Null does so for a table that had one or was in GBK or Big5.</summary>
    public bool? ByteOrderMark { get; init; }

    internal WriterOptions For(CorpusFormat usual, TagColumn usualColumn = Tagging.TagColumn.Upos) =>
        new(Format == CorpusFormat.Auto ? usual : Format, Separator, TagColumn ?? usualColumn);

    internal void Begin(Stream stream, bool usualMark = false) => stream.Write((ByteOrderMark ?? usualMark) ? "\uFEFF"u8 : []);
}
