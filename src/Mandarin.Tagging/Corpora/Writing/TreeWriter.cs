using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>Brackets, exactly as they were read. Nothing here can make a tree.</summary>
internal sealed class TreeWriter(Utf8Buffer output) : FormatWriter(output)
{
    public override void Write(Annotation sentence)
    {
        if (sentence.Source is { Format: CorpusFormat.Trees, SourceLines: { } lines })
        {
            foreach (string line in lines)
            {
                Output.Append(line);
                Output.Append('\n');
            }
        }
        else if (sentence.Words.Count > 0)
        {
            throw sentence.Where.Error("only a sentence that was read from brackets can be written as brackets");
        }
    }
}
