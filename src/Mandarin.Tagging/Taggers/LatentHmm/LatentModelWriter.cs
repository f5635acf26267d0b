using System.Runtime.InteropServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.LatentHmm;

/// <summary>Turns the result of EM into what a <see cref="LatentTagger"/> reads.</summary>
internal static class LatentModelWriter
{
    private const int TypicalWords = 4;

    public static void Write(SectionWriter writer, LatentCorpus corpus, LatentTables counts, LatentTables model)
    {
        writer.WriteArray<int>(model.Layout.States);
        writer.WriteArray<float>(model.Transitions);
        writer.WriteArray<float>(model.Emissions);
        WriteWords(writer, corpus, model);
        WriteSpelling(writer, corpus, model);
        writer.WriteArray<byte>(SectionWriter.Build(inner => inner.WriteStrings(DescribeStates(corpus, counts))).Span);
    }

    // A rare word takes its tag's shared emissions, times its share of that tag's rare tokens.
    private static void WriteWords(SectionWriter writer, LatentCorpus corpus, LatentTables model)
    {
        Dictionary<(ulong Word, int Entry), double> uses = [];
        double[] totals = new double[corpus.Entries.Count];
        foreach ((int[] path, Example example) in corpus.Paths.Zip(corpus.Training.Examples))
        {
            for (int i = 0; i < example.Length; i++)
            {
                uses.Tally((example.Keys[i], path[i + 1]), example.Weight);
                totals[path[i + 1]] += example.Weight;
            }
        }

        // The words never seen may take the tags that rare words had.
        WriteRows(
            writer,
            Enumerable
                .Range(0, corpus.Training.TagCount)
                .Where(tag => totals[tag] > 0)
                .Select(tag => new StateRow(tag, model.EmissionStart(tag), 1)),
            uses.GroupBy(use => use.Key.Word)
                .Select(word =>
                    (
                        word.Key,
                        word.Select(use => new StateRow(
                            corpus.Entries[use.Key.Entry].Tag,
                            model.EmissionStart(use.Key.Entry),
                            (float)(use.Value / totals[use.Key.Entry])
                        ))
                    )
                )
        );
    }

    // log P(clue | state), from the rare tokens' posteriors, backing off to the tag and then to an add-half unigram.
    // Rows hold the excess over a tag that never had the clue, since a factor common to all states changes no posterior.
    private static void WriteSpelling(SectionWriter writer, LatentCorpus corpus, LatentTables model)
    {
        (Dictionary<(int Kind, ulong Key, int Tag), float[]> counts, float[,][] totals) = CountClues(corpus, model);
        List<float> scores = [];
        foreach (int kind in Enumerable.Range(0, Spelling.Kinds))
        {
            var symbols = counts.Where(count => count.Key.Kind == kind).GroupBy(count => count.Key.Key).ToList();
            double mass = symbols.Sum(symbol => symbol.Sum(count => (double)count.Value.Sum())) + (0.5 * (symbols.Count + 1));
            WriteRows(
                writer,
                [],
                symbols.Select(symbol =>
                {
                    double unigram = (symbol.Sum(count => count.Value.Sum()) + 0.5) / mass;
                    return (symbol.Key, symbol.Select(count => AddRow(count.Key.Tag, count.Value, totals[kind, count.Key.Tag], unigram)));
                })
            );
        }

        writer.WriteArray<float>([.. scores]);

        static float Floor(double unigram) => (float)Math.Log(Counting.Thede(0, 0, Counting.Thede(0, 0, unigram)));

        StateRow AddRow(int tag, float[] byState, float[] stateTotals, double unigram)
        {
            double inTag = Counting.Thede(byState.Sum(), stateTotals.Sum(), unigram);
            scores.AddRange(
                byState.Select((count, state) => (float)Math.Log(Counting.Thede(count, stateTotals[state] + 1, inTag)) - Floor(unigram))
            );
            return new StateRow(tag, scores.Count - byState.Length, 1);
        }
    }

    private static (Dictionary<(int Kind, ulong Key, int Tag), float[]> Counts, float[,][] Totals) CountClues(
        LatentCorpus corpus,
        LatentTables model
    )
    {
        Dictionary<(int Kind, ulong Key, int Tag), float[]> counts = [];
        float[,][] totals = new float[Spelling.Kinds, corpus.Training.TagCount][];
        var expectation = new LatentExpectation(corpus, model);
        Span<Clue> clues = stackalloc Clue[Spelling.MostClues];
        foreach ((int sentence, Example example) in corpus.Training.Examples.Index())
        {
            expectation.Run(sentence);
            for (int i = 0; i < example.Length; i++)
            {
                int tag = example.Tags[i];
                if (corpus.Paths[sentence][i + 1] != tag)
                {
                    continue;
                }

                Span<float> posterior = expectation.Inside(i + 1);
                Kernels.Multiply(posterior, expectation.Outside(i + 1), example.Weight, posterior);
                foreach (Clue clue in Spelling.Positional(example.Words[i], clues))
                {
                    Kernels.AddScaled(
                        posterior,
                        1,
                        CollectionsMarshal.GetValueRefOrAddDefault(counts, (clue.Kind, clue.Key, tag), out _) ??= new float[
                            posterior.Length
                        ]
                    );
                    Kernels.AddScaled(posterior, 1, totals[clue.Kind, tag] ??= new float[posterior.Length]);
                }
            }
        }

        return (counts, totals);
    }

    // For each state of each tag, in order, its commonest words with tabs between them.
    private static List<string> DescribeStates(LatentCorpus corpus, LatentTables counts)
    {
        ILookup<int, int> entries = Enumerable
            .Range(0, corpus.Entries.Count)
            .Where(entry => corpus.Entries[entry].Word is not null)
            .ToLookup(entry => corpus.Entries[entry].Tag);
        return
        [
            .. counts
                .Layout.States[..^1]
                .SelectMany(
                    (states, tag) =>
                        Enumerable
                            .Range(0, states)
                            .Select(state =>
                                string.Join(
                                    '\t',
                                    entries[tag]
                                        .Where(entry => counts.Emission(entry)[state] >= 0.5)
                                        .OrderByDescending(entry => counts.Emission(entry)[state])
                                        .Take(TypicalWords)
                                        .Select(entry => corpus.Entries[entry].Word)
                                )
                            )
                ),
        ];
    }

    private static void WriteRows(
        SectionWriter writer,
        IEnumerable<StateRow> unseen,
        IEnumerable<(ulong Key, IEnumerable<StateRow> Rows)> symbols
    ) =>
        ListTable<StateRow>.Write(
            writer,
            unseen,
            symbols.Select(symbol => (symbol.Key, symbol.Rows.OrderBy(row => row.Tag).AsEnumerable()))
        );
}
