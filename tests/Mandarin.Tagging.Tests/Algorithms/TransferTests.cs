using System.Text.Json;
using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Tests.Algorithms;

/// <summary>Learning from silver text and from a pretrained model.</summary>
public class TransferTests : InFolder
{
    private static readonly TrainingOptions Crf = new() { Algorithm = Algorithm.Crf, Segmenter = true };
    private static readonly IReadOnlyList<Sentence> Main = [.. Sample.Sentences.Take(8)],
        Rest = [.. Sample.Sentences.Skip(8)];

    [Theory]
    [InlineData("hmm-geometric")]
    [InlineData("maxent")]
    [InlineData("latent-hmm")]
    [InlineData("crf-plain")]
    [InlineData("rerank")]
    public void SilverTextTeachesTheSameAtAnyThreadCount(string kind)
    {
        TrainingOptions options = Sample.Kinds[kind] with { Silver = Rest, Threads = 1 };
        Tagger model = Tagger.Train(Main, options);
        model
            .Evaluate(Rest)
            .Overall.Accuracy.Should()
            .BeGreaterThan(Tagger.Train(Main, Sample.Kinds[kind]).Evaluate(Rest).Overall.Accuracy + 10);
        (model.Info.Sentences, model.Info.SilverSentences).Should().Be((Main.Count, Rest.Count));
        Tagger.Train(Main, options with { Threads = 3 }).Bytes().Should().Equal(model.Bytes());
    }

    [Fact]
    public void TheMainCorpusOutweighsSilverTextAndForeignTagsAreRefused()
    {
        var silver = Sample.Parse("甲_B 乙_C\n甲_B 乙_C\n甲_B 乙_C\n丙_A 乙_C\n");
        Tagger
            .Train(Sample.Parse("甲_A 乙_C\n甲_A 丁_B\n"), new() { Algorithm = Algorithm.MostFrequent, Silver = silver })
            .Tag(["甲"])[0]
            .Tag.Should()
            .Be("A");
        FluentActions
            .Invoking(() => Tagger.Train(Main, new() { Silver = silver }))
            .Should()
            .Throw<InputException>()
            .WithMessage("*different tag set*");
    }

    [Fact]
    public void AModelShrinksToFit()
    {
        int whole = Sample.Model("crf-plain").Info.Length;
        Tagger small = Tagger.Train(Sample.Sentences, Crf with { MaxMegabytes = whole / 2e6 });
        small.Info.Length.Should().BeInRange(whole / 3, whole / 2);
        small.EvaluateText(Sample.Sentences).TaggedWords.F.Should().BeGreaterThan(90);
        Zhtag.Run("train", Sample.Treebank, "--max-size", "0.001", "-o", At("m")).ShouldFail(1, "*cannot fit*--max-size*");
        Zhtag.Run("train", Sample.Treebank, "--max-size", "1", "--algorithm", "hmm", "-o", At("m")).ShouldFail(2, "*only to the crf*");
    }

    [Fact]
    public void PruningKeepsTheMostUsefulRowsFindable()
    {
        var rows = new FeatureRows(width: 4, capacity: 3001);
        ulong[] keys = [.. Enumerable.Range(1, 3001).Select(i => Keys.Mix(1, i))];
        for (int i = 0; i < 3000; i++)
        {
            int row = rows.Add(keys[i]);
            (rows.Row(row)[1], rows.History(row)) = (i, i % 2);
        }

        rows.Add(keys[^1]).Should().Be(0);
        rows.AddToAverage(0.5f);
        rows.KeepBest(2);
        int[] found = new int[keys.Length];
        rows.Find(keys, found);
        found
            .Index()
            .Where(key => key.Item > 0)
            .Select(key => (key.Index, rows.Average(key.Item)[1]))
            .Should()
            .Equal((2997, 1498.5f), (2999, 1499.5f));
    }

    [Fact]
    public void AnotherTagSetGainsFromTheGuideAndStandsAlone()
    {
        Sentence[] Renamed(IEnumerable<Sentence> sentences) =>
            [.. sentences.Select(one => new Sentence(one.Words, one.Tags!.Select(tag => $"my{tag[0]}")))];
        Tagger model = Tagger.Load(
            new MemoryStream(Tagger.Train(Renamed(Main), Crf with { Pretrained = Tagger.LoadBuiltIn("ctb") }).Bytes())
        );
        model
            .EvaluateText(Renamed(Rest))
            .TaggedWords.F.Should()
            .BeGreaterThan(Tagger.Train(Renamed(Main), Crf).EvaluateText(Renamed(Rest)).TaggedWords.F + 25);
        model.Info.Tags.Should().OnlyContain(tag => tag.StartsWith("my", StringComparison.Ordinal));
        (model.Info.Pretrained, model.Info.Credits.Contains("CC BY-SA 4.0")).Should().Be(("ctb", true));
    }

    [Fact]
    public void CorrectionsTakeAndNothingElseIsForgotten()
    {
        Tagger ctb = Tagger.LoadBuiltIn("ctb");
        var corrections = Sample.Parse("我_PN 在_P 苹果_NR 吃饭_VV 。_PU\n他_PN 坐_VV 星河快线_LINE 回家_VV 。_PU\n");
        Tagger model = Tagger.Train(corrections, Crf with { Pretrained = ctb });
        corrections
            .Select(one => model.TagText(string.Concat(one.Words)).Joined())
            .Should()
            .Equal(corrections.Select(one => one.ToString()));
        model.EvaluateText(Sample.Sentences).TaggedWords.F.Should().BeGreaterThan(ctb.EvaluateText(Sample.Sentences).TaggedWords.F - 1);
        model.TagText("见www.a.cn😂").Skip(1).Select(token => token.Tag).Should().Equal("URL", "EM");
    }

    [Fact]
    public void AFewCorrectionsLeaveOtherWordsAlone()
    {
        Tagger ctb = Tagger.LoadBuiltIn("ctb");
        string[] nouns = ["鲈鱼", "扳手", "窗帘", "茶壶", "枕头", "雨伞"];
        var corrections = Sample.Parse(string.Concat(nouns.Select(noun => $"我_PN 买_VV 了_AS {noun}_NR 。_PU\n")));
        Tagger model = Tagger.Train(corrections, Crf with { Pretrained = ctb });
        model.Tag(["我", "买", "了", "雨伞", "。"])[3].Tag.Should().Be("NR");
        model.Tag(["我", "买", "了", "台灯", "。"])[3].Tag.Should().Be("NN");
        model.Tag(["他", "有", "书包", "。"])[2].Tag.Should().Be("NN");
    }

    [Fact]
    public void OnlyWhatStandsOnTheCrfTakesAGuide()
    {
        string[] train = ["train", Sample.Treebank, "--pretrained", "ud-hmm", "-o", At("m"), "--algorithm"];
        Zhtag.Run([.. train, "maxent"]).ShouldFail(2, "*--pretrained*crf*--base*--members*");
        Zhtag.Run([.. train, "combined", "--members", "hmm,crf", "--segmenter"]).Exit.Should().Be(0);
        Zhtag.Run("info", At("m")).Text.Should().Contain("Pretrained ud-hmm");
    }

    [Fact]
    public void UntaggedTextTrainsAndScoresASegmenter()
    {
        string words = Write("words.txt", Zhtag.Run("convert", Sample.Treebank, "--to", "words").Text);
        Zhtag.Run("train", words, "--segmenter", "--dev", words, "-o", At("m")).Exit.Should().Be(0);
        JsonElement scores = Zhtag.Run("evaluate", words, "--raw", "-m", At("m"), "--to", "json").Json;
        scores.Number("words.f").Should().BeGreaterThan(95);
        scores.TryGetProperty("taggedWords", out _).Should().BeFalse();
        Zhtag.Run("segment", "-m", At("m"), "--text", "我们").Text.Should().Be("我们\n");
        Zhtag.Run("tag", "-m", At("m"), "--text", "我们").ShouldFail(1, "*untagged*segment*");
        Zhtag.Pipe("我们今天去图书馆看书\n", "train", "--segmenter", "-o", At("m")).ShouldFail(1, "*neither tags nor spaces*");
    }

    [Fact]
    public void RawTextIsComparedAndItsErrorsListed()
    {
        (string gold, string a) = (Write("gold", "他_P 看_V 书_N =_X\n"), Write("a", "他_N 看书_V =_X\n"));
        JsonElement compared = Zhtag.Run("compare", gold, a, gold, "--raw", "--to", "json", "--report", At("r.html")).Json;
        compared.Number("aWords.f").Should().BeApproximately(400 / 7.0, 1e-3);
        compared.Number("difference.bMinusA").Should().BeApproximately(100 - (200 / 7.0), 1e-3);
        File.ReadAllText(At("r.html")).Should().Contain("given as 看书");

        Zhtag.Run("evaluate", gold, "--predicted", a, "--raw", "--train", a, "--errors", At("e.csv")).Exit.Should().Be(0);
        File.ReadLines(At("e.csv"))
            .Skip(1)
            .Should()
            .Equal($"{gold},1,1,tag,,他,看 书 =,P,N,yes", $"{gold},1,2,words,他,看 书,\"'=\",看 书,看书,no");
        Zhtag.Run("evaluate", gold, "--report", At("x"), "-o", At("x")).ShouldFail(2, "*two outputs*");

        string[] folds = ["cross-validate", Sample.Treebank, "--folds", "2", "--algorithm", "crf", "--segmenter", "--raw", "--to", "json"];
        string alone = Write("alone.json", Zhtag.Run(folds).Text);
        Zhtag.Run([.. folds, "--pretrained", "ctb", "--against", alone]).Json.Number("tTestWords.difference").Should().BeGreaterThan(5);
    }
}
