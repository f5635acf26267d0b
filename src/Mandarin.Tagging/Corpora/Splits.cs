using System.Globalization;
using System.Text.RegularExpressions;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Corpora;

internal enum SplitPart
{
    Train,
    Dev,
    Test,
}

/// <summary>The ways to divide a corpus into train, dev and test.</summary>
internal static partial class Splits
{
    /// <summary>Huang, Harper and Wang (2007): of each ten files in sorted order, the first is dev and the second test.</summary>
    public static SplitPart ByBlock(int fileIndex) =>
        (fileIndex % 10) switch
        {
            0 => SplitPart.Dev,
            1 => SplitPart.Test,
            _ => SplitPart.Train,
        };

    /// <summary>The customary Treebank 5 split, by the number in the file's name; null for a number outside it.</summary>
    public static SplitPart? ByTreebankNumber(string path)
    {
        Match number = FileNumber().Match(Path.GetFileName(path));
        return (
            number.Success
                ? int.Parse(number.Value, CultureInfo.InvariantCulture)
                : throw new InputException("the ctb5 split needs a number in each file name, as in chtb_0001", path)
        ) switch
        {
            (>= 1 and <= 270) or (>= 400 and <= 931) or (>= 1001 and <= 1151) => SplitPart.Train,
            >= 301 and <= 325 => SplitPart.Dev,
            >= 271 and <= 300 => SplitPart.Test,
            _ => null,
        };
    }

    /// <summary>A seeded random part for each sentence. A part with a ratio above zero gets at least one.</summary>
    public static SplitPart[] ByRatio(int sentences, double train, double dev, double test, int seed)
    {
        int Share(double ratio) => ratio == 0 ? 0 : Math.Max(1, (int)Math.Round(sentences * ratio / (train + dev + test)));
        (int devCount, int testCount) = (Share(dev), Share(test));
        if (devCount + testCount >= sentences)
        {
            throw new InputException($"these ratios need at least {devCount + testCount + 1} sentences, and the corpus has {sentences}");
        }

        var parts = new SplitPart[sentences];
        parts.AsSpan(0, devCount).Fill(SplitPart.Dev);
        parts.AsSpan(devCount, testCount).Fill(SplitPart.Test);
        new SeededRandom(seed).Shuffle<SplitPart>(parts);
        return parts;
    }

    /// <summary>
    /// Gives each sentence one of at most <paramref name="folds"/> folds. A fold is a run of the corpus, so that its
    /// unknown words are like a new document's. Repeats, and twins in another script, share the fold of the first.
    /// </summary>
    public static int[] IntoFolds(IReadOnlyList<Sentence> sentences, int folds)
    {
        Dictionary<ulong, int> groups = [];
        int[] group =
        [
            .. sentences.Select(SentenceKeys.Outline).Select(key => groups.TryAdd(key, groups.Count) ? groups.Count - 1 : groups[key]),
        ];

        // A corpus of nothing but twins can still be divided by position.
        return groups.Count > 1
            ? [.. group.Select(index => (int)((long)index * Math.Min(folds, groups.Count) / groups.Count))]
            : [.. group.Select((_, index) => (int)((long)index * Math.Min(folds, group.Length) / group.Length))];
    }

    [GeneratedRegex("(?<=chtb_?)[0-9]{1,9}|(?<!.*chtb.*)[0-9]{1,9}(?!.*chtb)", RegexOptions.IgnoreCase)]
    private static partial Regex FileNumber();
}
