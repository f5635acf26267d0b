using System.CommandLine;
using Mandarin.Tagging.Cli.Options;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class CompareVerb : Verb
{
    private readonly Argument<string> _gold = new("GOLD") { Description = "A tagged file or folder" };
    private readonly Argument<string> _a = new("A") { Description = "A model, or its tagged output" };
    private readonly Argument<string> _b = new("B") { Description = "Another" };

    public CompareVerb()
        : base("compare", "Test whether two models or outputs really differ", "zhtag compare test.conllu ud-hmm ud")
    {
        Add(_gold);
        Add(_a);
        Accept(
            _b,
            [
                Common.Output,
                Common.ReportTo,
                Common.Report,
                Decoding.Raw,
                Common.TagSet,
                Common.Seed,
                .. Common.Layout,
                .. Common.Everywhere,
            ]
        );
    }

    public override void Run(VerbRun run)
    {
        string[] names = [run.Get(_a), run.Get(_b)];
        Tagger?[] models =
        [
            .. names.Select(name => Tagger.BuiltInNames.Contains(name) || Tagger.IsModelFile(name) ? run.LoadModel(name) : null),
        ];
        Experiment experiment = run.NewExperiment(run.ReadGold([run.Get(_gold)], models[0] ?? models[1]));
        IReadOnlyList<Sentence>?[] outputs =
        [
            .. names.Zip(models, (name, model) => model is null ? run.ReadBeside(name, run.TagsToScore()) : null),
        ];
        run.Publish($"A ({Path.GetFileName(names[0])}) against B ({Path.GetFileName(names[1])})", [run.Get(_gold)], progress =>
        {
            Report Score(int side) =>
                models[side] is { } model ? (experiment with { Progress = progress }).Evaluate(model) : experiment.Score(outputs[side]!);

            return Experiment.Compare(Score(0), Score(1), run.Get(Common.Seed) ?? 0);
        });
    }
}
