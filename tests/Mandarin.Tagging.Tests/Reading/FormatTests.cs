using System.Text;
using CsCheck;

namespace Mandarin.Tagging.Tests.Reading;

public class FormatTests : InFolder
{
    public static TheoryData<string> CorpusFiles => FilesIn("corpus");

    public static TheoryData<string> BadFiles => FilesIn("bad");

    [Theory]
    [MemberData(nameof(CorpusFiles))]
    public void EveryShapeOfCorpusGivesTheSameSentences(string name)
    {
        string expected = File.ReadAllText(Sample.Input("corpus", "expected.pos"));
        Zhtag.Run("convert", Sample.Input("corpus", name), "--to", "tagged").Text.Should().Be(expected);
        Zhtag.Pipe(File.ReadAllBytes(Sample.Input("corpus", name)), "convert").Text.Should().Be(expected);
    }

    [Theory]
    [MemberData(nameof(BadFiles))]
    public void BadFilesAreNamedWithTheirLineAndLeaveTheModelAlone(string name)
    {
        string model = Write("old.model", "old");
        Zhtag
            .Run("train", Sample.Input("bad", name), "-o", model)
            .ShouldFail(1, $"zhtag: *{name}:{(name.StartsWith("line", StringComparison.Ordinal) ? $"{name[4]}: " : "")}*");
        File.ReadAllText(model).Should().Be("old");
        Directory.GetFiles(Folder).Should().ContainSingle();
    }

    [Theory]
    [InlineData("__PU //_w a_b_NN", "_|PU //|w a_b|NN")]
    [InlineData("//w 3/4/CD [/w 注/n ]/w", "/|w 3/4|CD [|w 注|n ]|w")]
    [InlineData("[中央/n 电台/n]nt [甲/a [乙/b 丙/c]ns 丁/d]/nt", "中央|n 电台|n 甲|a 乙|b 丙|c 丁|d")]
    [InlineData("[笑]_EM 好_VA", "[笑]|EM 好|VA")]
    [InlineData("(_PU 好_VA )_PU", "(|PU 好|VA )|PU")]
    [InlineData("<br>_X 好_VA", "<br>|X 好|VA")]
    [InlineData("他/代词 来/动词", "他|代词 来|动词")]
    [InlineData("<S ID=1>他_PN 来_VV</S>\n<seg id=\"2\">\n好_VA\n</seg>", "他|PN 来|VV / 好|VA")]
    [InlineData("<DOC>\n<DATE>\n2001-03-05\n</DATE>\n<msg id=m1 poster=x>\n好_VA", "好|VA")]
    [InlineData("(TOP (IP (PU () (VA 好) (PU )))) (TOP (IP (VV 来)))", "(|PU 好|VA )|PU / 来|VV")]
    [InlineData("(\n  (IP\n    (VA 好)))\n( (NP (-NONE- *)) )", "好|VA")]
    [InlineData("(NN 书)\n(NN 纸)", "书|NN / 纸|NN")]
    [InlineData("他 PN\n来 VV\n\n好 VA", "他|PN 来|VV / 好|VA")]
    [InlineData("#\tPU\n\"\tPU\nNew York\tNR\n\"\"\"\"\tPU", "#|PU \"|PU New York|NR \"|PU")]
    [InlineData("1\t他\tPN\n2\t来\tVV\n\n1\t好\tVA", "他|PN 来|VV / 好|VA")]
    [InlineData("sep=;\nTAG;Word\nPN;他\nPU;\";\"\n;\nVA;好", "他|PN ;|PU / 好|VA")]
    [InlineData("句子,詞語,詞性\n1,他,PN\n,来,VV\n2,好,VA", "他|PN 来|VV / 好|VA")]
    [InlineData("1,他,PN\n1,\"1,280\",CD\n1,来,VV\n2,好,VA\n2,了,SP", "他|PN 1,280|CD 来|VV / 好|VA 了|SP")]
    [InlineData("sentence,word,tag\n１,他,PN\n1,来,VV", "他|PN 来|VV")]
    [InlineData("PN\t他\nVV\t想\nVV\t来", "他|PN 想|VV 来|VV")]
    public void ReadsWhatRealFilesDo(string text, string expected) =>
        string.Join(
                " / ",
                Sample.Parse(text).Select(sentence => sentence.Words.Zip(sentence.Tags!, (word, tag) => $"{word}|{tag}").Joined())
            )
            .Should()
            .Be(expected);

    [Theory]
    [InlineData("他_PN 来_VV\n好_ 了_SP", "*:2: *'好_' has no tag*")]
    [InlineData("(IP (VV 来)))\n(IP (VV 去))", "*:1: *closing bracket*")]
    [InlineData("(IP (VV 来)\n (NP 书 纸))", "*:2: *'纸' has no tag*")]
    [InlineData("他\tPN\n来\n好\tVA\n了\tSP", "*:2: *'来' has no tag*")]
    [InlineData("word,tag\n他,PN\n1,280,CD", "*:3: *3 cells*")]
    [InlineData("word,tag\n\"他,PN\n来,VV", "*:2: *not closed*")]
    [InlineData("1\t他\t_\tPRON\t_\t_\t_\t_\t_\t_\n3\t来\t_\tVERB\t_\t_\t_\t_\t_\t_", "*:2: *word number 2*")]
    [InlineData("1\t他\t_\tPRON\t_\t_\t_\t_\t_\t_\n2\t来\t_\t_\t_\t_\t_\t_\t_\t_", "*:2: *no UPOS tag*")]
    [InlineData("{\"tokens\":[{\"word\":\"他\",\"tag\":\"PN\"}]}\n{\"tokens\":[", "*:2: not valid JSON*")]
    [InlineData("Sentence,POS\n1,PN\n1,VV", "*:1: no tags found*")]
    public void MalformedInputGetsItsLineAndCause(string text, string message) => Zhtag.Pipe(text, "convert").ShouldFail(1, message);

    [Theory]
    [InlineData(CorpusFormat.Tagged)]
    [InlineData(CorpusFormat.Words)]
    [InlineData(CorpusFormat.Columns)]
    [InlineData(CorpusFormat.Csv)]
    [InlineData(CorpusFormat.Conllu)]
    [InlineData(CorpusFormat.Jsonl)]
    public void WritingThenReadingIsTheIdentity(CorpusFormat format)
    {
        Gen<string> word = format is CorpusFormat.Tagged or CorpusFormat.Words
            ? Generate.Word
            : Gen.OneOf(Generate.Word, Gen.Select(Generate.Word, Generate.Word, (a, b) => $"{a} {b}"));
        var sentence = Gen.Select(word, Gen.OneOf("NN", "v", "PU", "NOUN"))
            .Array[1, 6]
            .Select(tokens => new Sentence(
                tokens.Select(token => token.Item1),
                format == CorpusFormat.Words ? null : tokens.Select(token => token.Item2)
            ));
        foreach (Sentence[] corpus in sentence.Array[1, 4].Cases(1500))
        {
            using var stream = new MemoryStream();
            Corpus.Write(stream, corpus, format);
            string text = Encoding.UTF8.GetString(stream.ToArray());
            Sample
                .Parse(text, new() { Format = format == CorpusFormat.Words ? format : CorpusFormat.Auto })
                .Select(read => read.ToString())
                .Should()
                .Equal(corpus.Select(written => written.ToString()), text);
        }
    }

    [Theory]
    [MemberData(nameof(CorpusFiles))]
    public void MutatedCorporaGiveAResultOrAClearError(string name)
    {
        foreach (byte[] bytes in Generate.Mutations(File.ReadAllBytes(Sample.Input("corpus", name)), 300))
        {
            foreach (
                CorpusOptions options in new CorpusOptions[]
                {
                    new(),
                    new() { OnSkipped = _ => { } },
                }
            )
            {
                Exception? error = Record.Exception(() => Corpus.Read(new MemoryStream(bytes), options));
                (error is null or InputException { FileName: not null }).Should().BeTrue($"{error} for {Convert.ToHexString(bytes)}");
            }
        }
    }

    [Fact]
    public void AWordThatAFormatCannotHoldNamesOneThatCan() =>
        Zhtag.Pipe("好\tVA\nNew York\tNR\n", "convert", "--to", "tagged").ShouldFail(1, "*:1: *'New York'*columns*");

    [Fact]
    public void CsvKeepsFormulasAsText() =>
        Zhtag
            .Pipe("=1+1_X -_PU", "convert", "--to", "csv")
            .Lines.Should()
            .Equal("sentence,word,tag,start,end", "1,\"'=1+1\",X,0,4", "1,\"'-\",PU,5,6");

    [Fact]
    public void SkippingWarnsCountsAndKeepsTheRest()
    {
        Outcome outcome = Zhtag.Pipe("( (VP (VV 来)) )\n( (VP (VV 去)\n( (VP (VV 走)) )\n", "convert", "--on-error", "skip");
        outcome.Lines.Should().Equal("来_VV", "走_VV");
        outcome.Errors.Should().Match("*:2: *unclosed*skipped 1 bad sentence*");
    }

    [Fact]
    public void FoldersAreReadInOrdinalOrderWithEachFilesOwnFormat()
    {
        Write("c/b.txt", "丁/D");
        Write("c/B/2.mrg", "(IP (C 丙))");
        Write("c/B/10.pos", "乙_B");
        Write("c/A.tsv", Encoding.Unicode.GetBytes("\uFEFF甲\tA"));
        Write("c/.DS_Store", [0, 0, 0, 1]);
        Outcome outcome = Zhtag.Run("convert", At("c"));
        outcome.Lines.Should().Equal("甲_A", "乙_B", "丙_C", "丁_D");
        outcome.Errors.Should().Contain(".DS_Store");
    }

    [Fact]
    public void LimitsAreRefusedByName()
    {
        Zhtag.Pipe("好\n" + new string('a', (16 << 20) + 1), "tag").ShouldFail(1, "*:2: *16 MiB*");
        Zhtag
            .Pipe("(IP (NN 书)\n" + string.Concat(Enumerable.Repeat($"(NN {new string('a', 4000)})\n", 4300)), "convert")
            .ShouldFail(1, "*:1: *16 MiB*");
        Zhtag.Pipe(string.Concat(Enumerable.Repeat("(NP ", 1001)) + "书" + new string(')', 1001), "convert").ShouldFail(1, "*:1: *1,000*");
        Zhtag.Pipe(string.Concat(Enumerable.Repeat("(NP ", 1000)) + "书" + new string(')', 1000), "convert").Text.Should().Be("书_NP\n");
        Zhtag.Pipe(string.Concat(Enumerable.Range(0, 257).Select(i => $"词_T{i}\n")), "train", "-o", At("m")).ShouldFail(1, "*:257: *256*");
        Zhtag.Pipe("好", "nbest", "-n", "10001").ShouldFail(2, "*10,000*");
    }

    [Theory]
    [InlineData(Algorithm.Hmm)]
    [InlineData(Algorithm.Crf)]
    [InlineData(Algorithm.MaxEnt)]
    [InlineData(Algorithm.LatentHmm)]
    public void TheLargestTagSetWorks(Algorithm algorithm)
    {
        var corpus = Sample.Parse(string.Concat(Enumerable.Range(0, 256).Select(i => $"{(char)('\u9000' + i)}字_T{i}\n")));
        Tagger
            .Train(
                corpus,
                new()
                {
                    Algorithm = algorithm,
                    LatentHmm = new() { Splits = 0 },
                    MaxEnt = new() { Stages = 1 },
                }
            )
            .Evaluate(corpus)
            .Overall.Accuracy.Should()
            .BeGreaterThan(90);
    }

    private static TheoryData<string> FilesIn(string folder) =>
        [.. Directory.GetFiles(Sample.Input(folder)).Select(path => Path.GetFileName(path))];
}
