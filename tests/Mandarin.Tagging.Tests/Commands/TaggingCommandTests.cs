using System.Text;
using System.Text.Json;

namespace Mandarin.Tagging.Tests.Commands;

public class TaggingCommandTests : InFolder
{
    private static readonly string ManyLines = string.Concat(
        Enumerable.Range(0, 6000).Select(i => i % 50 == 0 ? "\n" : $"{Sample.Sentences[i % 96].Words.Joined()} 新词{i}\n")
    );

    [Theory]
    [InlineData("ud")]
    [InlineData("ud-hmm")]
    public void BuiltInModelsTagBothScripts(string model) =>
        Zhtag
            .Pipe("他 来 了 。\n\n他 來 了 。", "tag", "-m", model)
            .Text.Should()
            .Be("他_PRON 来_VERB 了_PART 。_PUNCT\n\n他_PRON 來_VERB 了_PART 。_PUNCT\n");

    [Fact]
    public void OffsetsCountCodePointsInTheOriginalLine()
    {
        JsonElement[] lines =
        [
            .. Zhtag
                .Pipe(" 𠮷  来。好。\n好", "tag", "--raw", "--split-sentences", "--to", "jsonl")
                .Lines.Select(line => JsonDocument.Parse(line).RootElement),
        ];
        lines
            .Select(line =>
                line.GetProperty("tokens")
                    .EnumerateArray()
                    .Select(token => $"{token.GetProperty("word")}{token.Number("start")}-{token.Number("end")}")
                    .Joined()
            )
            .Should()
            .Equal("𠮷1-2 来4-5 。5-6", "好6-7 。7-8", "好0-1");
        lines[0].GetProperty("tokens")[2].Number("probability").Should().BeInRange(0.9, 1);
    }

    [Theory]
    [InlineData("他说：“好。”我走了！真的？！", "他说：“好。”|我走了！|真的？！")]
    [InlineData("涨了3.5倍。见example.com吧", "涨了3.5倍。|见example.com吧")]
    [InlineData("他说\"好。\"她说\"不。\"", "他说\"好。\"|她说\"不。\"")]
    [InlineData("「好！」他走了", "「好！」|他走了")]
    public void SentencesEndWhereAReaderWouldEndThem(string text, string expected) =>
        string.Join('|', Zhtag.Pipe(text, "segment", "--split-sentences").Lines).Replace(" ", "").Should().Be(expected);

    [Fact]
    public void SegmentThenTagEqualsTagRaw()
    {
        string raw = ManyLines[..20_000].Replace(" ", "");
        Zhtag.Pipe(Zhtag.Pipe(raw, "segment").Text, "tag").Text.Should().Be(Zhtag.Pipe(raw, "tag", "--raw").Text);
    }

    [Fact]
    public void UnsegmentedTextGetsOneHint()
    {
        Zhtag.Pipe("我们明天去北京。\n他们昨天到了上海。\n", "tag").Errors.Should().MatchRegex("^zhtag: [^\n]*--raw[^\n]*\n$");
        Zhtag.Pipe("中华人民共和国 成立 了 。\nfile_name\n", "tag").Errors.Should().BeEmpty();
    }

    [Fact]
    public void TaggedTextGetsAWarningEvenWhenQuiet()
    {
        Zhtag
            .Pipe("他_PN 来_VV 了_AS\n他/r 来/v 了/u\n", "tag", "-q")
            .Errors.Should()
            .MatchRegex("^zhtag: warning: [^\n]*:1: [^\n]*--from tagged\n$");
        Zhtag.Pipe("a_b c_d e_f\n和/or 他 来 了\n", "tag").Errors.Should().BeEmpty();
    }

    [Fact]
    public void ConlluIsNeverSplitIntoSentences() =>
        Zhtag
            .Run("tag", Write("a.txt", "好\n"), Sample.Input("corpus", "xpos-only.conllu"), "--split-sentences", "--to", "conllu")
            .ShouldFail(2, "*not to CoNLL-U*");

    [Fact]
    public void JsonEscapesOnlyWhatItMust() =>
        Zhtag.Pipe("𠮷\"😀\u0001𠮷", "tag", "--to", "jsonl").Text.Should().Contain("\"word\":\"𠮷\\\"😀\\u0001𠮷\"");

    [Theory]
    [InlineData("ud")]
    [InlineData("crf")]
    [InlineData("hmm")]
    public void LinesTaggedInGroupsGetTheTagsThatTheyGetAlone(string name)
    {
        Tagger tagger = name == "ud" ? Tagger.LoadBuiltIn() : Sample.Model(name);
        string[] lines =
        [
            .. ManyLines.Split('\n')[..200],
            Enumerable.Repeat("他 研究 的", 400).Joined(),
            "好",
            Enumerable.Repeat("研究", 1000).Joined(),
            "",
            "来",
        ];
        string[] command = ["tag", "-m", name == "ud" ? name : SampleModel(name)];

        Zhtag
            .Pipe(string.Join('\n', lines), command)
            .Lines.Should()
            .Equal(lines.Select(line => tagger.Tag(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Joined()));
        if (tagger.Info.HasSegmenter)
        {
            Zhtag
                .Pipe(string.Join('\n', lines).Replace(" ", ""), [.. command, "--raw"])
                .Lines.Should()
                .Equal(lines.Select(line => tagger.TagText(line.Replace(" ", "")).Joined()));
        }
    }

    [Fact]
    public void ConlluComesBackWithOnlyItsTagColumnChanged()
    {
        string path = Sample.Input("corpus", "xpos-only.conllu");
        string[][] before = [.. File.ReadLines(path).Select(line => line.Split('\t'))],
            after = [.. Zhtag.Run("tag", path).Lines.Select(line => line.Split('\t'))];

        after
            .Select(row => row.Where((_, column) => column != 3).Joined())
            .Should()
            .Equal(before.Select(row => row.Where((_, column) => column != 3).Joined()));
        after.Where(row => row.Length == 10).Should().OnlyContain(row => (row[3] != "_") == row[0].All(char.IsDigit));
    }

    [Fact]
    public void TreebankFilesAreRecognisedButUnderscoresStayInWords()
    {
        string words = Zhtag.Run("convert", Sample.Input("corpus", "expected.pos"), "--to", "words").Text;
        Zhtag.Run("tag", Sample.Input("corpus", "chtb_001.fid"), "--to", "words").Text.Should().Be(words);
        Zhtag.Run("tag", Sample.Input("corpus", "chtb_0001.nw.pos"), "--to", "words").Text.Should().Be(words);
        Zhtag.Run("tag", Write("a.seg", "<S ID=1>\n< 他 >\n</S>\n"), "--to", "words").Text.Should().Be("< 他 >\n");
        Zhtag.Run("tag", Write("a.txt", "file_name my_id\n"), "--to", "words").Text.Should().Be("file_name my_id\n");
    }

    [Theory]
    [InlineData("tag")]
    [InlineData("tag --raw --split-sentences --to csv")]
    [InlineData("tag -m ud-hmm --threshold 0.1 --to jsonl")]
    [InlineData("nbest -n 3")]
    public void OutputDependsOnNeitherThreadsNorNeighbours(string command)
    {
        string[] whole = Zhtag.Pipe(ManyLines, [.. command.Split(' '), "--threads", "1"]).Lines;
        Zhtag.Pipe(ManyLines, [.. command.Split(' '), "--threads", "7"]).Lines.Should().Equal(whole);
        if (!command.EndsWith("csv", StringComparison.Ordinal))
        {
            Zhtag
                .Pipe(string.Join('\n', ManyLines.Split('\n')[..^1].Reverse()) + "\n", command.Split(' '))
                .Lines.Reverse()
                .Should()
                .Equal(whole);
        }
    }

    [Fact]
    public void MoreDistinctWordsThanTheCacheHoldsChangeNothing()
    {
        string flood = string.Concat(
            Enumerable.Range(0, 150_000).Select(i => $"{(char)('一' + (i % 400))}{(char)('一' + (i / 400))}{(i % 20 == 19 ? '\n' : ' ')}")
        );
        string alone = Zhtag.Pipe(flood + ManyLines, "tag", "--threads", "1").Text;

        alone.Should().EndWith(Zhtag.Pipe(ManyLines, "tag").Text);
        Zhtag.Pipe(flood + ManyLines, "tag", "--threads", "8").Text.Should().Be(alone);
    }

    [Theory]
    [InlineData("ud")]
    [InlineData("ud-hmm")]
    [InlineData("rerank")]
    public void NBestThenRerankEqualsTagWithRerank(string name)
    {
        string model = name == "rerank" ? SampleModel(name) : name,
            text = ManyLines[..6000];
        Outcome reranked = Zhtag.Pipe(Zhtag.Pipe(text, "nbest", "-m", model).Text, "rerank", "-m", model);

        reranked.Text.Should().Be(Zhtag.Pipe(text, "tag", "-m", model, "--rerank").Text);
        reranked.Errors.Should().BeEmpty();
        Zhtag
            .Pipe(text, "tag", "-m", model)
            .Text.Should()
            .Be(Zhtag.Pipe(text, "tag", "-m", model, name == "ud" ? "--no-rerank" : "--rerank").Text);
    }

    [Fact]
    public void NBestHasTheDocumentedShapes()
    {
        Zhtag
            .Pipe("他 来", "nbest", "-n", "2")
            .Text.Should()
            .MatchRegex(
                """^\{"words":\["他","来"\],"candidates":\[\{"tags":\["PRON","VERB"\],"score":-[0-9.E-]+\},\{"tags":\[[^\]]+\],"score":-[0-9.]+\}\],"model":"[0-9a-f]{16}"\}\n$"""
            );
        Zhtag.Pipe("好\n他 来", "nbest", "-n", "2", "--to", "tagged").Lines[2].Should().MatchRegex("^2\t1\t-?[0-9.]+\t他_PRON 来_VERB$");
    }

    [Fact]
    public void RerankExplainsWhatIsWrong()
    {
        string list = Zhtag.Pipe("他 来", "nbest", "-n", "3").Text;
        Zhtag.Pipe(list + list, "rerank", "-m", "ud-hmm").Errors.Should().MatchRegex("^zhtag: warning: [^\n]*another model[^\n]*\n$");
        Zhtag.Pipe(list, "rerank", "-m", SampleModel("hmm")).ShouldFail(1, "*no reranker*--algorithm rerank*");
        Zhtag.Pipe(list + list.Replace("\"他\",", ""), "rerank").ShouldFail(1, "*:2: candidate 1 has 2 tags for 1 words*");
        Zhtag.Pipe(list.Replace("PRON", "PN"), "rerank").ShouldFail(1, "*:1: *'PN'*");
        foreach (byte[] mutated in Generate.Mutations(Encoding.UTF8.GetBytes(list), 400))
        {
            Outcome outcome = Zhtag.Pipe(mutated, "rerank");
            (outcome.Exit == 0 || outcome.Errors.Contains("zhtag: (standard input):", StringComparison.Ordinal))
                .Should()
                .BeTrue(outcome.Errors);
        }
    }

    [Fact]
    public void ThresholdShowsEveryKeptTag()
    {
        Zhtag.Pipe("研究", "tag", "--threshold", "0.01").Text.Should().MatchRegex(@"^研究_(NOUN\|VERB|VERB\|NOUN)");
        Zhtag
            .Pipe("研究", "tag", "--threshold", "0.01", "--to", "jsonl")
            .Json.GetProperty("tokens")[0]
            .GetProperty("alternatives")
            .GetArrayLength()
            .Should()
            .BeGreaterThan(1);
        Zhtag
            .Pipe("研究", "tag", "--threshold", "0.01", "--to", "csv")
            .Lines[0]
            .Should()
            .Be("sentence,word,tag,start,end,probability,alternatives");
    }

    [Fact]
    public void DictionariesAreReadAsJiebaWritesThem()
    {
        Zhtag
            .Pipe("云计算和蓝瘦香菇", "tag", "--raw", "--dictionary", Write("d", "云计算 5\n\n蓝瘦香菇 3 SLANG\r\n和 c\n"))
            .Text.Should()
            .MatchRegex("^云计算_[A-Z]+ 和_c 蓝瘦香菇_SLANG\n$");
        Zhtag.Pipe("好", "tag", "--dictionary", Write("bad", "云计算\n北京 上海 广州\n")).ShouldFail(1, "*bad:2: *");
    }

    [Fact]
    public void TheEncodingOptionSettlesALexiconThatIsTooShortToDetect()
    {
        string lexicon = Write("lexicon", [0xD6, 0xE6, (byte)'\n']);
        string[] command = ["train", Write("corpus", "a_X b_Y\n"), "--algorithm", "crf", "--lexicon", lexicon, "-o", At("model")];

        Zhtag.Run(command).ShouldFail(1, "*lexicon:1: *--encoding*");
        Zhtag.Run([.. command, "--encoding", "gbk"]).Exit.Should().Be(0);
    }

    [Theory]
    [InlineData("他_PN/1 来_VV/2", "auto", "他_PN\t1")]
    [InlineData("他_PN/1 来_VV/2", "tagged", "他_PN\t1")]
    [InlineData("他_PN 来_VV", "auto", "他\tPN")]
    [InlineData("他_PN 来_VV", "tagged", "他\tPN")]
    public void AGivenSeparatorSplitsAnyInputThatUsesIt(string text, string format, string first) =>
        Zhtag.Run("convert", Write("in", text), "--from", format, "--separator", "/", "--to", "columns").Lines[0].Should().Be(first);

    [Fact]
    public void SeparatorsCanBeConvertedAndSurviveASplit()
    {
        string slashed = Zhtag.Pipe("他_PN 来_VV\n我_PN 走_VV\n你_PN 去_VV\n", "convert", "--separator", "/").Text;
        Zhtag.Pipe(slashed, "split", "-o", At("parts")).Exit.Should().Be(0);

        slashed.Should().StartWith("他/PN 来/VV\n");
        File.ReadAllText(At("parts/train")).Should().MatchRegex("^./PN ./VV\n$");
    }

    [Theory]
    [InlineData("tag --nonsense", "*unknown option '--nonsense'*")]
    [InlineData("tga", "*unknown verb 'tga'*")]
    [InlineData("tag --to pdf", "*--to needs one of*")]
    [InlineData("tag --joint 5", "*--joint applies only with --raw*")]
    [InlineData("tag --threshold 0", "*--threshold*")]
    [InlineData("tag --rerank --no-rerank", "*cannot be combined*")]
    [InlineData("tag --encoding klingon", "*--encoding*")]
    [InlineData("train", "*--output*")]
    [InlineData("train -o m --lambda 2", "*--lambda must be from 0 to 1*")]
    [InlineData("train -o m --algorithm crf --lambda 0.5", "*--lambda applies only*")]
    [InlineData("train -o m --epsilon 0.1", "*--epsilon applies only*")]
    [InlineData("train -o m --algorithm rerank --beta 0.1", "*--beta applies only*")]
    [InlineData("train -o m --algorithm combined --members hmm", "*--members*")]
    [InlineData("train -o m --hownet x", "*--hownet applies only*")]
    [InlineData("evaluate --predicted -", "*only once*")]
    public void WrongUsageExitsWithTwo(string command, string message) => Zhtag.Pipe("好_VA", command.Split(' ')).ShouldFail(2, message);

    [Fact]
    public void EveryHelpEndsWithAnExample()
    {
        foreach (string verb in "tag segment nbest rerank train evaluate compare cross-validate split convert info completion".Split(' '))
        {
            Zhtag.Run(verb, "--help").Lines[^2..].Joined().Should().Match($"Example: *zhtag {verb}*");
        }

        Zhtag.Run("--version").Text.Should().MatchRegex(@"^\d+\.\d+\.\d+\n$");
        Zhtag.Run("[suggest:21]", "train --algorithm lat").Lines.Should().Contain("latent-hmm");
    }
}
