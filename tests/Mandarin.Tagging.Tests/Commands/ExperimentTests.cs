using System.Text.Json;

namespace Mandarin.Tagging.Tests.Commands;

public class ExperimentTests : InFolder
{
    [Fact]
    public void EvaluationMatchesCountingByHand()
    {
        string[] args =
        [
            "evaluate",
            Write("gold", "他_PN 研究_VV 书_NN\n研究_NN 好_VA\n"),
            "--predicted",
            Write("out", "他/PN 研究/NN 书/NN\n研究/NN 好/NN\n"),
            "--train",
            Write("train", "他_PN 研究_VV 研究_NN"),
        ];
        string json = Zhtag.Run([.. args, "--to", "json"]).Text;

        json.Should()
            .StartWith(
                """{"sentences":2,"overall":{"tokens":5,"correct":3,"accuracy":60.0},"known":{"tokens":3,"correct":2,"accuracy":66.6667},"unknown":{"tokens":2,"correct":1,"accuracy":50.0},"ambiguous":{"tokens":2,"correct":1,"accuracy":50.0},"""
            );
        json.Should()
            .Contain("""{"tag":"NN","gold":2,"predicted":4,"correct":2,"precision":50.0,"recall":100.0,"f":66.6667}""")
            .And.Contain("""{"tag":"VV","predictedTag":"NN","tokens":1}""");
        Zhtag.Run([.. args, "--to", "csv"]).Lines.Should().Contain(["overall,5,3,60.0,,,,,,,", "confusion,1,,,,,,,,VV,NN"]);
        Zhtag.Run(args).Text.Should().MatchRegex(@"overall +5 +3 +60\.00");
    }

    [Fact]
    public void ScoringAModelEqualsScoringItsOutput()
    {
        string gold = Write("gold.conllu", Zhtag.Run("tag", Sample.Treebank, "--to", "conllu", "-m", "ud-hmm").Text);
        JsonElement direct = Zhtag.Run("evaluate", gold, "--oracle", "20", "--threshold", "0.05", "--to", "json").Json;

        Zhtag
            .Pipe(Zhtag.Run("tag", gold).Text, "evaluate", gold, "--predicted", "-", "-m", "ud", "--to", "json")
            .Text.Should()
            .Be(Zhtag.Run("evaluate", gold, "--to", "json").Text);
        direct.Number("oracle.accuracy").Should().BeGreaterThan(direct.Number("overall.accuracy"));
        direct.Number("multiTagging.accuracy").Should().BeGreaterThan(direct.Number("overall.accuracy"));
        direct.Number("multiTagging.tagsPerWord").Should().BeInRange(1.01, 2);
        Zhtag.Run("evaluate", gold, "--raw", "--to", "json").Json.Number("words.f").Should().BeInRange(80, 100);
    }

    [Fact]
    public void MismatchesAreExplained()
    {
        string gold = Write("gold", "他_PN 来_VV\n\n她_PN 去_VV 了_NEW\n");
        Zhtag
            .Run("evaluate", gold, "--predicted", Write("a", "他_PN 来_VV\n她_PN 走_VV 了_AS"))
            .ShouldFail(1, "*a:2: word 2 is '走', but *gold:3 has '去'*");
        Zhtag.Run("evaluate", gold, "--predicted", Write("b", "他_PN 来_VV")).ShouldFail(1, "*gold:3: *2 sentences*");
        Zhtag.Run("evaluate", gold, "--predicted", Write("c", "他_r 来_v\n她_r 去_v 了_u")).Errors.Should().Contain("different tag set");
        Zhtag.Run("evaluate", gold).Errors.Should().Contain("different tag set");
        Outcome outcome = Zhtag.Run("evaluate", gold, "-m", SampleModel("hmm"), "--to", "json");
        outcome.Errors.Should().Match("*1 of 5*'NEW'*");
        outcome.Json.Number("overall.correct").Should().Be(4);
    }

    [Fact]
    public void TheReportIsSelfContainedAndEscaped()
    {
        Zhtag
            .Run(
                "evaluate",
                Write("<i>gold", "<script>x</script>_<b> 他_PN &_=A1\n"),
                "-m",
                SampleModel("hmm"),
                "--report",
                At("r.html"),
                "--to",
                "csv"
            )
            .Text.Should()
            .Contain("\"'=A1\"");
        File.ReadAllText(At("r.html"))
            .Should()
            .ContainAll("&lt;script&gt;", "&lt;b&gt;", "<polyline", "class=\"heat", "class=\"bars")
            .And.NotContainAny("<script", "<b> ", "<i>", "http", "src=");
    }

    [Fact]
    public void CompareGivesTheExactSignTest()
    {
        string Lines(int right, int wrong) =>
            string.Concat(Enumerable.Repeat("好_A 了_B\n", right).Concat(Enumerable.Repeat("好_A 了_A\n", wrong)));
        JsonElement json = Zhtag
            .Run("compare", Write("gold", Lines(10, 0)), Write("a", Lines(4, 6)), Write("b", Lines(9, 1)), "--to", "json")
            .Json;

        "a.accuracy b.accuracy difference.bMinusA signTest.aBetter signTest.bBetter signTest.ties"
            .Split(' ')
            .Select(path => json.Number(path))
            .Should()
            .Equal(70, 95, 25, 0, 5, 5);
        json.Number("signTest.p").Should().BeApproximately(0.0625, 1e-12);
        Zhtag
            .Run("compare", Sample.Treebank, SampleModel("most-frequent"), SampleModel("crf"), "--to", "json")
            .Json.Number("difference.low95")
            .Should()
            .BePositive();
    }

    [Theory]
    [InlineData("blocks", "1 11 400", "2 12 401")]
    [InlineData("ctb5", "301 302", "271 272")]
    public void FileSplitsKeepTheirTrees(string scheme, string dev, string test)
    {
        string Trees(params string[] paths) => Zhtag.Run(["convert", .. paths, "--to", "conllu"]).Text;
        string[] Files(string numbers) =>
            [.. numbers.Split(' ').Select(number => Path.Combine(Sample.Treebank, $"chtb_{number.PadLeft(4, '0')}.fid"))];
        Zhtag.Run("split", Sample.Treebank, "--scheme", scheme, "-o", At("s")).Exit.Should().Be(0);

        Trees(At("s/dev")).Should().Be(Trees(Files(dev)));
        Trees(At("s/test")).Should().Be(Trees(Files(test)));
        Trees(At("s/train"))
            .Should()
            .Be(Trees([.. Directory.GetFiles(Sample.Treebank).Except(Files($"{dev} {test}")).Order(StringComparer.Ordinal)]));
        File.ReadAllText(At("s/dev")).Should().Contain("(NP-SBJ");
    }

    [Fact]
    public void OneFileIsSplitBySeededRatios()
    {
        string corpus = Write("all.conllu", Zhtag.Run("convert", Sample.Treebank, "--to", "conllu").Text);
        string[][] Split(string folder, string seed)
        {
            Zhtag.Run("split", corpus, "--ratios", "2,1,1", "--seed", seed, "-o", At(folder)).Exit.Should().Be(0);
            return
            [
                .. "train dev test"
                    .Split(' ')
                    .Select(part =>
                        Corpus.Read(At($"{folder}/{part}")).Select(sentence => $"{sentence} {sentence.Heads!.Joined()}").ToArray()
                    ),
            ];
        }

        string[][] parts = Split("a", "1");
        parts.Select(part => part.Length).Should().Equal(48, 24, 24);
        parts
            .SelectMany(part => part)
            .Should()
            .BeEquivalentTo(Sample.Sentences.Select(sentence => $"{sentence} {sentence.Heads!.Joined()}"));
        Split("b", "1")[1].Should().Equal(parts[1]);
        Split("c", "2")[1].Should().NotEqual(parts[1]);
    }

    [Fact]
    public void CrossValidationScoresEverySentenceOnceAndPairsRuns()
    {
        Zhtag
            .Run("cross-validate", Sample.Treebank, "--folds", "4", "--algorithm", "most-frequent", "--to", "json", "-o", At("base.json"))
            .Exit.Should()
            .Be(0);
        JsonElement json = Zhtag.Run("cross-validate", Sample.Treebank, "--folds", "4", "--against", At("base.json"), "--to", "json").Json;
        JsonElement[] folds = [.. json.GetProperty("folds").EnumerateArray()];

        folds.Sum(fold => fold.Number("tokens")).Should().Be(Sample.Sentences.Sum(sentence => sentence.Words.Count));
        folds[0].Number("correct").Should().Be(Tagger.Train(Sample.Sentences.Skip(24)).Evaluate(Sample.Sentences.Take(24)).Overall.Correct);
        json.Number("mean.accuracy").Should().BeApproximately(folds.Average(fold => fold.Number("accuracy")), 1e-3);
        json.Number("tTest.difference")
            .Should()
            .BeApproximately(
                json.Number("mean.accuracy") - JsonDocument.Parse(File.ReadAllText(At("base.json"))).RootElement.Number("mean.accuracy"),
                1e-3
            );
        Zhtag.Run("cross-validate", Sample.Treebank, "--folds", "3", "--against", At("base.json")).ShouldFail(1, "*other folds*");
    }

    [Fact]
    public void TwinsInAnotherScriptShareAFold() =>
        Corpora.Splits.IntoFolds(Sample.Parse("他_A 来_B\n书_C\n马_C\n门_C\n他_A 來_B\n門_C"), 2).Should().Equal(0, 0, 1, 1, 0, 1);

    [Fact]
    public void TuningSaysWhatItHoldsOutAndWhatOverlaps()
    {
        string dev = Write("dev", "新_JJ 句子_NN\n");
        Zhtag.Run("train", Sample.Treebank, "--lambda", "auto", "-o", At("m")).Errors.Should().Match("*holding out*dev chose lambda*");
        Zhtag
            .Run("train", Sample.Treebank, "--dev", dev, "--unlabeled", Write("u", "新 句子\n另 一 句\n"), "-o", At("m"))
            .Errors.Should()
            .Match("*1 unlabelled sentences overlap*dev accuracy*");
        Zhtag.Run("evaluate", dev, "-m", At("m"), "--to", "json").Json.Number("unknown.tokens").Should().Be(1);
        Zhtag
            .Run(
                "train",
                Sample.Treebank,
                "--algorithm",
                "rerank",
                "--boosting",
                "regularized",
                "--beta",
                "auto",
                "--folds",
                "3",
                "-o",
                At("m")
            )
            .Errors.Should()
            .ContainAll("beta 0.1:", "beta 1:");
        Zhtag.Run("train", Sample.Treebank, "--lambda", "auto", "--quiet", "-o", At("m")).Errors.Should().BeEmpty();
    }

    [Fact]
    public void InfoExplainsTagsAndStates()
    {
        Zhtag.Run("info").Text.Should().ContainAll("segmenter", "reranker", "CC BY-SA 4.0", "PROPN  name of");
        Zhtag.Run("info", "-m", SampleModel("latent-hmm")).Text.Should().MatchRegex(@"AS +AUX +aspect marker.*\n +\d states?: 了");
        Zhtag
            .Run("info", SampleModel("maxent"), "--to", "json")
            .Json.GetProperty("options")
            .GetProperty("stages")
            .GetString()
            .Should()
            .Be("2");
    }
}
