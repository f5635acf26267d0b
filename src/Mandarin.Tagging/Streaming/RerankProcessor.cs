using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>For <c>rerank</c>; <paramref name="onTaggerId"/> learns which tagger made each list.</summary>
internal sealed class RerankProcessor(Model model, WriterOptions format, TaggingOptions options, Action<string, Location> onTaggerId)
    : SentenceProcessor(model, format)
{
    private readonly TagSet _tags = model.TagSet;

    public override void Process(in Item item, ReadOnlySpan<char> line)
    {
        Location where = item.Where;
        (string[] words, CandidateList? candidates) = line.IsWhiteSpace()
            ? ([], null)
            : CandidateFormat.Read(new Line(line.ToString(), where), _tags, id => onTaggerId(id, where));
        LoadWords(item with { Sentence = new Sentence(words) }, line);
        if (words.Length > 0)
        {
            Annotator.SetTags(candidates![Annotator.Rerank(candidates, options)], options);
        }

        Writer.Write(Sentence);
    }
}
