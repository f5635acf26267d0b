using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers;

/// <summary>The tags that each training word was seen with, and P(tag | word).</summary>
internal sealed class TagDictionary(SectionReader reader)
{
    private readonly ListTable<Reading> _readings = new(reader);

    /// <summary>The word's readings in tag order. An unknown word gets those of the whole corpus.</summary>
    public ReadOnlySpan<Reading> this[ulong key] => _readings.ListOf(_readings.Find(key));

    /// <summary>The word's number, for <see cref="ReadingsOf"/>.</summary>
    public int Find(ulong key) => _readings.Find(key);

    public ReadOnlySpan<Reading> ReadingsOf(int word) => _readings.ListOf(word);

    public bool Contains(ulong key) => _readings.Find(key) != 0;

    public static void Write(SectionWriter writer, TrainingSet training) =>
        Write(
            writer,
            training.Examples.SelectMany(example => example.Keys.Select((key, i) => (key, (int)example.Tags[i], example.Weight)))
        );

    public static void Write(SectionWriter writer, IEnumerable<(ulong Key, int Tag, float Weight)> uses)
    {
        var words = new FeatureIndex();
        Dictionary<(int Word, int Tag), double> counts = [];
        foreach ((ulong key, int tag, float weight) in uses)
        {
            counts.Tally((words.Add(key) + 1, tag), weight);
            counts.Tally((0, tag), weight);
        }

        ILookup<int, (int Tag, double Count)> tags = counts
            .OrderBy(count => count.Key)
            .ToLookup(count => count.Key.Word, count => (count.Key.Tag, count.Value));
        ListTable<Reading>.Write(writer, Shares(0), words.Numbered().Select(word => (word.Key, Shares((int)word.Value))));

        IEnumerable<Reading> Shares(int word)
        {
            double total = tags[word].Sum(tag => tag.Count);
            return tags[word].Select(tag => new Reading(tag.Tag, (float)Math.Log(tag.Count / total)));
        }
    }

    internal readonly record struct Reading(int Tag, float LogProbability);
}
