using System.CommandLine;
using Mandarin.Tagging.Cli.Options;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class EvaluateVerb : Verb
{
    private readonly Argument<string[]> _gold = Common.Files("GOLD", "Tagged files or folders (default: standard input)");
    private readonly Option<string?> _predicted = Parsers.Path(
        "--predicted",
        "FILE",
        "Score this tagged output instead of running a model"
    );
    private readonly Option<string?> _train = Parsers.Path(
        "--train",
        "CORPUS",
        "With --predicted, the corpus that says which words are known"
    );
    private readonly Option<int?> _oracle = Parsers.Whole(
        "--oracle",
        "Also score the best of each sentence's N best taggings",
        1,
        Limits.Candidates
    );
    private readonly Option<bool> _attachment = Parsers.Flag("--attachment", "Also score the model's parser against the gold trees");
    private readonly Option<string?> _errors = Parsers.Path("--errors", "FILE.csv", "Also write every error with its context");

    public EvaluateVerb()
        : base(
            "evaluate",
            "Score a model, or tagged output given with --predicted",
            "zhtag evaluate test.conllu -m my.model --report report.html"
        ) =>
        Accept(
            _gold,
            [
                Common.Model,
                Common.Output,
                Common.ReportTo,
                _predicted,
                _train,
                _oracle,
                _attachment,
                Common.Report,
                _errors,
                .. Decoding.All,
                .. Common.Layout,
                Common.HeadRules,
                .. Common.Everywhere,
            ]
        );

    public override void Run(VerbRun run)
    {
        bool raw = run.Get(Decoding.Raw),
            isOutput = run.Has(_predicted);
        run.OnlyIf(isOutput, "with --predicted", _train);
        run.OnlyIf(
            !isOutput,
            "to a model, not with --predicted",
            [_oracle, _attachment, .. Decoding.All.Except([Decoding.Raw, Common.TagSet])]
        );
        run.OnlyIf(!raw, "to gold words, not with --raw", _oracle, _attachment, Decoding.Threshold);
        if (isOutput)
        {
            EvaluateOutput(run, run.Get(_predicted)!);
        }
        else
        {
            EvaluateModel(run, raw);
        }
    }

    private void EvaluateOutput(VerbRun run, string path)
    {
        Tagger? model = run.Has(Common.Model) ? run.LoadModel() : null;
        Experiment experiment = run.NewExperiment(run.ReadGold(run.Get(_gold), model));
        IReadOnlyList<Sentence> predicted = run.ReadBeside(path, run.TagsToScore());
        IReadOnlyList<Sentence>? training = run.Get(_train) is string train ? run.ReadBeside(train, run.TagsToScore()) : null;
        if (training is null && model is null)
        {
            run.Note("known and unknown words are not scored; give the training corpus with --train");
        }

        run.Publish(Path.GetFileName(path), run.Get(_gold), _ => experiment.Score(predicted, training, model), run.Get(_errors));
    }

    private void EvaluateModel(VerbRun run, bool raw)
    {
        (Tagger tagger, TaggingOptions options) = Decoding.Read(run, raw);
        Experiment experiment = run.NewExperiment(run.ReadGold(run.Get(_gold), tagger)) with
        {
            Tagging = options,
            Oracle = run.Get(_oracle),
            Attachment = run.Get(_attachment),
        };
        run.Publish(
            Path.GetFileName(tagger.Info.Name)!,
            run.Get(_gold),
            progress => (experiment with { Progress = progress }).Evaluate(tagger),
            run.Get(_errors)
        );
    }
}
