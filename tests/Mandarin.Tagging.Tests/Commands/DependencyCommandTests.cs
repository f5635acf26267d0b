namespace Mandarin.Tagging.Tests.Commands;

public class DependencyCommandTests : InFolder
{
    private static readonly string[] Options = ["--algorithm", "rerank", "--features", "dependency", "--folds", "4"];

    // The verb's tag follows the noun five words on, which only the tree brings into view.
    private static string Corpus(int from, int count, bool honest = true) =>
        string.Concat(
            Enumerable
                .Range(from, count)
                .Select(i =>
                    string.Concat(
                        new[]
                        {
                            ($"{(char)('\uAC00' + i)}", "S", 2),
                            ("打", i % 2 == 0 ? "A" : "B", 0),
                            ("了", "X", 2),
                            ("一", "X", 7),
                            ("个", "X", 7),
                            ("小", "X", 7),
                            (i % 2 == 0 ? "球" : "车", "N", 2),
                        }.Select(
                            (word, k) =>
                                $"{k + 1}\t{word.Item1}\t_\t{(honest ? word.Item2 : "N")}\t_\t_\t{(honest ? word.Item3 : k)}\t{(honest ? $"r{k}" : "dep")}\t_\t_\n"
                        )
                    ) + "\n"
                )
        );

    [Fact]
    public void TheModelParsesForItselfAndNeverReadsTheHeadsOrTagsItIsGiven()
    {
        Zhtag
            .Run(["train", Write("train.conllu", Corpus(100, 60)), .. Options, "-o", At("m")])
            .Errors.Should()
            .Contain("0 of 60 training trees are non-projective");
        string gold = Write("gold.conllu", Corpus(300, 20)),
            scrambled = Write("scrambled.conllu", Corpus(300, 20, honest: false));
        string tagged = Zhtag.Run("tag", gold, "-m", At("m"), "--to", "tagged").Text;

        Zhtag.Run("tag", scrambled, "-m", At("m"), "--to", "tagged").Text.Should().Be(tagged);
        Zhtag.Pipe(Zhtag.Run("convert", gold, "--to", "words").Text, "tag", "-m", At("m")).Text.Should().Be(tagged);
        Zhtag
            .Run("evaluate", Write("gold.pos", tagged), "-m", At("m"), "--to", "json")
            .Text.Should()
            .Be(Zhtag.Run("evaluate", gold, "-m", At("m"), "--to", "json").Text);
        Zhtag
            .Run("evaluate", gold, "-m", At("m"), "--attachment", "--to", "json")
            .Json.Number("labeledAttachment.accuracy")
            .Should()
            .Be(100);
        Zhtag.Run("evaluate", gold, "-m", At("m"), "--no-rerank", "--to", "json").Json.Number("overall.correct").Should().Be(130);

        // Asked for, the false trees are used, and cost half the verbs.
        Zhtag.Run("evaluate", gold, "-m", At("m"), "--parses", scrambled, "--to", "json").Json.Number("overall.correct").Should().Be(130);
    }

    [Fact]
    public void AModelTrainedOnOutsideParsesAsksForThem()
    {
        string parses = Write("parses.conllu", Corpus(100, 80)),
            text = Write("text.pos", Zhtag.Run("convert", parses).Text);
        Zhtag.Run(["train", text, .. Options, "--parses", parses, "-o", At("m")]).Exit.Should().Be(0);

        Zhtag.Run("evaluate", text, "-m", At("m"), "--parses", parses, "--to", "json").Json.Number("overall.accuracy").Should().Be(100);
        Zhtag.Pipe("好", "tag", "-m", At("m")).ShouldFail(1, "*--parses*");
        Zhtag.Pipe("\n好", "tag", "-m", At("m"), "--parses", parses).ShouldFail(1, "*:2: *no sentence with these words*");
    }

    [Fact]
    public void ACorpusWithoutTreesIsRefused() =>
        Zhtag
            .Run(["train", Sample.Input("corpus", "expected.pos"), .. Options, "-o", At("m")])
            .ShouldFail(1, "*expected.pos:1: the sentence has no tree*");

    [Fact]
    public void HeadRulesCanBeReplaced()
    {
        Zhtag
            .Pipe("(NP (NN 经济) (NN 发展))", "convert", "--to", "conllu", "--head-rules", Write("rules", "NP left NN"))
            .Lines[2]
            .Split('\t')[6]
            .Should()
            .Be("1");
        Zhtag.Pipe("(NP (NN 经济) (NN 发展))", "convert", "--head-rules", Write("bad", "# comment\nNP up NN")).ShouldFail(1, "*bad:2: *");
    }
}
