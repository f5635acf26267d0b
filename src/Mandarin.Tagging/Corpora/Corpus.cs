using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging;

/// <summary>Reads and writes corpora.</summary>
public static class Corpus
{
    /// <summary>Reads a file, or every file under a folder in ordinal name order.</summary>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static IReadOnlyList<Sentence> Read(string path, CorpusOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return [.. InputFile.Expand([path]).SelectMany(file => Read(file, options))];
    }

    /// <summary>Reads a stream to its end, leaving it open.</summary>
    /// <exception cref="InputException">The content is malformed.</exception>
    public static IReadOnlyList<Sentence> Read(Stream stream, CorpusOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return [.. Read(new InputFile("(stream)", () => new BorrowedStream(stream)), options)];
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
        AtomicFile.Write(path, stream => Write(stream, sentences, format, separator, tagColumn));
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

    private static IEnumerable<Sentence> Read(InputFile file, CorpusOptions? options) =>
        CorpusReader.Read(file, options ?? new(), TagUse.Optional).Where(sentence => sentence.Words.Count > 0);

    private sealed class BorrowedStream(Stream stream) : OneWayStream
    {
        public override bool CanRead => true;

        public override int Read(Span<byte> buffer) => stream.Read(buffer);
    }
}
