using System.Text;
using System.Text.Json;
using CsvHelper;

namespace Mandarin.Tagging.Tests.Reading;

public class TableTests : InFolder
{
    private static readonly string[] Pieces =
    [
        "好",
        "菜凉了",
        ",",
        ";",
        "\t",
        "\"",
        "\"\"",
        "\n",
        "\r\n",
        "\r",
        " ",
        "=",
        "'",
        "\\",
        "{",
        "]",
        "😂",
        "a",
        "1",
    ];

    public static TheoryData<string> Files => [.. Directory.GetFiles(Sample.Input("tables")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Files))]
    public void EveryTableGivesTheSameLinesFromAFileOrAPipe(string name)
    {
        string expected = Zhtag.Pipe("味道不错,送得也快\n菜凉了。 下次不点了\n\n=他说\"很好\"\n", "tag", "--raw").Text;
        string[] options = ["tag", "--raw", "--column", "评论", "--to", "tagged"];
        Zhtag.Run([.. options, Sample.Input("tables", name)]).Text.Should().Be(expected);
        Zhtag.Pipe(File.ReadAllBytes(Sample.Input("tables", name)), options).Text.Should().Be(expected);
        Zhtag.Run("tag", "--raw", Sample.Input("tables", name)).ShouldFail(1, "*--column*");
        Zhtag.Pipe(File.ReadAllBytes(Sample.Input("tables", name)), "segment").ShouldFail(1, "*--column*");
        Zhtag.Run("tag", "--raw", Sample.Input("tables", name), "--column", "text").ShouldFail(1, "*no * 'text'*'id', '评论', 'stars'*");
    }

    [Theory]
    [InlineData("id,Text\n1,他来了\n", "TEXT", "id,Text,words\n1,他来了,他 来 了\n")]
    [InlineData("\uFEFF评论,,\n\nid,評論,n\n1,他来了\n,,\n", "评论", "\uFEFF评论,,\n\nid,評論,n,words\n1,他来了,,他 来 了\n,,\n")]
    [InlineData("1\t\"他来了\t5\n0\t好\t4", "2", "1\t\"他来了\t5\t\"\"\" 他 来 了\"\n0\t好\t4\t好\n")]
    [InlineData("text\n好,他来了\n", "text", "text,words\n\"好,他来了\",\"好 , 他 来 了\"\n")]
    [InlineData("text;words\n=好;x;;\n", "1", "text;words;words_2\n=好;x;'= 好\n")]
    [InlineData(
        "{\"a\": {\"B\": \"他来了\"}, \"n\": 1.50}\n{}\n",
        "a.b",
        "{\"a\": {\"B\": \"他来了\"}, \"n\": 1.50,\"words\":\"他 来 了\"}\n{\"words\":\"\"}\n"
    )]
    [InlineData(
        "[\n {\n  \"a\": \"好]\"\n },{\"a\":null}]",
        "a",
        "[\n{\n  \"a\": \"好]\",\"words\":\"好 ]\"},\n{\"a\":null,\"words\":\"\"}\n]\n"
    )]
    [InlineData("[]", "a", "[]\n")]
    [InlineData("2,好,他\n3,来,他\n", "2", "2,好,他,好\n3,来,他,来\n")]
    [InlineData("好,\n他,5\n", "1", "好,,好\n他,5,他\n")]
    [InlineData("id\ttext\n1\t\"好\n2\t他\"\n", "text", "id\ttext\twords\n1\t\"好\t\"\"\" 好\"\n2\t他\"\t\"他 \"\"\"\n")]
    [InlineData("text\n好\n\n他\n", "text", "text,words\n好,好\n,\n他,他\n")]
    public void RowsComeBackWithOneMoreCell(string table, string column, string expected) =>
        Zhtag.Pipe(table, "segment", "--column", column).Text.Should().Be(expected);

    [Theory]
    [InlineData("id,text\n1,好\n2,\"好\n3,好\n", "*:3: a quoted cell*not closed*")]
    [InlineData("id,text\n1,好\n2,\"好\n3,他说\"好\"的\n4,好\n", "*:3: a quoted cell*not closed*")]
    [InlineData("id,text\n1,好\n2,好,好\n3,好\n", "*:3: the row has 3 cells*")]
    [InlineData("{\"text\":\"好\"}\n{\"text\":\n", "*:2: not valid JSON*")]
    [InlineData("{\"text\":[1]}\n", "*:1: *holds a list*")]
    [InlineData("[{\"text\":\"好\"},\n{\"text\":\"好\"}", "*:2: *cut short*")]
    [InlineData("id,body\n1,text\n", "*no column 'text'*")]
    public void BadRowsAreErrorsAtTheirLines(string table, string message) =>
        Zhtag.Pipe(table, "segment", "--column", "text").ShouldFail(1, message);

    [Theory]
    [InlineData("2,\"好\n")]
    [InlineData("2,\"好\0\n来\"\n")]
    [InlineData("2,\"好\n\0来\n来\"\n")]
    public void ASkippedRowTakesNoOtherWithIt(string row)
    {
        byte[] table = [.. Encoding.UTF8.GetBytes($"id,text\n1,他\n{row}3,我\n4,你\n").Select(unit => unit == 0 ? (byte)0xFF : unit)];
        Zhtag
            .Pipe(table, "segment", "--column", "text", "--to", "words", "--encoding", "utf-8", "--on-error", "skip")
            .Text.Should()
            .Be("他\n\n我\n你\n");
    }

    [Fact]
    public void AGuessedHeaderIsReportedAndCanBeOverruled()
    {
        string[] command = ["segment", "--column", "2", "--to", "words"];
        Zhtag.Pipe("张三,好\n李四,来\n", command).Errors.Should().Match("*:1: *taken for a header*--no-header*");
        Zhtag.Pipe("张三,好\n李四,来\n", [.. command, "--no-header"]).Text.Should().Be("好\n来\n");
        Zhtag.Pipe("1,好\n2,来\n", [.. command, "--header"]).Text.Should().Be("来\n");
    }

    [Theory]
    [InlineData("价格,很便宜\n一共花了1,280\n")]
    [InlineData("Hello,world\n你好,世界\n")]
    public void AFewLinesWithACommaEachAreText(string text) => Zhtag.Pipe(text, "segment").Text.Replace(" ", "").Should().Be(text);

    [Fact]
    public void OnlyOutputsMetInsideAnInputFolderAreLeftUnread()
    {
        Write("in/a.txt", "好\n");
        Write("in/out/sub/b.txt", "他\n");
        Zhtag.Run("segment", At("in"), "-o", At("in/out") + "/").ShouldFail(0, "*not read*");
        Directory.GetFiles(At("in/out")).Should().Equal(At("in/out/a.txt"));
        Zhtag.Run("segment", At("in/a.txt"), At("in/out/sub/b.txt"), "-o", At("in/out") + "/");
        File.ReadAllText(At("in/out/b.txt")).Should().Be("他\n");
    }

    [Theory]
    [InlineData(',')]
    [InlineData(';')]
    [InlineData('\t')]
    public void OtherCellsSurviveWhateverTheyHold(char delimiter)
    {
        var random = new Random(delimiter);
        for (int trial = 0; trial < 30; trial++)
        {
            string[][] rows =
            [
                ["id", "a", "text", "b"],
                .. Enumerable.Range(0, 20).Select(id => new[] { $"{id}", Cell(random), Cell(random), Cell(random) }),
            ];
            using var table = new MemoryStream();
            using (
                var csv = CsvWriter.Create(
                    table,
                    new CsvWriterOptions { Separator = delimiter, Injection = CsvInjection.None },
                    leaveOpen: true
                )
            )
            {
                Array.ForEach(rows, row => csv.WriteRecord(row));
            }

            using var reader = CsvReader.FromText(
                Zhtag.Pipe(table.ToArray(), "segment", "--column", "text").Text,
                new CsvReaderOptions { Separator = delimiter, HasHeader = false }
            );
            foreach (string[] row in rows)
            {
                reader.Read().Should().BeTrue();
                Enumerable.Range(0, 4).Select(reader.GetString).Should().Equal(row);
                Squeezed(reader.GetString(4)).Should().Be(row == rows[0] ? "words" : Squeezed(row[2]));
            }

            reader.Read().Should().BeFalse();
        }
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void AJsonArrayOnOneLongLineKeepsItsRecords(string encoding)
    {
        var random = new Random(3);
        var records = Enumerable
            .Range(0, 4000)
            .Select(_ => new Dictionary<string, string> { ["a"] = Cell(random), ["text"] = Cell(random) })
            .ToList();
        string json = JsonSerializer.Serialize(records);
        var found = Zhtag
            .Pipe(Encoding.GetEncoding(encoding).GetBytes(json), "segment", "--field", "text")
            .Json.Deserialize<List<Dictionary<string, string>>>();
        found
            .Select(record => (record["a"], record["text"], Squeezed(record["words"])))
            .Should()
            .Equal(records.Select(record => (record["a"], record["text"], Squeezed(record["text"]))));
    }

    [Fact]
    public void WordsOfATableNameTheirFileAndRow() =>
        Zhtag
            .Run("segment", Write("t.csv", "id,text\n7,\n8,他来\n"), "--column", "text", "--to", "csv")
            .Lines.Select(line => line.Replace(Folder, ""))
            .Should()
            .Equal("file,row,sentence,word,tag,start,end", "/t.csv,2,2,他,,0,1", "/t.csv,2,2,来,,1,2");

    [Fact]
    public void TablesShareOneHeaderOrGetAFileEach()
    {
        Write("in/a.csv", "id,text\n1,好\n");
        Write("in/sub/b.csv", "id,text\n2,他\n");
        Zhtag.Run("segment", At("in"), "--column", "text").Text.Should().Be("id,text,words\n1,好,好\n2,他,他\n");

        Write("in/z.tsv", "text\tid\n来\t3\n");
        Write("in/book.xlsx", [0x50, 0x4B, 3, 4, 0]);
        Write("in/notes.txt", "随便写写\n");
        Zhtag.Run("segment", At("in"), "--column", "text").ShouldFail(1, "*book.xlsx*Excel*save it as CSV*");
        Zhtag.Run("segment", At("in"), "--column", "text", "--on-error", "skip").ShouldFail(1, "*z.tsv*differ*-o DIR/*");
        Zhtag
            .Run("segment", At("in"), "--column", "text", "--on-error", "skip", "-o", At("out") + "/")
            .ShouldFail(0, "*skipped 2 bad files*");
        Directory
            .GetFiles(At("out"), "*", SearchOption.AllDirectories)
            .Should()
            .BeEquivalentTo(At("out/a.csv"), At("out/sub/b.csv"), At("out/z.tsv"));
        File.ReadAllText(At("out/z.tsv")).Should().Be("text\tid\twords\n来\t3\t来\n");
    }

    private static string Cell(Random random) => string.Concat(random.GetItems(Pieces, random.Next(6)));

    private static string Squeezed(string text) => string.Concat(text.Where(unit => !char.IsWhiteSpace(unit))).TrimStart('\'');
}
