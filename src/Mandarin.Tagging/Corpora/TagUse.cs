namespace Mandarin.Tagging;

/// <summary>What to do with the tags in a corpus.</summary>
public enum TagUse
{
    /// <summary>Every word must have one.</summary>
    Required,

    /// <summary>Sentences with no tags are read too.</summary>
    Optional,

    /// <summary>Only the words are wanted: tags and heads are dropped.</summary>
    Ignored,
}
