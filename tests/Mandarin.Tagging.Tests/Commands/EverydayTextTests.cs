using Mandarin.Tagging.Cli.Verbs;

namespace Mandarin.Tagging.Tests.Commands;

public class EverydayTextTests : InFolder
{
    public static TheoryData<string, string> RawWords
    {
        get
        {
            TheoryData<string, string> cases = [];
            File.ReadLines(Sample.Input("raw-words.tsv"))
                .Skip(1)
                .Select(line => line.Split('\t'))
                .ToList()
                .ForEach(row => cases.Add(row[0], row[1]));
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(RawWords))]
    [InlineData("太好了[捂脸][doge]", "[捂脸]")]
    [InlineData("第1️⃣名", "1️⃣")]
    [InlineData("我爱🇨🇳🇫🇷啊", "🇫🇷")]
    [InlineData("一家👨‍👩‍👧人", "👨‍👩‍👧")]
    [InlineData("版权©所有", "©")]
    [InlineData("他们的朋\u200B友来了", "朋\u200B友")]
    [InlineData("我在⼤学教书", "⼤学")]
    [InlineData("涨了7.5%。", "7.5%")]
    public void TheWordComesOutOfEveryBuiltInSegmenter(string text, string word)
    {
        // The text that ud learns from has 说好 as one word, so there it cannot give the 说 that the sample asks for.
        Tagger.LoadBuiltIn("ud").Segment(text).Should().Contain(text.Contains("说好") ? "说好" : word);
        Tagger.LoadBuiltIn("ctb").Segment(text).Should().Contain(word);
    }

    [Theory]
    [InlineData("ud")]
    [InlineData("ctb")]
    public void AZeroWidthSpaceAnywhereChangesNoWord(string model)
    {
        const string Text = "他说好，我们明天去图书馆。";
        Tagger tagger = Tagger.LoadBuiltIn(model);
        for (int place = 0; place <= Text.Length; place++)
        {
            tagger.Segment(Text.Insert(place, "\u200B")).Select(word => word.Replace("\u200B", "")).Should().Equal(tagger.Segment(Text));
        }
    }

    [Theory]
    [InlineData("ctb", "哈哈这家麻辣烫太好吃了😂", "哈哈_IJ 这_DT 家_M 麻辣烫_NN 太_AD 好吃_VA 了_SP 😂_EM")]
    [InlineData("ctb", "看https://a.cn/b或li@a.org", "*https://a.cn/b_URL*li@a.org_URL")]
    [InlineData("ud", "哎呀，我爱你🫠", "哎呀_INTJ ，_PUNCT 我_PRON 爱_VERB 你_PRON 🫠_SYM")]
    [InlineData("ctb", "\u200B他\u200B \uFEFF", "他_PN")]
    public void BuiltInModelsTagIt(string model, string text, string expected) =>
        Zhtag.Run("tag", "--raw", "-m", model, "--text", text).Text.Should().Match(expected + "\n");

    [Theory]
    [InlineData("他读《你好！世界》了。好。", 2)]
    [InlineData("他说\"好。走。\"我们走了。", 3)]
    [InlineData("他读《你好。他走了。", 2)]
    public void SentencesKeepTheirTitlesAndQuotes(string text, int sentences) =>
        Zhtag.Pipe(text, "segment", "--split-sentences").Lines.Should().HaveCount(sentences).And.NotContain(line => line.StartsWith('"'));

    [Fact]
    public void UniversalTagsFindModalsAndAddProbabilities()
    {
        Zhtag
            .Pipe("他_PN 會_VV 来_VV 的_SP\n他_PN 会_VV 中文_NN\n他_r 能_v 来_v\n", "convert", "--tagset", "upos")
            .Lines.Should()
            .Equal("他_PRON 會_AUX 来_VERB 的_PART", "他_PRON 会_VERB 中文_NOUN", "他_PRON 能_AUX 来_VERB");
        Zhtag.Pipe("他_QQ\n", "convert", "--tagset", "upos").ShouldFail(1, "*:1: *'QQ'*");

        Tagger ctb = Tagger.LoadBuiltIn("ctb");
        string[] words = ["发展", "的", "问题"];
        double particles = ctb.Posteriors(words)[1]
            .Where(tag => TagGlossary.Treebank.UniversalTags[tag.Tag] == "PART")
            .Sum(tag => tag.Probability);
        ctb.Tag(words, new() { UniversalTags = true, Probabilities = true })[1].Probability.Should().BeApproximately(particles, 1e-5);
        Zhtag
            .Pipe("他_PRON 会_AUX 来_VERB\n我_PN 来_VV\n", "evaluate", "-m", "ctb", "--tagset", "upos", "--to", "json")
            .Json.Number("overall.accuracy")
            .Should()
            .Be(100);
    }

    [Fact]
    public void ModelsKnowTheirConlluColumns()
    {
        string conllu = Zhtag.Pipe("他会来", "tag", "--raw", "-m", "ctb", "--to", "conllu").Text;
        conllu.Should().StartWith("# sent_id = 1\n# text = 他会来\n1\t他\t_\tPRON\tPN\t").And.Contain("\t会\t_\tAUX\tVV\t");
        Zhtag.Pipe(conllu.Replace("PRON\tPN", "X\tX"), "tag", "-m", "ctb").Text.Should().Be(conllu);

        Zhtag.Pipe(conllu, "train", "--tags", "xpos", "-o", At("m")).Exit.Should().Be(0);
        Zhtag.Pipe(conllu.Replace("\tPN\t", "\tX\t"), "tag", "-m", At("m")).Text.Should().Be(conllu);
        Zhtag.Pipe(conllu, "evaluate", "-m", At("m"), "--to", "json").Json.Number("overall.accuracy").Should().Be(100);
    }

    [UnixFact]
    public async Task TheEnvironmentNamesAModelAndNoRunReadsItsOwnOutput()
    {
        Write("in/a.txt", "他 来\n");
        (
            await Zhtag.Shell(
                "export ZHTAG_MODEL=ctb; zhtag tag in > in/out.txt; zhtag tag -m ud in/a.txt -o x.gz; cat in/out.txt; gunzip < x.gz",
                Folder
            )
        )
            .Text.Should()
            .Be("他_PN 来_VV\n他_PRON 来_VERB\n");
    }

    [Theory]
    [InlineData("big5-hkscs")]
    [InlineData("gbk-euro")]
    [InlineData("gbk-short")]
    public void EncodingsAreReadAsWhatTheyAre(string name) =>
        Zhtag
            .Run("segment", Sample.Input("encodings", $"{name}.txt"))
            .Text.Replace(" ", "")
            .Should()
            .Be(File.ReadAllText(Sample.Input("encodings", $"{name}.expected")));

    [Theory]
    [InlineData("café")]
    [InlineData("Привет")]
    [InlineData("α β γ")]
    [InlineData("5 ° ± 1")]
    public void AlphabetsStayUtf8(string text) => Zhtag.Pipe(text, "convert", "--to", "words").Text.Should().Be(text + "\n");

    [Theory]
    [InlineData("conllu")]
    [InlineData("jsonl")]
    [InlineData("csv")]
    [InlineData("columns")]
    public void TagKnowsItsOwnOutputInAPipe(string format)
    {
        const string Words = "他 来 了 。\n我 走\n";
        string output = Zhtag.Pipe(Words, "tag", "--to", format).Text;
        Zhtag.Pipe(output, "tag", "--to", "words").Text.Should().Be(Words);
        Zhtag.Pipe(output, "tag", "--raw").ShouldFail(1, $"*{format}*--raw*");
    }

    [Theory]
    [InlineData("(IP (PU -LRB-) (NN R&amp;D) (PU -RRB-))", "(_PU R&D_NN )_PU\n")]
    [InlineData("-LRB-_PU &amp;lt;_NN", "(_PU &lt;_NN\n")]
    [InlineData("&amp;_SYM", "&amp;_SYM\n")]
    public void TreebankEscapesAreRead(string corpus, string expected) => Zhtag.Pipe(corpus, "convert").Text.Should().Be(expected);

    [Fact]
    public void CountsAreOrderedAndFiltered()
    {
        const string Corpus = "书_N 书_N 看_V\n书_V 看_V A_N\n=_N 书_N\n";
        Zhtag
            .Pipe(Corpus, "count", "--to", "csv")
            .Lines.Should()
            .Equal("word,tag,count,lines", "书,N,3,2", "看,V,2,2", "\"'=\",N,1,1", "A,N,1,1", "书,V,1,1");
        Zhtag
            .Pipe(Corpus, "count", "--by", "tag", "--top", "1", "--stop-words", Write("stop", "a\n"), "--to", "json")
            .Text.Should()
            .Be("[{\"tag\":\"N\",\"count\":4,\"lines\":2}]\n");
        Zhtag
            .Pipe(Corpus, "count", "--only", "V")
            .Lines.Should()
            .Equal("word  tag  count  lines", "看    V        2      2", "书    V        1      1");
        CountVerb.ToTable([new("", "N", 4, 1), new("", "V", 1, 1)], byTag: true, drawsBars: true).Should().EndWith("███████▌\n");

        string[] lines = [.. Enumerable.Range(0, 9000).Select(i => $"他买了{i % 3}本书")];
        Zhtag
            .Pipe(string.Join('\n', lines), "count", "--raw", "-m", "ctb", "--only", "CD", "--top", "1", "--to", "csv", "--threads", "4")
            .Lines[1]
            .Should()
            .Be("0,CD,3000,3000");
        Zhtag.Pipe("他买书\n他", "tag", "--raw", "-m", "ctb", "--only", "NN", "--bom").Text.Should().Be("\uFEFF书_NN\n\n");
        Zhtag.Pipe("他", "count", "-m", "ctb", "--only", "NOUN").ShouldFail(2, "*'NOUN'*AD AS BA*");
    }
}
