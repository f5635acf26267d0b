using System.Diagnostics;
using JiebaNet.Segmenter;
using JiebaNet.Segmenter.PosSeg;
using Lucene.Net.Analysis;
using Lucene.Net.Analysis.Cn.Smart;
using Lucene.Net.Documents;
using Lucene.Net.Index;
using Lucene.Net.Store;
using Lucene.Net.Util;
using Mandarin.Tagging.Lucene;

namespace Mandarin.Tagging.Benchmarks;

/// <summary>For scripts/benchmark.sh: prints the seconds that the library and its .NET peers take over a raw text, warm and on one thread.</summary>
internal static class Peers
{
    private const int Rounds = 5;

    public static void Run(string path)
    {
        string[] lines = File.ReadAllLines(path);
        ConfigManager.ConfigFileBaseDir = Path.Combine(AppContext.BaseDirectory, "Resources");
        (Tagger tagger, PosSegmenter jieba) = (Tagger.LoadBuiltIn("ctb"), new PosSegmenter());
        var pipeline = new Pipeline(tagger) { Raw = true, Threads = 1 };
        using Analyzer own = new MandarinAnalyzer(tagger),
            smart = new SmartChineseAnalyzer(LuceneVersion.LUCENE_48);
        (string Name, Action Work)[] runs =
        [
            ("stream", () => pipeline.Tag([TextSource.FromFile(path)], Stream.Null)),
            ("strings", () => _ = lines.Sum(line => tagger.TagText(line).Count)),
            ("jieba-net", () => _ = lines.Sum(line => jieba.Cut(line).Count())),
            ("analyzer", () => Index(lines, own)),
            ("smartcn", () => Index(lines, smart)),
        ];

        // The runs take turns, after two rounds in which the compiler settles.
        var times = Enumerable
            .Range(-2, Rounds + 2)
            .SelectMany(round => runs.Select(run => (round, run.Name, Seconds: Time(run.Work))))
            .ToList();
        foreach (var run in times.Where(time => time.round >= 0).GroupBy(time => time.Name, time => time.Seconds))
        {
            Console.WriteLine(FormattableString.Invariant($"{run.Key} {run.Order().ElementAt(Rounds / 2):F4}"));
        }
    }

    private static double Time(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static void Index(string[] lines, Analyzer analyzer)
    {
        using var folder = new RAMDirectory();
        using var writer = new IndexWriter(folder, new IndexWriterConfig(LuceneVersion.LUCENE_48, analyzer));
        foreach (string line in lines)
        {
            writer.AddDocument([new TextField("text", line, Field.Store.NO)]);
        }
    }
}
