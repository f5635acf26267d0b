using System.Text;
using BenchmarkDotNet.Attributes;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Benchmarks;

/// <summary>Decoding segmented UTF-8, beside the runtime's decoder. The text is too long for a branch predictor to learn.</summary>
public class DecodingBenchmarks
{
    private byte[] _bytes = [];
    private char[] _chars = [];

    private int Length => _bytes.Length - ChineseUtf8.Slack;

    [GlobalSetup]
    public void Fill()
    {
        var random = new SeededRandom(1);
        string text = string.Join(' ', Enumerable.Range(0, 100_000).Select(_ => new string('字', 1 + (int)(2.2f * random.NextFraction()))));
        _bytes = [.. Encoding.UTF8.GetBytes(text), .. new byte[ChineseUtf8.Slack]];
        _chars = new char[_bytes.Length];
    }

    [Benchmark(Baseline = true)]
    public int Runtime() => Encoding.UTF8.GetChars(_bytes.AsSpan(0, Length), _chars);

    [Benchmark]
    public int Vectors() => ChineseUtf8.TryDecode(_bytes, Length, _chars, out int count) ? count : -1;
}
