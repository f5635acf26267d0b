namespace Mandarin.Tagging;

/// <summary>The ways in which sentences are laid out in a file.</summary>
public enum CorpusFormat
{
    /// <summary>For reading only: detect the format from the content.</summary>
    Auto,

    /// <summary>A sentence a line, with white space between untagged words.</summary>
    Words,

    /// <summary>A sentence a line, as <c>word_TAG</c>, <c>word/TAG</c> or <c>word#TAG</c>.</summary>
    Tagged,

    /// <summary>A word and its tag a row, with a blank row after each sentence.</summary>
    Columns,

    /// <summary>Comma- or semicolon-separated rows, as spreadsheets save them.</summary>
    Csv,

    /// <summary>CoNLL-U or CoNLL-X.</summary>
    Conllu,

    /// <summary>Treebank brackets. Only sentences that were read from them can be written so.</summary>
    Trees,

    /// <summary>A JSON object a line, each with a list of tokens.</summary>
    Jsonl,
}

/// <summary>The CoNLL-U column that holds the tags.</summary>
public enum TagColumn
{
    /// <summary>The universal tag. Reading falls back on XPOS if this column is empty.</summary>
    Upos,

    /// <summary>The language-specific tag.</summary>
    Xpos,

    /// <summary>The tag in XPOS, and its universal tag in UPOS. Reading takes XPOS.</summary>
    Both,
}
