using System.Globalization;
using Mandarin.Tagging.Segmentation;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Tests.Algorithms;

public class SegmenterTests
{
    private static readonly Tagger BuiltIn = Tagger.LoadBuiltIn();

    [Theory]
    [InlineData("增长了7.5%左右", "7.5%")]
    [InlineData("花了1,280元", "1,280")]
    [InlineData("共１２．５公里", "１２．５")]
    [InlineData("我用iPhone15拍的", "iPhone15")]
    [InlineData("他说don't走", "don't")]
    [InlineData("这家café很好", "café")]
    [InlineData("见https://example.com/a_(b)?x=1&y=2，谢谢", "https://example.com/a_(b)?x=1&y=2")]
    [InlineData("请看(www.example.org/a).", "www.example.org/a")]
    [InlineData("发到li.si+cv@mail.example.com吧", "li.si+cv@mail.example.com")]
    [InlineData("一家人👨‍👩‍👧很好", "👨‍👩‍👧")]
    [InlineData("好吧……再见", "……")]
    public void AtomsStayWhole(string text, string atom) => BuiltIn.Segment(text).Should().Contain(atom);

    [Fact]
    public void AKindThatTheTrainingTextSplitsMayBeSplit()
    {
        var corpus = Sample.Parse(string.Concat(Enumerable.Range(10, 30).Select(i => $"增长_V {i}.5_M %_Q\n")));
        Tagger.Train(corpus, new() { Segmenter = true }).Segment("增长77.5%").Should().Equal("增长", "77.5", "%");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void AnyTextComesBackWholeAndSplitOnlyBetweenClusters(int joint)
    {
        foreach (string line in Generate.Line.Cases(500))
        {
            var tokens = BuiltIn.TagText(line, new() { JointCandidates = joint });
            tokens.SelectMany(token => token.Word).Where(IsVisible).Should().Equal(line.Where(IsVisible));
            foreach (Token token in tokens)
            {
                token.Word.Should().Be(line[token.Start..token.End]).And.NotBeEmpty();
                int run = Array.FindLastIndex(line[..token.Start].ToCharArray(), char.IsWhiteSpace) + 1;
                StringInfo.ParseCombiningCharacters(line[run..]).Should().Contain(token.Start - run);
            }
        }
    }

    private static bool IsVisible(char unit) => !char.IsWhiteSpace(unit) && !Text.Lookalikes.IsInvisible(unit);

    [Fact]
    public void UsersWordsStayWholeAndTakeTheirTags()
    {
        var options = new TaggingOptions
        {
            DictionaryMode = DictionaryMode.Force,
            Dictionary = new UserDictionary([("来了北", "ODD"), ("来了", "NO"), ("AI", "TECH"), ("New York", "PROPN"), ("机器学习", null)]),
            Threshold = 0.9,
        };
        string[] Tag(string text) => [.. BuiltIn.TagText(text, options).Select(token => token.ToString())];

        Tag("他來了北京").Should().Contain("來了北_ODD");
        Tag("AI和MAIL").Should().Contain("AI_TECH").And.Contain(token => token.StartsWith("MAIL_", StringComparison.Ordinal));
        Tag("在New York学机器学习")
            .Should()
            .ContainInOrder("New_PROPN", "York_PROPN")
            .And.Contain(token => token.StartsWith("机器学习_", StringComparison.Ordinal));
        BuiltIn.Tag(["AI"], options)[0].Alternatives.Should().Equal(new TagProbability("TECH", 1));
    }

    [Fact]
    public void JointDecodingPrefersTheSegmentationWithSurerTags()
    {
        // The segmenter leans towards one word, whose tag is a toss-up; the two words' tags are certain.
        string[] tags = ["A", "B", "C", "D", "E", "F"];
        var corpus = Sample.Parse(
            string.Concat(
                Enumerable
                    .Range(0, 60)
                    .Select(i => $"{i}_N ，_P 甲乙_{tags[i % 6]}\n{i}_N ，_P 甲乙_{tags[(i + 3) % 6]}\n{i}_N ，_P 甲_X 乙_Y\n")
            )
        );
        Tagger tagger = Tagger.Train(corpus, new() { Segmenter = true });

        tagger.Segment("77，甲乙", new() { JointCandidates = 1 }).Should().Equal("77", "，", "甲乙");
        tagger.Segment("77，甲乙", new() { JointCandidates = 2 }).Should().Equal("77", "，", "甲", "乙");
    }

    [Theory]
    [InlineData('报', 8, 4)]
    [InlineData('伤', 9, 6)]
    public void HowNetSensesAreChosenByContext(char next, int first, int second)
    {
        var classes = new SemanticClasses(SectionWriter.RoundTrip(writer => HowNet.Write(writer, Sample.Input("hownet"))));
        classes.Choose(classes.SensesOf('看'), classes.SensesOf(next)).Should().Be((first << 16) | second);
    }

    [Fact]
    public void AMillionCharactersOnOneLineComeBack()
    {
        foreach (string piece in new[] { "他来到了北京大学", "a", "1.", "a@" })
        {
            string line = string.Concat(Enumerable.Repeat(piece, 1_000_000 / piece.Length));
            string.Concat(BuiltIn.Segment(line)).Should().Be(line);
        }
    }
}
