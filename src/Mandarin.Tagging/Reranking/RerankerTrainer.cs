using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Parsing;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Reranking;

/// <summary>The whole recipe: jackknifed N-best lists, α₀, boosting, and the choice of smoothing and stopping round on dev.</summary>
internal sealed class RerankerTrainer(TrainingSet training, RerankerOptions options, TaggerBasis basis, Job job)
{
    /// <summary>Fails at once if a sentence lacks the tree that training will need.</summary>
    public static void CheckTrees(IEnumerable<Example> training, IEnumerable<Example> dev, RerankerOptions options)
    {
        if (options.Features.HasFlag(RerankFeatures.Dependency))
        {
            ParseBank? parses = options.Parses is null ? null : new ParseBank(options.Parses);
            foreach (Example example in parses is null ? training : training.Concat(dev))
            {
                _ = parses?.Find(example.Words, example.Source.Where) ?? DependencyTree.Of(example.Source);
            }
        }
    }

    /// <summary>Returns the reranker, its parser if it has one, and the run that was chosen.</summary>
    /// <param name="tagger">The base tagger.</param>
    /// <param name="retrain">Trains the same tagger on part of the text.</param>
    /// <param name="dev">If empty, a tenth of the jackknifed lists is held out instead.</param>
    public (Block<byte> Reranker, Block<byte>? Parser, BoostingRun Run) Train(
        TagModel tagger,
        Func<TrainingSet, TagModel> retrain,
        IReadOnlyList<Example> dev
    )
    {
        Block<byte> morphology = SectionWriter.Build(writer => Morphology.Write(writer, training));
        (Block<byte>? parser, DependencyTree?[] trees, DependencyTree?[] devTrees) = Parse(dev);
        RerankInput[] inputs = training.Jackknife(options.Folds, job, "Reranker: jackknifing N-best lists", others =>
            Lister(retrain(others), SectionWriter.RoundTrip(writer => Morphology.Write(writer, others)))
        );
        List<(Example Gold, RerankInput Input)> lists =
        [
            .. training.Examples.Select((example, i) => (example, inputs[i] with { Tree = trees[i] })),
        ];
        Func<Example, RerankInput> listDev = Lister(tagger, new SectionReader(morphology));
        List<(Example Gold, RerankInput Input)> devLists =
        [
            .. dev.Select((example, i) => (example, listDev(example) with { Tree = devTrees[i] })),
        ];
        if (dev.Count == 0)
        {
            HashSet<int> held = [.. training.HoldOut(job).Members];
            (lists, devLists) = ([.. lists.Where((_, i) => !held.Contains(i))], [.. lists.Where((_, i) => held.Contains(i))]);
        }

        (RankingSet trainingSet, RankingSet devSet, ulong[] keys) = RankingSetBuilder.Build(lists, devLists, options.Features, job);
        double baseWeight = trainingSet.FitBaseWeight(),
            devTokens = devLists.Sum(list => list.Gold.Weight * (double)list.Gold.Length);
        job.Note(
            $"{keys.Length:N0} reranking features, base weight {baseWeight:F3}, dev before reranking {100 * devSet.Lists.Sum(list => (double)list.Goodness[0]) / devTokens:F2}%"
        );

        IReadOnlyList<double> values = options.Smoothing.Count > 0 ? options.Smoothing : [DefaultSmoothing()];
        var runs = new BoostingRun[values.Count];

        // Each run has its own W⁺ and W⁻, so memory limits how many go at once.
        (job with { Threads = Math.Min(job.Threads, 4) }).For(runs.Length, i =>
        {
            runs[i] = BoostingRun.Run(trainingSet, devSet, baseWeight, values[i], options, job);
            job.Note(
                $"{(options.Boosting == Boosting.Regularized ? "beta" : "epsilon")} {values[i]:0.######}: dev {100 * runs[i].DevGoodness / devTokens:F2}% at round {runs[i].Rounds.Count:N0}"
            );
        });
        BoostingRun best = runs.MaxBy(run => run.DevGoodness)!;
        IEnumerable<(ulong, float)> weights = best
            .Rounds.GroupBy(round => round.Feature)
            .Select(feature => (keys[feature.Key], (float)feature.Sum(round => round.Step)));
        return (SectionWriter.Build(writer => Reranker.Write(writer, options, baseWeight, weights, morphology)), parser, best);
    }

    // εZ should be about one feature's share of the loss, which shrinks as the corpus grows.
    private double DefaultSmoothing() =>
        options.Boosting == Boosting.Regularized ? 0.2 : Math.Clamp(Math.Round(150.0 / training.Tokens, 5), 0.00002, 0.01);

    private Func<Example, RerankInput> Lister(TagModel tagger, SectionReader morphologyTables)
    {
        (TagDecoder decoder, CandidateList candidates, Morphology morphology) = (tagger.CreateDecoder(), new(), new(morphologyTables));
        return example =>
        {
            decoder.NBest(example.Words, options.Candidates, candidates);
            return new RerankInput(example.Words, candidates.Copy(), morphology, null);
        };
    }

    private (Block<byte>? Parser, DependencyTree?[] Training, DependencyTree?[] Dev) Parse(IReadOnlyList<Example> dev)
    {
        if (!options.Features.HasFlag(RerankFeatures.Dependency))
        {
            return (null, new DependencyTree[training.Examples.Count], new DependencyTree[dev.Count]);
        }

        if (options.Parses is not null)
        {
            var bank = new ParseBank(options.Parses);
            DependencyTree Find(Example example) => bank.Find(example.Words, example.Source.Where);
            return (null, [.. training.Examples.Select(Find)], [.. dev.Select(Find)]);
        }

        DependencyTree[] trees = [];
        Block<byte> parser = SectionWriter.Build(writer => trees = TaggingParser.Write(writer, training, options.Folds, basis, job));
        Func<Words, DependencyTree> parse = new TaggingParser(new SectionReader(parser), training.TagCount, basis).CreateDecoder();
        return (parser, trees, [.. dev.Select(example => parse(example.Words))]);
    }
}
