using Lucene.Net.Analysis;
using Lucene.Net.Analysis.CharFilters;
using Lucene.Net.Analysis.TokenAttributes;
using Lucene.Net.Documents;
using Lucene.Net.Index;
using Lucene.Net.Search;
using Lucene.Net.Search.Highlight;
using Lucene.Net.Store;
using Lucene.Net.Util;
using Mandarin.Tagging.Lucene;

namespace Mandarin.Tagging.Tests.Core;

public class LuceneTests
{
    private static readonly Tagger Ctb = Tagger.LoadBuiltIn("ctb");

    [Fact]
    public void TokensHaveTheirTagsAndOffsets() =>
        Tokens(new MandarinAnalyzer(), "他买了iPhone。")
            .Select(token => (token.Term, token.Type[..1], token.Start, token.End, token.Increment))
            .Should()
            .Equal(("他", "P", 0, 1, 1), ("买", "V", 1, 2, 1), ("了", "A", 2, 3, 1), ("iphone", "N", 3, 9, 1));

    [Fact]
    public void OffsetsBehindACharacterFilterPointIntoTheOriginal()
    {
        const string Html = "<p class=a>我们</p> 喜欢&amp;音乐 <br>";
        using Analyzer analyzer = Analyzer.NewAnonymous(
            (_, reader) => new TokenStreamComponents(new MandarinTokenizer(reader, Ctb)),
            (_, reader) => new HTMLStripCharFilter(reader)
        );
        Tokens(analyzer, Html).Select(token => Html[token.Start..token.End]).Should().Equal("我们", "喜欢", "音乐");
    }

    [Fact]
    public void FiltersLeaveGapsAndDictionariesCount()
    {
        var options = new MandarinOptions
        {
            Only = ["NN", "LINE", "VV"],
            StopWords = ["坐"],
            Tagging = new() { Dictionary = new UserDictionary([("星河快线", "LINE")]) },
        };
        Tokens(new MandarinAnalyzer(Ctb, options), "我坐星河快线").Should().Equal(("星河快线", "LINE", 2, 6, 3));
        FluentActions
            .Invoking(() => new MandarinAnalyzer(Ctb, new() { Only = ["NOUN"] }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*NOUN*NN*");
    }

    [Fact]
    public void AnIndexAnswersPhrasesAndPartsAndHighlightsThem()
    {
        string[] texts = ["他在图书馆看书。", "看书的人不在图书馆。", "这些图书很旧。"];
        using Analyzer indexing = new MandarinAnalyzer(Ctb, new() { Search = true }),
            querying = new MandarinAnalyzer(Ctb);
        using var folder = new RAMDirectory();
        using (var writer = new IndexWriter(folder, new IndexWriterConfig(LuceneVersion.LUCENE_48, indexing)))
        {
            Array.ForEach(texts, text => writer.AddDocument([new TextField("text", text, Field.Store.NO)]));
        }

        using DirectoryReader reader = DirectoryReader.Open(folder);
        Query Phrase(string text) => new QueryBuilder(querying).CreatePhraseQuery("text", text);
        IEnumerable<int> Hits(string text) => new IndexSearcher(reader).Search(Phrase(text), 10).ScoreDocs.Select(hit => hit.Doc).Order();

        Hits("图书").Should().Equal(0, 1, 2);
        Hits("在图书馆").Should().Equal(0, 1);
        Hits("他在图书馆").Should().Equal(0);
        Hits("图书馆在").Should().BeEmpty();
        new Highlighter(new QueryScorer(Phrase("他在")))
            .GetBestFragment(indexing, "text", texts[0])
            .Should()
            .Be("<B>他</B><B>在</B>图书馆看书。");
    }

    // The rules of Lucene's BaseTokenStreamTestCase, on one reused analyzer.
    [Fact]
    public void RandomTextKeepsTheTokenStreamContract()
    {
        var random = new Random(5);
        string[] pieces = ["中华人民共和国", "图书馆", "。", " ", "\n", "😂", "𠮷", "abc", "1.5%", "\u200B", "的", "\uD800"];
        using var analyzer = new MandarinAnalyzer(Ctb, new() { Search = true, KeepPunctuation = true });
        foreach (int length in (int[])[0, 1, 5, 50, 9000, 3])
        {
            string text = string.Concat(random.GetItems(pieces, length));
            var tokens = Tokens(analyzer, text);
            tokens
                .Should()
                .BeInAscendingOrder(token => token.Start)
                .And.NotContain(token => token.Term != text.Substring(token.Start, token.End - token.Start));
            string.Concat(tokens.Where(token => token.Increment == 1).Select(token => token.Term))
                .Replace("\u200B", "")
                .Should()
                .Be(string.Concat(text.Where(unit => !char.IsWhiteSpace(unit) && unit != '\u200B')));
        }

        Tokens(analyzer, new string('a', 40_000)).Should().HaveCount(5);
    }

    private static List<(string Term, string Type, int Start, int End, int Increment)> Tokens(Analyzer analyzer, string text)
    {
        using TokenStream stream = analyzer.GetTokenStream("text", text);
        IOffsetAttribute offsets = stream.GetAttribute<IOffsetAttribute>();
        List<(string, string, int, int, int)> tokens = [];
        for (stream.Reset(); stream.IncrementToken();)
        {
            (string term, string type) = (stream.GetAttribute<ICharTermAttribute>().ToString(), stream.GetAttribute<ITypeAttribute>().Type);
            tokens.Add(
                (term, type, offsets.StartOffset, offsets.EndOffset, stream.GetAttribute<IPositionIncrementAttribute>().PositionIncrement)
            );
        }

        stream.End();
        offsets.EndOffset.Should().Be(text.Length);
        return tokens;
    }
}
