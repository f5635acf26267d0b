namespace Mandarin.Tagging.Tests.Algorithms;

/// <summary>What every tagger promises, through the public API.</summary>
public class ContractTests
{
    private static readonly TaggingOptions Plain = new() { Rerank = false };
    private static readonly string[][] Texts =
    [
        ["他"],
        ["新词"],
        .. new[] { "我们 计划 研究 量子 技术 。", "𠮷 iPhone 2026 年 在 发展 ！", "他 的 报告 得到 支持 了 吗 ？" }.Select(text =>
            text.Split(' ')
        ),
    ];

    public static TheoryData<string> Kinds => Sample.KindNames;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void LearnsItsTrainingText(string kind) =>
        Sample.Model(kind).Evaluate(Sample.Sentences).Overall.Accuracy.Should().BeGreaterThan(kind == "most-frequent" ? 90 : 95);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void NBestIsDistinctOrderedAndLedByTheBestPath(string kind)
    {
        foreach (string[] words in Texts)
        {
            var candidates = Sample.Model(kind).NBest(words, 50);
            candidates[0].Tags.Should().Equal(Sample.Model(kind).Tag(words, Plain).Select(token => token.Tag));
            candidates.Select(candidate => candidate.Tags.Joined()).Should().OnlyHaveUniqueItems();
            candidates
                .Select(candidate => candidate.Score)
                .Should()
                .BeInDescendingOrder()
                .And.OnlyContain(score => score <= 1e-4 && double.IsFinite(score));
            Sample
                .Model(kind)
                .NBest(words, 3)
                .Select(candidate => candidate.Score)
                .Should()
                .Equal(candidates.Take(3).Select(candidate => candidate.Score));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void PosteriorsAgreeWithTheListOfAllTaggings(string kind)
    {
        // Max-rule-product scores are not probabilities; that tagger has an enumeration test of its own.
        string[] words = ["发展", "量子"];
        var all = Sample.Model(kind).NBest(words, 10_000);
        double total = all.Sum(candidate => Math.Exp(candidate.Score));
        foreach ((int i, var tags) in Sample.Model(kind).Posteriors(words).Index())
        {
            tags.Sum(tag => tag.Probability).Should().BeApproximately(1, 1e-4);
            foreach (TagProbability tag in kind == "latent-hmm" ? [] : tags)
            {
                tag.Probability.Should()
                    .BeApproximately(
                        all.Where(candidate => candidate.Tags[i] == tag.Tag).Sum(candidate => Math.Exp(candidate.Score)) / total,
                        1e-4
                    );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ThresholdKeepsExactlyTheTagsWithinTheRatio(string kind)
    {
        foreach (string[] words in Texts)
        {
            foreach (
                (Token token, var tags) in Sample
                    .Model(kind)
                    .Tag(words, new() { Threshold = 0.013 })
                    .Zip(Sample.Model(kind).Posteriors(words))
            )
            {
                token.Alternatives.Should().BeEquivalentTo(tags.Where(tag => tag.Probability >= 0.013 * tags[0].Probability));
                token.Alternatives.Select(tag => tag.Probability).Should().BeInDescendingOrder();
                token.Alternatives[0].Should().Be(new TagProbability(token.Tag, token.Probability!.Value));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void PathThresholdKeepsTheTagsOfThePathsWithinTheRatio(string kind)
    {
        string[] words = ["他", "量子", "发展"];
        var all = Sample.Model(kind).NBest(words, 10_000);
        foreach (
            (int i, Token token) in Sample.Model(kind).Tag(words, new() { Threshold = 0.013, MultiTagging = MultiTagging.Paths }).Index()
        )
        {
            token
                .Alternatives.Select(tag => tag.Tag)
                .Should()
                .BeEquivalentTo(all.Where(path => path.Score >= all[0].Score + Math.Log(0.013)).Select(path => path.Tags[i]).Distinct());
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TakesSentencesOfNoWordsAndOfTenThousand(string kind)
    {
        string[] words = [.. Enumerable.Range(0, 10_000).Select(i => i % 97 == 0 ? $"生词{i}" : Texts[4][i % 7])];
        Sample.Model(kind).Tag([], new() { Probabilities = true }).Should().BeEmpty();
        Sample.Model(kind).Tag(words).Select(token => token.Word).Should().Equal(words);
        Sample.Model(kind).Posteriors(words).Max(tags => Math.Abs(tags.Sum(tag => tag.Probability) - 1)).Should().BeLessThan(1e-3);
        Sample
            .Model(kind)
            .NBest(words, 3)
            .Select(candidate => candidate.Tags.Joined())
            .Should()
            .OnlyHaveUniqueItems()
            .And.HaveElementAt(0, Sample.Model(kind).Tag(words, Plain).Select(token => token.Tag).Joined());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ADictionaryTagSteersTheProbabilitiesAroundIt(string kind)
    {
        var corpus = Sample.Parse(
            string.Concat(Enumerable.Range(0, 90).Select(i => i % 3 == 0 ? $"{i}_N 甲_A 乙_X\n" : $"{i}_N 甲_B 乙_Y\n"))
        );
        Tagger tagger = Tagger.Train(corpus, Sample.Kinds[kind] with { Reranker = null });
        string Neighbour(UserDictionary? dictionary) =>
            tagger.Tag(["7", "甲", "乙"], new() { Threshold = 1, Dictionary = dictionary })[2].Tag;

        // Two kinds decide each word by itself.
        (Neighbour(null), Neighbour(new([("甲", "A")]))).Should().Be(("Y", kind is "most-frequent" or "combined" ? "Y" : "X"));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void GivesTheSameBytesAtAnyThreadCount(string kind) =>
        Tagger
            .Train(Sample.Sentences, Sample.Kinds[kind] with { Threads = 1 })
            .Bytes()
            .Should()
            .Equal(Tagger.Train(Sample.Sentences, Sample.Kinds[kind] with { Threads = 5 }).Bytes());

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AReloadedModelSharedByThreadsGivesTheSameAnswers(string kind)
    {
        Tagger loaded = Tagger.Load(new MemoryStream(Sample.Model(kind).Bytes()));
        string[] expected = [.. Texts.Select(words => Sample.Model(kind).Tag(words).Joined())];
        Enumerable
            .Range(0, 200)
            .AsParallel()
            .WithDegreeOfParallelism(8)
            .Where(i => loaded.Tag(Texts[i % Texts.Length]).Joined() != expected[i % Texts.Length])
            .Should()
            .BeEmpty();
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ScriptAndWidthDoNotChangeTags(string kind) =>
        Sample
            .Model(kind)
            .Tag("這 家 工廠 生產 了 ３００ 輛 汽車".Split(' '))
            .Select(token => token.Tag)
            .Should()
            .Equal(Sample.Model(kind).Tag("这 家 工厂 生产 了 300 辆 汽车".Split(' ')).Select(token => token.Tag));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TrainsOnOneSentenceOrStatesItsMinimum(string kind)
    {
        foreach (string text in new[] { "他_PN 来_VV", "好_VA" })
        {
            var train = () =>
                Tagger.Train(
                    [
                        new Sentence(
                            Sample.Parse(text)[0].Words,
                            Sample.Parse(text)[0].Tags,
                            Sample.Parse(text)[0].Words.Select((_, i) => i)
                        ),
                    ],
                    Sample.Kinds[kind]
                );
            if (kind is "rerank" or "hmm-geometric")
            {
                train.Should().Throw<InputException>().WithMessage("*at least 2 training sentences*");
                continue;
            }

            train().Tag(Sample.Parse(text)[0].Words).Joined().Should().Be(text);
            train()
                .Posteriors(["新", "词"])
                .Should()
                .AllSatisfy(tags => tags.Sum(tag => tag.Probability).Should().BeApproximately(1, 1e-4));
        }
    }

    [Theory]
    [InlineData(Algorithm.MaxEnt)]
    [InlineData(Algorithm.Crf)]
    [InlineData(Algorithm.LatentHmm)]
    [InlineData(Algorithm.Combined)]
    [InlineData(Algorithm.MostFrequent)]
    public void CanBeRerankedAndSelfTrained(Algorithm algorithm)
    {
        var options = new TrainingOptions
        {
            Algorithm = algorithm,
            Reranker = new() { Folds = 3, Candidates = 10 },
            Unlabeled = [.. Sample.Sentences.Skip(70)],
            LatentHmm = new() { Splits = 1 },
        };
        Tagger tagger = Tagger.Train(Sample.Sentences.Take(70), options);

        tagger.Evaluate(Sample.Sentences.Take(70)).Overall.Accuracy.Should().BeGreaterThan(85);
        tagger.Rerank(Texts[2], tagger.NBest(Texts[2], 10)).Tags.Should().Equal(tagger.Tag(Texts[2]).Select(token => token.Tag));
    }

    [Fact]
    public void CombinationAveragesItsMembers()
    {
        var members = new[] { Algorithm.Hmm, Algorithm.Crf }
            .Select(algorithm => Tagger.Train(Sample.Sentences, new() { Algorithm = algorithm }).Posteriors(Texts[2]))
            .ToList();
        foreach ((int i, var tags) in Sample.Model("combined").Posteriors(Texts[2]).Index())
        {
            tags.Should()
                .AllSatisfy(tag =>
                    tag.Probability.Should()
                        .BeApproximately(members.Average(member => member[i].FirstOrDefault(own => own.Tag == tag.Tag).Probability), 1e-4)
                );
        }
    }

    [Fact]
    public void TrainingCanBeCancelled() =>
        FluentActions
            .Invoking(() => Tagger.Train(Sample.Sentences, Sample.Kinds["maxent"], null, new CancellationToken(true)))
            .Should()
            .Throw<OperationCanceledException>();
}
