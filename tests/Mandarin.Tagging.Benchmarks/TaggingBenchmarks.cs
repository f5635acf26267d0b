using BenchmarkDotNet.Attributes;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Streaming;

namespace Mandarin.Tagging.Benchmarks;

/// <summary>A line in and its UTF-8 out, with warm caches. The allocation column should stay empty.</summary>
[MemoryDiagnoser]
public class TaggingBenchmarks
{
    private const string Line = "科学家 正在 研究 这 种 植物 ， 他们 的 研究 得到 了 政府 的 支持 。";

    private readonly string _raw = Line.Replace(" ", "");
    private readonly TagProcessor _crf = Create("ud", segments: false),
        _hmm = Create("ud-hmm", segments: false),
        _segmenter = Create("ud", segments: true);

    [Benchmark(Baseline = true)]
    public int Crf() => Answer(_crf, Line);

    [Benchmark]
    public int Hmm() => Answer(_hmm, Line);

    [Benchmark]
    public int RawText() => Answer(_segmenter, _raw);

    private static TagProcessor Create(string model, bool segments) =>
        new(
            Model.BuiltIn(model),
            output => FormatWriter.Create(new WriterOptions(CorpusFormat.Tagged), output),
            new TaggingOptions { Rerank = false },
            new TaggingSteps(segments, SplitsSentences: false, Tags: true)
        );

    private static int Answer(TagProcessor processor, string line)
    {
        processor.Output.Count = 0;
        var item = new Item(0..line.Length, null, default, 1);
        processor.Prepare([item], line);
        processor.Process(item, line);
        return processor.Output.Count;
    }
}
