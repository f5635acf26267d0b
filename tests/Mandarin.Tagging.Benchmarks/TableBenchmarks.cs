using BenchmarkDotNet.Attributes;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Benchmarks;

/// <summary>Look-ups in a stored table beside a dictionary, with every other key missing.</summary>
public class TableBenchmarks
{
    private ulong[] _keys = [];
    private uint[] _values = [];
    private Dictionary<ulong, uint> _dictionary = [];
    private KeyTable<WideCell> _table;

    [Params(10_000, 500_000)]
    public int Entries { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        _keys = [.. Enumerable.Range(0, 2 * Entries).Select(i => Keys.Mix(1, i))];
        _dictionary = _keys[..Entries].ToDictionary(key => key, _ => 1u);
        _table = new KeyTable<WideCell>(
            SectionWriter.RoundTrip(writer => KeyTable<WideCell>.Write(writer, [.. _dictionary.Select(entry => (entry.Key, entry.Value))]))
        );
        _values = new uint[_keys.Length];
        new SeededRandom(1).Shuffle<ulong>(_keys);
    }

    [Benchmark(Baseline = true)]
    public void InADictionary()
    {
        for (int i = 0; i < _keys.Length; i++)
        {
            _dictionary.TryGetValue(_keys[i], out _values[i]);
        }
    }

    [Benchmark]
    public void InATable() => _table.Find(_keys, _values);
}
