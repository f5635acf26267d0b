using System.CommandLine;
using System.Text;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Text;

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
    private readonly Option<string?> _report = Parsers.Path("--report", "FILE.html", "Also write a page of charts and errors");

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
                _report,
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
        run.OnlyIf(!isOutput, "to a model, not with --predicted", [_oracle, _attachment, .. Decoding.All.Except([Decoding.Raw])]);
        run.OnlyIf(!raw, "to gold words, not with --raw", _oracle, _attachment, _report, Decoding.Threshold);
        Report report = isOutput ? EvaluateOutput(run, raw) : EvaluateModel(run, raw);
        run.WriteOutput(stream => report.Write(stream, run.Get(Common.ReportTo) ?? ReportFormat.Table));
    }

    private Report EvaluateOutput(VerbRun run, bool raw)
    {
        List<Sentence> gold = run.ReadTagged(run.Get(_gold));
        List<Sentence> predicted = CorpusReader.ReadTagged(
            run.Files(run.Get(_predicted)!),
            run.CorpusOptions with
            {
                Format = CorpusFormat.Auto,
            },
            raw ? TagUse.Optional : TagUse.Required
        );
        Vocabulary? vocabulary =
            run.Get(_train) is string train ? new Vocabulary(run.ReadBeside(train))
            : run.Has(Common.Model) ? run.LoadModel().Vocabulary
            : null;
        if (vocabulary is null)
        {
            run.Note("known and unknown words are not scored; give the training corpus with --train");
        }

        if (raw)
        {
            Alignment.Check(gold, predicted, raw);
            return new Report(gold.Count, new SegmentationResult(gold, predicted, vocabulary).Measures());
        }

        return Publish(run, run.ScoreOutput(gold, predicted, vocabulary), [], [], run.Get(_predicted)!);
    }

    private Report EvaluateModel(VerbRun run, bool raw)
    {
        (Model model, TaggingOptions options) = Decoding.Read(run, raw);
        List<Sentence> gold = run.ReadTagged(run.Get(_gold));
        run.CheckOutput(run.Get(Common.Output));
        run.CheckOutput(run.Get(_report));
        run.WarnOfMissingTags(gold, model, options.Dictionary);
        return run.WithProgress(job =>
        {
            var evaluator = new Evaluator(model, gold, job);
            if (raw)
            {
                return new Report(gold.Count, evaluator.RawText(options).Measures());
            }

            List<Measure> extras = [];
            extras.AddRange(run.Get(_oracle) is int count ? [evaluator.Oracle(count)] : []);
            extras.AddRange(options.Threshold is null ? [] : [evaluator.MultiTagging(options).ToMeasure()]);
            extras.AddRange(run.Get(_attachment) ? evaluator.Attachment() : []);
            return Publish(run, evaluator.Tags(options), extras, run.Has(_report) ? evaluator.Curve(options) : [], model.Name!);
        });
    }

    private Report Publish(VerbRun run, EvaluationResult result, List<Measure> extras, List<CurvePoint> curve, string scored)
    {
        if (run.Get(_report) is string path)
        {
            string subject =
                $"{Path.GetFileName(scored)} on {string.Join(", ", run.Get(_gold).DefaultIfEmpty("standard input").Take(3).Select(gold => Path.GetFileName(Path.TrimEndingDirectorySeparator(gold))))}";
            run.WriteTo(path, stream => stream.Write(Encoding.UTF8.GetBytes(HtmlReport.Render(result, extras, curve, subject))));
        }

        return Report.Of(result, extras);
    }
}
