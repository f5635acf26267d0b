using System.Diagnostics;

namespace Mandarin.Tagging.Tests.Commands;

public class FaultTests : InFolder
{
    [Fact]
    public void EachKindOfBadModelIsToldApart()
    {
        byte[] model = Sample.Model("hmm").Bytes();
        Outcome Open(byte[] bytes) => Zhtag.Pipe("好", "tag", "-m", Write("m", bytes));

        Open(model[..(model.Length / 2)]).ShouldFail(1, "*m: *truncated*");
        Open(model[..10]).ShouldFail(1, "*truncated*");
        Open([.. model[..^1], (byte)~model[^1]]).ShouldFail(1, "*altered*");
        Open([.. model, 0]).ShouldFail(1, "*altered*");
        Open([.. "他_PN 来_VV 了_AS 。_PU 他_PN 来_VV"u8]).ShouldFail(1, "*not a zhtag model*");
        Open([.. model[..8], 3, .. model[9..]]).ShouldFail(1, "*version 3, newer*");
        Zhtag.Pipe("好", "tag", "-m", At("absent")).ShouldFail(1, "*absent: no such model*ud-hmm*");
        Zhtag.Pipe("好", "tag", "--raw", "-m", SampleModel("hmm")).ShouldFail(1, "*no segmenter*--segmenter*");
    }

    [Fact]
    public void NoMutationOfAModelGoesUnnoticed()
    {
        byte[] model = Sample.Model("most-frequent").Bytes();
        var header = Enumerable.Range(0, 200).Select(at => (byte[])[.. model[..at], (byte)(model[at] ^ 0x41), .. model[(at + 1)..]]);
        foreach (byte[] bytes in Generate.Mutations(model, 500).Where(bytes => !bytes.SequenceEqual(model)).Concat(header))
        {
            FluentActions.Invoking(() => Tagger.Load(new MemoryStream(bytes))).Should().Throw<ModelFormatException>();
        }
    }

    [Fact]
    public void AnUnwritablePathIsFoundBeforeTraining()
    {
        Outcome outcome = Zhtag.Run("train", Sample.Treebank, "-o", At("absent/m"));
        outcome.ShouldFail(1, "*absent/m: cannot be written*");
        outcome.Errors.Should().NotContain("training on");
        Zhtag.Run("train", Sample.Treebank, "-o", Folder).ShouldFail(1, "*it is a folder*");
    }

    [UnixFact]
    public void NoOutputReplacesAnInput()
    {
        string corpus = Write("c/train", "他_PN\n来_VV\n好_VA\n"),
            model = SampleModel("hmm");
        Directory.CreateSymbolicLink(At("link"), At("c"));

        Zhtag.Run("train", At("c"), "-o", corpus).ShouldFail(2, "*also an input*");
        Zhtag.Run("convert", corpus, "-o", At("link/train")).ShouldFail(2, "*also an input*");
        Zhtag.Run("split", corpus, "-o", At("c")).ShouldFail(2, "*also an input*");
        Zhtag.Run("evaluate", corpus, "--report", corpus).ShouldFail(2, "*also an input*");
        Zhtag.Pipe("好", "tag", "-m", model, "-o", model).ShouldFail(2, "*also an input*");
        File.ReadAllText(corpus).Should().Be("他_PN\n来_VV\n好_VA\n");
    }

    [Fact]
    public void AFailedRunLeavesTheOldOutputWhole()
    {
        Zhtag.Pipe([.. "他 来 了\n"u8, 0xFF, (byte)'\n'], "tag", "-o", Write("out", "old")).Exit.Should().Be(1);
        ShouldHoldOnlyTheOldOutput();
    }

    [UnixFact]
    public async Task AFullDiskLeavesTheOldOutputWhole()
    {
        // The runtime needs a large file of its own unless this protection is off.
        Write("out", "old");
        (
            await Zhtag.Shell($"export DOTNET_EnableWriteXorExecute=0; ulimit -f 20; zhtag train '{Sample.Treebank}' -q -o out", Folder)
        ).ShouldFail(1, "zhtag: out: cannot be written*");
        ShouldHoldOnlyTheOldOutput();
    }

    [UnixFact]
    public async Task AnInterruptLeavesTheOldOutputWhole()
    {
        Write("out", "old");
        using Process tagger = Zhtag.StartShell($"exec {Zhtag.Command} tag -o out", Folder);
        await tagger.StandardInput.WriteLineAsync("他 来 了");
        while (
            !tagger.HasExited && !Directory.GetFiles(Folder, ".zhtag-*").Any(file => new FileInfo(file) is { Exists: true, Length: > 0 })
        )
        {
            await Task.Delay(20);
        }

        // A background job inherits an ignored SIGINT, so the test sends the signal that is handled alike.
        (await Zhtag.Shell($"kill -TERM {tagger.Id}", Folder)).Exit.Should().Be(0);
        await tagger.WaitForExitAsync();
        tagger.ExitCode.Should().Be(143);
        ShouldHoldOnlyTheOldOutput();
    }

    [UnixFact]
    public async Task AnswersEachLineWhileThePipeStaysOpen()
    {
        foreach (string command in new[] { "tag", "tag --raw --threads 4", "nbest | zhtag rerank" })
        {
            using Process tagger = Zhtag.StartShell($"zhtag {command}", Folder);
            foreach (string word in new[] { "他", "我们", "", "她" })
            {
                await tagger.StandardInput.WriteLineAsync(word);
                (await tagger.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)))
                    .Should()
                    .Be(word.Length > 0 ? $"{word}_PRON" : "");
            }

            tagger.StandardInput.Close();
            await tagger.WaitForExitAsync();
        }
    }

    [UnixFact]
    public async Task ABadLineEndsTheRunWhileThePipeStaysOpen()
    {
        foreach (int words in new[] { 1, 3000 })
        {
            using Process tagger = Zhtag.StartShell("zhtag tag --from jsonl --threads 2", Folder);
            string tokens = string.Concat(Enumerable.Repeat("""{"word":"我们"},""", words));
            await tagger.StandardInput.WriteLineAsync($$"""{"tokens":[{{tokens}}{"word":"New York"}]}""");
            await tagger.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
            (await tagger.StandardError.ReadToEndAsync()).Should().Contain("New York");
            tagger.ExitCode.Should().Be(1);
        }
    }

    [UnixFact]
    public async Task EndsQuietlyWhenTheReaderGoesAway() =>
        (await Zhtag.Shell("yes 他 2>/dev/null | zhtag tag | head -1; echo ${PIPESTATUS[1]}", Folder))
            .Should()
            .Be(new Outcome(0, "他_PRON\n0\n", ""));

    private void ShouldHoldOnlyTheOldOutput()
    {
        Directory.GetFiles(Folder).Should().Equal(At("out"));
        File.ReadAllText(At("out")).Should().Be("old");
    }
}
