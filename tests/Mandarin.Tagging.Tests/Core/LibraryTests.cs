using System.Text;

namespace Mandarin.Tagging.Tests.Core;

/// <summary>The parts of the public API that the command does not go through.</summary>
public class LibraryTests : InFolder
{
    private static readonly Tagger BuiltIn = Tagger.LoadBuiltIn();

    [Fact]
    public void SentencesEndAtStopsAndLineBreaksAndKeepTheirOffsets()
    {
        const string Text = "标题\r\n他来了。“好！”\n\n我们走";
        var sentences = BuiltIn.TagSentences(Text);

        sentences.Select(tokens => Text[tokens[0].Start..tokens[^1].End]).Should().Equal("标题", "他来了。", "“好！”", "我们走");
        sentences[1].Joined().Should().Be(BuiltIn.TagText("他来了。").Joined());
        BuiltIn.TagSentences(" \n").Should().BeEmpty();
    }

    [Fact]
    public void RawTextIsScoredByWordsAndByTaggedWords()
    {
        SegmentationResult result = BuiltIn.EvaluateText(Sample.Parse("他_PRON 来_NOUN 了。_PART"));
        (result.Words, result.TaggedWords).Should().Be((new MatchScore(3, 4, 2), new MatchScore(3, 4, 1)));
    }

    [Fact]
    public void ResultsCompareByValue()
    {
        var kept = new TaggingOptions { Threshold = 0.001 };
        Assert.Equal(BuiltIn.Tag(["研究"], kept)[0], BuiltIn.Tag(["研究"], kept)[0]);
        Assert.NotEqual(BuiltIn.Tag(["研究"], kept)[0], BuiltIn.Tag(["研究"], kept with { Threshold = 1 })[0]);
        BuiltIn.NBest(["他", "来"], 2).Concat(BuiltIn.NBest(["他", "来"], 2)).Distinct().Should().HaveCount(2);
        new Candidate(["A", "B"], -1.5).ToString().Should().Be("A B (-1.5)");
    }

    [Fact]
    public void CorporaAreWrittenInTheLayoutAskedForAndStreamsStayOpen()
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes("他_PN 来_VV"));
        var corpus = Corpus.Read(stream);
        Corpus.Write(At("a"), corpus, separator: '/');
        Corpus.Write(At("b"), corpus, CorpusFormat.Conllu, tagColumn: TagColumn.Xpos);

        stream.CanRead.Should().BeTrue();
        File.ReadAllText(At("a")).Should().Be("他/PN 来/VV\n");
        File.ReadAllText(At("b")).Should().StartWith("# sent_id = 1\n1\t他\t_\t_\tPN\t");
        FluentActions
            .Invoking(() => Corpus.Write(At("a"), [new Sentence(["他"], ["PN"], [0], ["a\tb"])], CorpusFormat.Conllu))
            .Should()
            .Throw<InputException>()
            .WithMessage("*relation*");
        File.ReadAllText(At("a")).Should().Be("他/PN 来/VV\n");
    }

    [Fact]
    public void InfoNamesTheBaseTaggerAndWhetherItIsReranked()
    {
        (BuiltIn.Info.Algorithm, BuiltIn.Info.HasReranker, BuiltIn.Info.ReranksByDefault).Should().Be((Algorithm.Crf, true, false));
        (Sample.Model("rerank").Info.Algorithm, Sample.Model("rerank").Info.ReranksByDefault).Should().Be((Algorithm.Hmm, true));
    }

    [Fact]
    public void AskingForAPartThatTheModelLacksIsAnInvalidOperation()
    {
        FluentActions
            .Invoking(() => Sample.Model("hmm").TagText("他"))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*no segmenter*");
        FluentActions
            .Invoking(() => Sample.Model("hmm").Tag(["他"], new() { Rerank = true }))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*no reranker*");
    }

    [Fact]
    public void BadArgumentsAreRefusedAtOnce()
    {
        Action[] calls =
        [
            () => Corpus.Read((Stream)null!),
            () => Corpus.Read((string)null!),
            () => Corpus.Write(Stream.Null, [], separator: ' '),
            () => UserDictionary.Load(null!),
            () => _ = new CorpusOptions { Format = (CorpusFormat)99 },
            () => Tagger.Train(Sample.Sentences, new() { Hmm = null! }),
            () => Tagger.Train(Sample.Sentences, new() { Credits = null! }),
            () => Tagger.Train(Sample.Sentences, new() { LexiconPath = Sample.Input("lexicon.txt") }),
            () => Tagger.Train(Sample.Sentences, new() { HowNetPath = Sample.Input("hownet") }),
        ];

        calls.Should().AllSatisfy(call => call.Should().Throw<ArgumentException>());
        FluentActions
            .Invoking(() => BuiltIn.Rerank(["他"], [new Candidate(["PRON"], double.NaN)]))
            .Should()
            .Throw<InputException>()
            .WithMessage("*not a number*");
    }
}
