using System.Runtime.CompilerServices;
using System.Text;
using System.Threading.Channels;
using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Tests.Core;

public class PipelineTests
{
    private static readonly Tagger Ctb = Tagger.LoadBuiltIn("ctb");
    private static readonly string[] Texts = [.. Enumerable.Range(0, 3000).Select(i => i % 7 == 0 ? "" : $"他买了{i}本书。")];

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task EveryFormOfStreamingGivesWhatSingleCallsDo(int threads)
    {
        var pipeline = new Pipeline(Ctb) { Raw = true, Threads = threads };
        string[] expected = [.. Texts.Select(text => Ctb.TagText(text).Joined())];
        pipeline.TagEach(Texts).Select(Sample.Joined).Should().Equal(expected);
        (await pipeline.TagEachAsync(Texts.ToAsyncEnumerable()).Select(Sample.Joined).ToListAsync()).Should().Equal(expected);

        using var output = new AsyncOnly([]);
        await pipeline.TagAsync([TextSource.FromStream(new AsyncOnly(Encoding.UTF8.GetBytes(string.Join('\n', Texts))))], output);
        Encoding.UTF8.GetString(output.Inner.ToArray()).Split('\n')[..^1].Should().Equal(expected);
    }

    [Fact]
    public async Task ATextIsAnsweredBeforeTheNextComesAndWaitingCanBeCancelled()
    {
        var texts = Channel.CreateUnbounded<string>();
        using var stop = new CancellationTokenSource();
        await using var answers = new Pipeline(Ctb).TagEachAsync(texts.Reader.ReadAllAsync(), stop.Token).GetAsyncEnumerator();
        await texts.Writer.WriteAsync("他 来");
        (await answers.MoveNextAsync()).Should().BeTrue();
        answers.Current.Joined().Should().Be("他_PN 来_VV");
        Task next = answers.MoveNextAsync().AsTask();
        await stop.CancelAsync();
        await FluentActions.Awaiting(() => next).Should().ThrowAsync<OperationCanceledException>();
    }

    [Fact]
    public void AnEndlessSequenceIsReadOnlyALittleAhead()
    {
        long read = 0;
        IEnumerable<string> endless = Enumerable.InfiniteSequence(0L, 1L).Select(number => $"他 {read = number}");
        new Pipeline(Ctb) { Threads = 2 }
            .TagEach(endless)
            .Take(10)
            .Should()
            .HaveCount(10);
        read.Should().BeLessThan(10_000);
        FluentActions
            .Invoking(() => new Pipeline(Ctb).Tag([TextSource.FromText("他")], Stream.Null, new CancellationToken(true)))
            .Should()
            .Throw<OperationCanceledException>();
    }

    [Fact]
    public void WordsCanBeFoundWithoutStrings()
    {
        List<WordSpan> words = [];
        Ctb.FindWords("𠮷 去图书馆", words, WordDetails.Tags | WordDetails.Parts);
        words
            .Skip(1)
            .Take(3)
            .Should()
            .Equal(new WordSpan(3, 4, "VV", false), new WordSpan(4, 7, "NN", false), new WordSpan(4, 6, "NN", true));

        words.Clear();
        Ctb.FindWords(Texts[1], words, WordDetails.Tags);

        words.Select(word => $"{Texts[1][word.Start..word.End]}_{word.Tag}").Joined().Should().Be(Ctb.TagText(Texts[1]).Joined());
    }

    [Fact]
    public void ExperimentsScoreAndCompare()
    {
        var experiment = new Experiment(Sample.Sentences);
        (Report a, Report b) = (experiment.Evaluate(Sample.Model("most-frequent")), experiment.Score(Sample.Sentences));
        b["overall", "accuracy"].Should().Be(100);
        Experiment.Compare(a, b)["difference", "bMinusA"].Should().BeApproximately(100 - a.Tagging!.Overall.Accuracy, 1e-9);
        experiment.CrossValidate(new TrainingOptions(), folds: 3)["mean", "accuracy"].Should().BeInRange(50, 99);
        FluentActions
            .Invoking(() => Experiment.Compare(a, (experiment with { Raw = true }).Score(Sample.Sentences)))
            .Should()
            .Throw<ArgumentException>();
    }

    [Fact]
    public void TheCommandSeesNoInternals() =>
        typeof(Tagger)
            .Assembly.GetCustomAttributes(typeof(InternalsVisibleToAttribute), false)
            .Cast<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName)
            .Should()
            .BeEquivalentTo("Mandarin.Tagging.Tests", "Mandarin.Tagging.Benchmarks");

    private sealed class AsyncOnly(byte[] bytes) : OneWayStream
    {
        public MemoryStream Inner { get; } = bytes.Length > 0 ? new(bytes) : new();

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            Inner.ReadAsync(buffer, cancellationToken);

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            Inner.WriteAsync(buffer, cancellationToken);
    }
}
