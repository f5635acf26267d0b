using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers;

/// <summary>The tags that each training word was seen with, and P(tag | word).</summary>
internal sealed class TagDictionary(SectionReader reader)
{
    private readonly KeyTable _words = new(reader);
    private readonly Block<int> _starts = reader.ReadArray<int>();
    private readonly Block<Reading> _readings = reader.ReadArray<Reading>();

    /// <summary>The word's readings in tag order. An unknown word gets those of the whole corpus.</summary>
    public ReadOnlySpan<Reading> this[ulong key]
    {
        get
        {
            int word = (int)_words[key];
            return _readings.Span[_starts[word].._starts[word + 1]];
        }
    }

    public bool Contains(ulong key) => _words[key] != 0;

    public static void Write(SectionWriter writer, TrainingSet training) =>
        Write(writer, training.Examples.SelectMany(example => example.Keys.Select((key, i) => (key, (int)example.Tags[i], example.Weight))));

    public static void Write(SectionWriter writer, IEnumerable<(ulong Key, int Tag, float Weight)> uses)
    {
        var words = new FeatureIndex();
        Dictionary<(int Word, int Tag), double> counts = [];
        foreach ((ulong key, int tag, float weight) in uses)
        {
            counts.Tally((words.Add(key) + 1, tag), weight);
            counts.Tally((0, tag), weight);
        }

        List<int> starts = [0];
        List<Reading> readings = [];
        foreach (var word in counts.OrderBy(count => count.Key).GroupBy(count => count.Key.Word))
        {
            double total = word.Sum(count => count.Value);
            readings.AddRange(word.Select(count => new Reading(count.Key.Tag, (float)Math.Log(count.Value / total))));
            starts.Add(readings.Count);
        }

        KeyTable.Write(writer, words.Numbered());
        writer.WriteArray<int>([.. starts]);
        writer.WriteArray<Reading>([.. readings]);
    }

    internal readonly record struct Reading(int Tag, float LogProbability);
}
