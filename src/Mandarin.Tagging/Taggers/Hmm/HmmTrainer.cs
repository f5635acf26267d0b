using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.Hmm;

/// <summary>Counts a corpus into the tables of an <see cref="HmmTagger"/>.</summary>
internal static class HmmTrainer
{
    /// <summary>The λ, in tenths, that tags dev best.</summary>
    public static double TuneLambda(TrainingSet training, IReadOnlyList<Example> dev, HmmOptions options, Job job)
    {
        Block<byte> tables = SectionWriter.Build(writer => Write(writer, training, options));

        // Ties go to the value nearest one half.
        (double lambda, double accuracy) = Enumerable
            .Range(0, 11)
            .OrderBy(tenths => Math.Abs(tenths - 5))
            .Select(tenths =>
                (
                    Lambda: tenths / 10.0,
                    Accuracy: new HmmTagger(new SectionReader(tables), training.TagCount) { Lambda = tenths / 10f }.Accuracy(dev, job)
                )
            )
            .MaxBy(trial => trial.Accuracy);
        job.Note($"dev chose lambda {lambda} ({accuracy:F2}%)");
        return lambda;
    }

    public static bool GainsFromSplitPunctuation(TrainingSet training, IReadOnlyList<Example> dev, HmmOptions options, Job job)
    {
        bool gains = AccuracyWith(splitPunctuation: true) > AccuracyWith(splitPunctuation: false);
        job.Note($"dev chose {(gains ? "split" : "plain")} punctuation tags for the HMM");
        return gains;

        double AccuracyWith(bool splitPunctuation)
        {
            HmmOptions trial = options with { SplitPunctuation = splitPunctuation };
            return new HmmTagger(SectionWriter.RoundTrip(writer => Write(writer, training, trial)), training.TagCount).Accuracy(dev, job);
        }
    }

    public static void Write(SectionWriter writer, TrainingSet training, HmmOptions options)
    {
        FeatureIndex counts = training.CountWords();
        int rareCount = TrainingSet.RareLimit(counts);
        Dictionary<(ulong Word, int Tag), int> marks = options.SplitPunctuation == true ? LabelMarks(training, counts, rareCount) : [];
        byte[] tagOfLabel =
        [
            .. Enumerable.Range(0, training.TagCount).Concat(marks.Keys.Select(mark => mark.Tag)).Append(0).Select(tag => (byte)tag),
        ];
        int labels = tagOfLabel.Length,
            boundary = labels - 1;

        UnknownWordModel model = options.UnknownWords;
        double[,,] trigrams = new double[labels, labels, labels];
        var words = new EmissionCounts(labels, backsOffToUnigram: false);
        var rarity = new EmissionCounts(labels, backsOffToUnigram: false);
        EmissionCounts[] spelling =
        [
            .. Enumerable.Range(0, UnknownWords.Kinds(model)).Select(_ => new EmissionCounts(labels, model != UnknownWordModel.Geometric)),
        ];
        Span<Clue> clues = stackalloc Clue[Spelling.MostClues];
        foreach (Example example in training.Examples)
        {
            int[] path =
            [
                boundary,
                boundary,
                .. example.Tags.Select((tag, i) => marks.Count > 0 ? marks.GetValueOrDefault((example.Keys[i], tag), tag) : tag),
                boundary,
            ];
            for (int i = 0; i <= example.Length; i++)
            {
                trigrams[path[i], path[i + 1], path[i + 2]] += example.Weight;
            }

            for (int i = 0; i < example.Length; i++)
            {
                (int left, int label, int right) = (path[i + 1], path[i + 2], path[i + 3]);
                bool isRare = counts.CountOf(example.Keys[i]) <= rareCount;
                words.Add(example.Keys[i], label, left, right, example.Weight);
                rarity.Add(isRare ? UnknownWords.Rare : UnknownWords.Common, label, left, right, example.Weight);
                foreach (
                    Clue clue in isRare || model != UnknownWordModel.Positional ? UnknownWords.Clues(model, example.Words[i], clues) : []
                )
                {
                    spelling[clue.Kind].Add(clue.Key, label, left, right, example.Weight);
                }
            }
        }

        writer.Write((float)(options.Lambda ?? 0.5));
        writer.WriteArray<byte>(tagOfLabel);
        writer.WriteArray<float>(SmoothTransitions(trigrams));
        words.Write(writer);
        writer.Write((int)model);
        rarity.Write(writer);
        Array.ForEach(spelling, table => table.Write(writer));
    }

    /// <summary>From counts by [first, second, third] to log P(third | first, second) by [third, second, first].</summary>
    public static float[] SmoothTransitions(double[,,] trigrams)
    {
        int labels = trigrams.GetLength(0);
        double[,] histories = new double[labels, labels],
            bigrams = new double[labels, labels];
        double[] predecessors = new double[labels],
            unigrams = new double[labels];
        for (int cell = 0; cell < trigrams.Length; cell++)
        {
            (int first, int second, int third) = (cell / labels / labels, cell / labels % labels, cell % labels);
            double count = trigrams[first, second, third];
            histories[first, second] += count;
            bigrams[second, third] += count;
            predecessors[second] += count;
            unigrams[third] += count;
        }

        double total = unigrams.Sum();
        float[] scores = new float[trigrams.Length];
        for (int second = 0; second < labels; second++)
        {
            double[] backoff =
            [
                .. unigrams.Select((count, third) => Counting.Thede(bigrams[second, third], predecessors[second], count / total)),
            ];
            for (int first = 0; first < labels; first++)
            {
                // Each label has its own weight, so the mixture has to be normalised.
                double[] row =
                [
                    .. backoff.Select((lower, third) => Counting.Thede(trigrams[first, second, third], histories[first, second], lower)),
                ];
                double sum = row.Sum();
                for (int third = 0; third < labels; third++)
                {
                    scores[(((third * labels) + second) * labels) + first] = (float)Math.Log(row[third] / sum);
                }
            }
        }

        return scores;
    }

    // The commonest marks get labels of their own while the limit allows; the rest keep the plain tag.
    private static Dictionary<(ulong Word, int Tag), int> LabelMarks(TrainingSet training, FeatureIndex counts, int rareCount) =>
        training
            .Examples.SelectMany(example =>
                Enumerable
                    .Range(0, example.Length)
                    .Where(i =>
                        counts.CountOf(example.Keys[i]) > rareCount
                        && new WordForm(example.Words[i], stackalloc int[WordForm.Capacity]).IsPunctuation()
                    )
                    .Select(i => (Word: example.Keys[i], Tag: (int)example.Tags[i]))
            )
            .CountBy(mark => mark)
            .Where(mark => mark.Value > TrainingSet.RareCount)
            .OrderByDescending(mark => mark.Value)
            .Take(Limits.Tags - training.TagCount)
            .Index()
            .ToDictionary(mark => mark.Item.Key, mark => training.TagCount + mark.Index);
}
