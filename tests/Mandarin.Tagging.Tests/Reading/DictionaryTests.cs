using System.Text.RegularExpressions;
using Mandarin.Tagging.Dictionaries;

namespace Mandarin.Tagging.Tests.Reading;

public class DictionaryTests : InFolder
{
    private static readonly Tagger Ctb = Tagger.LoadBuiltIn("ctb");

    public static TheoryData<string> Files =>
        [.. Directory.GetFiles(Sample.Input("dictionary")).Select(path => Path.GetFileName(path)).Except(["text.txt"])];

    [Theory]
    [MemberData(nameof(Files))]
    public void EveryFormGivesItsWordAndNoStrayTag(string name)
    {
        Outcome outcome = Zhtag.Run(
            "tag",
            "--raw",
            Sample.Input("dictionary", "text.txt"),
            "--dictionary",
            Sample.Input("dictionary", name)
        );
        outcome.Text.Should().Contain("星河快线_nz");
        Sample.Parse(outcome.Text)[0].Tags.Should().BeSubsetOf([.. Tagger.LoadBuiltIn().Info.Tags, "nz"]);
        outcome.Errors.Should().Match("*not the model's (nz)*");
    }

    [Theory]
    [InlineData(
        "云计算 5\n李小福 2 nr\neasy_install 3 eng\n台中\n凱特琳 nz\nEdu Trust认证 2000",
        "云计算|5|;李小福|2|nr;easy_install|3|eng;台中|1|;凱特琳|1|nz;Edu Trust认证|2000|"
    )]
    [InlineData("希望 v 386 n 96\n北京 ns 10", "希望|482|v;北京|10|ns")]
    [InlineData("字符串 \t 23\nNew York\t5", "字符串|23|;New York|5|")]
    [InlineData(
        "iPhone 15\niPhone X\nNew York\nTCP/IP\nfile_name\n苹果 iPhone",
        "iPhone 15|1|;iPhone X|1|;New York|1|;TCP/IP|1|;file_name|1|;苹果 iPhone|1|"
    )]
    [InlineData("星河 BRAND\nBlue Fern BRAND\nC++ n # 语言\n#话题#", "星河|1|BRAND;Blue Fern|1|BRAND;C++|1|n;#话题#|1|")]
    [InlineData("星河/nz\nTCP/IP/n\n快线/品", "星河|1|nz;TCP/IP|1|n;快线/品|1|")]
    [InlineData("我的词表,,\n,,\n编号,词性,词语\n1,地名,星河\n2,,快线", "星河|1|地名;快线|1|")]
    [InlineData("1,星河,nz,0\n2,快线,n,3", "星河|0|nz;快线|3|n")]
    [InlineData("卡拉 OK\n维生素 C\n星河\n快线\n上海\n北京 NR", "卡拉 OK|1|;维生素 C|1|;星河|1|;快线|1|;上海|1|;北京|1|NR")]
    [InlineData("北京\n上海\n星河快线,nz", "北京|1|;上海|1|;星河快线|1|nz")]
    [InlineData("一寸光阴一寸金，寸金难买寸光阴", "一寸光阴一寸金，寸金难买寸光阴|1|")]
    public void TheLayoutIsDecidedFromTheWholeFile(string text, string expected)
    {
        var entries = new DictionaryEntries();
        DictionaryFile.Read(TextSource.FromText(text), entries, null, null);
        string.Join(';', entries.ToList().Select(entry => $"{entry.Word}|{entry.Frequency}|{entry.Tag}")).Should().Be(expected);
    }

    [Theory]
    [InlineData("星河快线 nz\n北京 上海 广州\n")]
    [InlineData("星河快线 nz\n北京 -5\n")]
    [InlineData("星河快线,nz\n,n\n")]
    [InlineData("星河快线,nz,3\n北京,ns,很多\n")]
    public void ALineThatCannotBeReadIsAnErrorOrASkip(string text)
    {
        string[] command = ["tag", "--raw", "--text", "星河快线", "--dictionary", Write("words", text)];
        Zhtag.Run(command).ShouldFail(1, "*words:2: *");
        Outcome skipped = Zhtag.Run([.. command, "--on-error", "skip"]);
        (skipped.Text, skipped.Errors.Contains("words:2:")).Should().Be(("星河快线_nz\n", true));
    }

    [Theory]
    [InlineData("和服", DictionaryMode.Prefer, "产品和服务", "产品 和 服务")]
    [InlineData("和服", DictionaryMode.Force, "产品和服务", "产品 和服 务")]
    [InlineData("产品和服务", DictionaryMode.Prefer, "我们的产品和服务", "我们 的 产品和服务")]
    [InlineData("ｔ恤衫們", DictionaryMode.Prefer, "T恤衫们", "T恤衫们")]
    [InlineData("你好，世界", DictionaryMode.Prefer, "说你好，世界吧", "说 你好，世界 吧")]
    [InlineData("Blue Fern咖啡", DictionaryMode.Prefer, "喝blue  fern咖啡", "喝 blue fern咖啡")]
    [InlineData("app", DictionaryMode.Force, "apple", "apple")]
    public void EntriesAreWeighedOrForced(string entry, DictionaryMode mode, string text, string expected) =>
        Ctb.Segment(text, new() { Dictionary = new UserDictionary([(entry, null)]), DictionaryMode = mode }).Joined().Should().Be(expected);

    [Fact]
    public void ForcingMatchesGreedyLeftmostLongestSearch()
    {
        var random = new Random(4);
        string Draw(int length) => new(random.GetItems<char>("天地人", length));
        for (int trial = 0; trial < 200; trial++)
        {
            (string text, string[] words) = (Draw(12), [.. Enumerable.Range(0, 4).Select(_ => Draw(random.Next(1, 5)))]);
            List<WordSpan> found = [];
            Ctb.FindWords(
                text,
                found,
                options: new() { Dictionary = new(words.Select(word => (word, (string)null))), DictionaryMode = DictionaryMode.Force }
            );
            Regex
                .Matches(text, string.Join('|', words.OrderByDescending(word => word.Length)))
                .Select(match => new WordSpan(match.Index, match.Index + match.Length, null, false))
                .Except(found)
                .Should()
                .BeEmpty();
        }
    }

    [Fact]
    public void TheLaterFileWinsAndZeroForbids()
    {
        string[] command =
        [
            "tag",
            "--raw",
            "-m",
            "ctb",
            "--text",
            "星河快线和图书馆",
            "--dictionary",
            Write("a", "星河快线 NN\n图书馆 9 NR"),
        ];
        Zhtag.Run(command).Text.Should().Be("星河快线_NN 和_CC 图书馆_NR\n");
        Zhtag
            .Run([.. command, "--dictionary", Write("b", "星河快線 NR\n图书馆 0")])
            .Text.Should()
            .StartWith("星河快线_NR ")
            .And.NotContain("图书馆");
    }

    [Fact]
    public void SearchAddsPartsWithTheirOffsets() =>
        Zhtag
            .Run("segment", "-m", "ctb", "--search", "--to", "jsonl", "--text", "𠮷 去图书馆")
            .Text.Should()
            .Contain("""{"word":"图书馆","start":3,"end":6},{"word":"图书","start":3,"end":5}""");
}
