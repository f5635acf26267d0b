using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Corpora.Writing;

namespace Mandarin.Tagging;

/// <summary>Reads and writes corpora.</summary>
public static class Corpus
{
    /// <summary>Reads a file, or every file under a folder in ordinal name order.</summary>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static IReadOnlyList<Sentence> Read(string path, CorpusOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return [.. TextSource.Find(path).SelectMany(file => Read(file, options))];
    }

    /// <summary>Reads a stream to its end, leaving it open.</summary>
    /// <exception cref="InputException">The content is malformed.</exception>
    public static IReadOnlyList<Sentence> Read(Stream stream, CorpusOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return [.. Read(TextSource.FromStream(stream), options)];
    }

    /// <summary>Reads several sources as one corpus, which must hold at least one sentence.</summary>
    /// <exception cref="InputException">A source is malformed, lacks tags that are required, or there is no sentence.</exception>
    public static IReadOnlyList<Sentence> ReadAll(
        IEnumerable<TextSource> sources,
        CorpusOptions? options = null,
        TagUse tags = TagUse.Required
    ) => CorpusReader.ReadAll([.. sources ?? throw new ArgumentNullException(nameof(sources))], options ?? new(), tags);

    /// <summary>Rewrites sources in another format, a sentence at a time, leaving the stream open.</summary>
    /// <param name="sources">The corpus.</param>
    /// <param name="output">Where to write.</param>
    /// <param name="reading">How to read.</param>
    /// <param name="writing">How to write.</param>
    /// <param name="universalTags">Whether to give Treebank or People's Daily tags as universal ones.</param>
    /// <exception cref="InputException">A source is malformed, or the format cannot hold one of the words or tags.</exception>
    public static void Convert(
        IEnumerable<TextSource> sources,
        Stream output,
        CorpusOptions reading,
        OutputOptions writing,
        bool universalTags = false
    )
    {
        ArgumentNullException.ThrowIfNull(sources);
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(reading);
        ArgumentNullException.ThrowIfNull(writing);
        WriterOptions format = writing.For(CorpusFormat.Tagged);
        universalTags |= format is { Format: CorpusFormat.Conllu, TagColumn: TagColumn.Both };
        TagUse tags = format.Format is CorpusFormat.Tagged or CorpusFormat.Columns ? TagUse.Required : TagUse.Optional;

        // An empty line keeps its place among lines of words; in a tagged corpus it is no sentence.
        IEnumerable<Sentence> sentences = sources
            .SelectMany(source => CorpusReader.Read(source, reading, tags))
            .Where(sentence =>
                sentence.Words.Count > 0
                || sentence.Format == CorpusFormat.Words
                || (sentence.Format == CorpusFormat.Conllu && format.Format == CorpusFormat.Conllu)
            );
        writing.Begin(output);
        FormatWriter.WriteAll(output, universalTags ? sentences.Select(TagGlossary.AnyToUniversal) : sentences, format, reading.OnSkipped);
    }

    /// <summary>Writes a file as UTF-8 with LF line ends. If that fails, any old file at the path is left whole.</summary>
    /// <exception cref="InputException">The format cannot hold one of the words or tags.</exception>
    /// <exception cref="IOException">The path cannot be written.</exception>
    public static void Write(
        string path,
        IEnumerable<Sentence> sentences,
        CorpusFormat format = CorpusFormat.Tagged,
        char separator = '_',
        TagColumn tagColumn = TagColumn.Upos
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        OutputFile.Write(path, stream => Write(stream, sentences, format, separator, tagColumn));
    }

    /// <summary>Writes sentences as UTF-8 with LF line ends, leaving the stream open.</summary>
    /// <exception cref="InputException">The format cannot hold one of the words or tags.</exception>
    public static void Write(
        Stream stream,
        IEnumerable<Sentence> sentences,
        CorpusFormat format = CorpusFormat.Tagged,
        char separator = '_',
        TagColumn tagColumn = TagColumn.Upos
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(sentences);
        FormatWriter.WriteAll(stream, sentences, new WriterOptions(format, CorpusOptions.CheckSeparator(separator), tagColumn));
    }

    private static IEnumerable<Sentence> Read(TextSource file, CorpusOptions? options) =>
        CorpusReader.Read(file, options ?? new(), TagUse.Optional).Where(sentence => sentence.Words.Count > 0);
}
