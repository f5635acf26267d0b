using System.Runtime.InteropServices;
using Mandarin.Tagging.Dictionaries;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Learning;

/// <summary>Counts words and their tags into a <see cref="Lexicon"/>.</summary>
internal sealed class LexiconBuilder
{
    private readonly FeatureIndex _keys = new();
    private readonly List<string> _spellings = [];
    private readonly TagTallies _tallies = new();

    // The number of the first word that only silver text has.
    private int _firstSilver = int.MaxValue;

    public static LexiconBuilder From(TrainingSet training)
    {
        var builder = new LexiconBuilder();
        foreach (Example example in training.Examples.OrderBy(example => example.IsSilver))
        {
            builder._firstSilver = example.IsSilver ? Math.Min(builder._firstSilver, builder._keys.Count) : int.MaxValue;
            for (int i = 0; i < example.Length; i++)
            {
                builder.Add(example.Keys[i], example.Words[i], example.Tags[i], 1);
            }
        }

        return builder;
    }

    /// <summary>A dictionary's tags need not be the model's. Past 255, the rarest share a number with untagged words.</summary>
    public static LexiconBuilder From(IReadOnlyList<DictionaryEntry> entries)
    {
        Dictionary<string, int> tags = entries
            .Select(entry => entry.Tag)
            .OfType<string>()
            .CountBy(tag => tag)
            .OrderByDescending(tag => tag.Value)
            .Take(255)
            .Index()
            .ToDictionary(tag => tag.Item.Key, tag => tag.Index + 1);
        var builder = new LexiconBuilder();
        foreach (DictionaryEntry entry in entries)
        {
            builder.Add(
                WordForm.Key(entry.Word),
                entry.Word,
                tags.GetValueOrDefault(entry.Tag ?? ""),
                (float)Math.Clamp(entry.Frequency, 1, 1e9)
            );
        }

        return builder;
    }

    /// <summary>For each sentence, a lexicon of the other folds' words. With its own, a model would learn that the lexicon is never wrong.</summary>
    public static Lexicon[] Jackknife(TrainingSet training, bool withAffixes, Job job, string part) =>
        training.Jackknife<Lexicon>(folds: 10, job, $"{part}: jackknifing the lexicon", others =>
        {
            Lexicon lexicon = From(others).Build(withAffixes);
            return _ => lexicon;
        });

    public Lexicon Build(bool withAffixes) => new(SectionWriter.RoundTrip(writer => Write(writer, withAffixes)));

    public void Write(SectionWriter writer, bool withAffixes, bool isNarrow = false)
    {
        // Half the words of silver text occur once, and many of those are the labeller's slips.
        bool IsKept(int word) => word < _firstSilver || _keys.Counts[word] > 1;
        var prefixes = new FeatureIndex();
        var affixes = new FeatureIndex();
        var affixTallies = new TagTallies();
        var summaries = new TagTallies.Summary[_keys.Count];
        Span<int> storage = stackalloc int[WordForm.Capacity];
        for (int word = 0; word < summaries.Length; word++)
        {
            summaries[word] = _tallies.Summarise(word);
            var form = new WordForm(_spellings[word], storage);
            for (int length = 1; length < form.Length && form.Length <= Lexicon.LongestMatch && IsKept(word); length++)
            {
                prefixes.Add(form.Prefix(length));
            }

            if (withAffixes && form.Length > 1)
            {
                affixTallies.Add(affixes.Add(Lexicon.AffixKey(Affix.FirstCharacter, form.Prefix(1))), summaries[word].First, 1);
                affixTallies.Add(affixes.Add(Lexicon.AffixKey(Affix.LastCharacter, form.Suffix(1))), summaries[word].First, 1);
            }
        }

        List<(ulong Key, uint Value)> words = [];
        foreach (int word in Enumerable.Range(0, summaries.Length).Where(IsKept))
        {
            TagTallies.Summary tags = summaries[word];
            int frequency = Math.Min(31, 1 + Math.ILogB(tags.Total));
            words.Add((_keys.Keys[word], LexiconEntry.Of(frequency, tags.First, tags.SetKey, prefixes.Find(_keys.Keys[word]) >= 0).Bits));
        }

        words.AddRange(
            prefixes
                .Keys.ToArray()
                .Where(key => _keys.Find(key) is int word && (word < 0 || !IsKept(word)))
                .Select(key => (key, LexiconEntry.Of(0, 0, 0, isPrefix: true).Bits))
        );
        Action<SectionWriter, IReadOnlyList<(ulong, uint)>> writeWords = isNarrow
            ? KeyTable<NarrowCell>.Write
            : KeyTable<WideCell>.Write;
        writeWords(writer, words);
        KeyTable<WideCell>.Write(writer, Profiles(affixes, affixTallies));
        writer.Write((float)Math.Log2(1 + summaries.Sum(summary => (double)summary.Total)));
    }

    private static List<(ulong Key, uint Value)> Profiles(FeatureIndex affixes, TagTallies tallies)
    {
        List<(ulong, uint)> profiles = new(affixes.Count);
        for (int affix = 0; affix < affixes.Count; affix++)
        {
            TagTallies.Summary tags = tallies.Summarise(affix);

            // Two imagined words of other tags keep a lone witness from looking certain.
            profiles.Add(
                (affixes.Keys[affix], AffixProfile.Of(tags.First, (int)(5 * tags.FirstCount / (tags.Total + 2)), tags.Second).Bits)
            );
        }

        return profiles;
    }

    private void Add(ulong key, ReadOnlySpan<char> spelling, int tag, float count)
    {
        int word = _keys.Add(key);
        if (word == _spellings.Count)
        {
            _spellings.Add(spelling.ToString());
        }

        _tallies.Add(word, tag, count);
    }

    /// <summary>Counts of tags for consecutively numbered items, as linked lists in one array.</summary>
    private sealed class TagTallies
    {
        private readonly List<int> _heads = [];
        private readonly List<(int Tag, float Count, int Next)> _nodes = [];

        public void Add(int item, int tag, float count)
        {
            if (item == _heads.Count)
            {
                _heads.Add(-1);
            }

            for (int node = _heads[item]; node >= 0; node = _nodes[node].Next)
            {
                if (_nodes[node].Tag == tag)
                {
                    CollectionsMarshal.AsSpan(_nodes)[node].Count += count;
                    return;
                }
            }

            _nodes.Add((tag, count, _heads[item]));
            _heads[item] = _nodes.Count - 1;
        }

        public Summary Summarise(int item)
        {
            (int Tag, float Count) first = (-1, 0),
                second = (-1, 0);
            float total = 0;
            for (int node = _heads[item]; node >= 0; node = _nodes[node].Next)
            {
                (int tag, float count, _) = _nodes[node];
                total += count;
                (first, second) =
                    count >= first.Count ? ((tag, count), first)
                    : count >= second.Count ? (first, (tag, count))
                    : (first, second);
            }

            // A tag that is a tiny share of a word's uses is more likely a slip than a reading.
            ulong setKey = 0;
            for (int node = _heads[item]; node >= 0; node = _nodes[node].Next)
            {
                setKey += _nodes[node].Count >= 0.05f * total ? Keys.Mix(1, _nodes[node].Tag) : 0;
            }

            return new Summary(first.Tag, first.Count, second.Tag, total, setKey);
        }

        public readonly record struct Summary(int First, float FirstCount, int Second, float Total, ulong SetKey);
    }
}
