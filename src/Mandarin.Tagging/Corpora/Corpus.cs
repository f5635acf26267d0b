using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging;

/// <summary>Reads and writes corpora.</summary>
public static class Corpus
{
    /// <summary>Reads a file, or every file under a folder in ordinal name order.</summary>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static IReadOnlyList<Sentence> Read(string path, CorpusOptions? options = null) =>
        [.. InputFile.Expand([path]).SelectMany(file => Read(file, options))];

    /// <summary>Reads a stream to its end and closes it.</summary>
    /// <exception cref="InputException">The content is malformed.</exception>
    public static IReadOnlyList<Sentence> Read(Stream stream, CorpusOptions? options = null) => [.. Read(new InputFile("(stream)", () => stream), options)];

    /// <summary>Writes sentences as UTF-8 with LF line ends, leaving the stream open.</summary>
    /// <exception cref="InputException">The format cannot hold one of the words or tags.</exception>
    public static void Write(Stream stream, IEnumerable<Sentence> sentences, CorpusFormat format = CorpusFormat.Tagged)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(sentences);
        FormatWriter.WriteAll(stream, sentences, new WriterOptions(format));
    }

    private static IEnumerable<Sentence> Read(InputFile file, CorpusOptions? options) =>
        CorpusReader.Read(file, options ?? new(), TagUse.Optional).Where(sentence => sentence.Words.Count > 0);
}
