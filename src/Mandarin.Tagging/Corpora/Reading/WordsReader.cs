using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>A sentence a line, with white space between the words.</summary>
internal sealed class WordsReader : FormatReader
{
    protected override bool IsLineFormat => true;

    protected override LineRole RoleOf(Line line) => LineRole.Last;

    protected override IReadOnlyList<Sentence> Parse(List<Line> lines) =>
        [
            new Sentence(lines[0].Text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))
            {
                Where = lines[0].Where,
                Format = CorpusFormat.Words,
            },
        ];
}
