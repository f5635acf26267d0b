using System.Collections.Concurrent;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Tables;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>One call on a <see cref="Pipeline"/>: it checks the options, and joins input, processors and output.</summary>
internal sealed class PipelineRun(Pipeline pipeline, CancellationToken cancellation)
{
    private const long BytesOfALongRun = 32 << 10;

    private readonly Model _model = pipeline.Tagger.Model;
    private readonly WordFilter? _filter = pipeline is { Only: null, StopWords: null } ? null : new(pipeline.Only, pipeline.StopWords);
    private int _threads = pipeline.Threads;

    // One thread hands nothing over, so its batches can fit the cache.
    private int _batchSize = pipeline.Threads == 1 ? 1 << 13 : 1 << 14;

    public void Annotate(IEnumerable<TextSource> sources, Stream output, bool tags)
    {
        ArgumentNullException.ThrowIfNull(output);
        TaggingSteps steps = Steps(tags);
        CheckOnly(tags ? new TagNaming(_model, pipeline.Tagging).Names : []);
        using TextInput input = Open(sources, pipeline.Raw ? Content.Raw : Content.Words, tags ? "tagged" : "words");
        bool isFramed = pipeline is { Column: not null, Output.Format: CorpusFormat.Auto };
        CorpusFormat usual =
            input.First?.Format == CorpusFormat.Conllu && _filter is null ? CorpusFormat.Conllu
            : tags ? CorpusFormat.Tagged
            : CorpusFormat.Words;
        WriterOptions format = pipeline.Output.For(usual, _model.Info.TagColumn);
        Require(
            format.Format != CorpusFormat.Conllu || (_filter is null && !steps.AddsParts),
            "--only, --stop-words and --search do not apply to CoNLL-U output"
        );
        TaggingOptions options = WithColumns(pipeline.Tagging, format) with
        {
            Probabilities = tags && format.Format is CorpusFormat.Jsonl or CorpusFormat.Csv,
        };
        Annotator.Check(_model, options, pipeline.Raw, tags);
        format = format with
        {
            Probabilities = options.Probabilities,
            Alternatives = tags && options.Threshold is not null,
            Rows = pipeline.Column is not null,
        };

        // CSV numbers its sentences, and a line's first number then depends on all the lines before.
        _threads = steps.SplitsSentences && format.Format == CorpusFormat.Csv ? 1 : _threads;
        Begin(output, format, WantsMark(input) && (isFramed || (format.Format == CorpusFormat.Csv && output is AtomicFile)));
        Run(input, output, isFramed, model => new TagProcessor(model, buffer => FormatWriter.Create(format, buffer), options, steps));
    }

    public Func<TokenSequence> PrepareSequence()
    {
        Require(
            pipeline is { Column: null, SplitSentences: false },
            "Column and SplitSentences apply to sources, not to a sequence of texts"
        );
        TaggingSteps steps = Steps(tags: true);
        Annotator.Check(_model, pipeline.Tagging, pipeline.Raw);
        CheckOnly(new TagNaming(_model, pipeline.Tagging).Names);
        return () => new TokenSequence(_model.ForLongUse(), pipeline.Tagging, steps, _threads);
    }

    public WordCounts Count(IEnumerable<TextSource> sources, bool byTag, bool retag)
    {
        TaggingSteps steps = Steps(tags: true) with { SplitsSentences = false };
        Annotator.Check(_model, pipeline.Tagging, pipeline.Raw);
        Content content =
            pipeline.Raw ? Content.Raw
            : retag ? Content.Retagged
            : Content.TaggedOrWords;
        using TextInput input = Open(sources, content);
        bool mayHaveOwnTags = content == Content.TaggedOrWords && input.First?.Format is not (null or CorpusFormat.Words);
        Require(
            !mayHaveOwnTags || pipeline.Tagging.Dictionary is null,
            "a corpus is counted with its own tags, so --dictionary applies only with -m, which tags it afresh"
        );
        CheckOnly(mayHaveOwnTags ? null : new TagNaming(_model, pipeline.Tagging).Names);
        var counters = new ConcurrentBag<WordCounter>();
        Run(input, Stream.Null, isFramed: false, model => new TagProcessor(model, AddCounter, pipeline.Tagging, steps));
        var counts = new WordCounts(counters.SelectMany(counter => counter.Counts), byTag, WantsMark(input));
        foreach (string tag in mayHaveOwnTags ? pipeline.Only?.Except(counts.Rows.Select(row => row.Tag)) ?? [] : [])
        {
            pipeline.Input.OnWarning?.Invoke($"no word of the corpus has the tag {Location.Quote(tag)}; see its tags with --by tag");
        }

        return counts;

        FormatWriter AddCounter(Utf8Buffer buffer)
        {
            var counter = new WordCounter(buffer, byTag);
            counters.Add(counter);
            return counter;
        }
    }

    public void NBest(IEnumerable<TextSource> sources, Stream output, int? wanted)
    {
        // The reranker's own length makes `nbest | rerank` agree with `tag --rerank`.
        int count = wanted ?? _model.Reranker?.Candidates ?? new RerankerOptions().Candidates;
        WriterOptions format = pipeline.Output.For(CorpusFormat.Jsonl);
        Require(count is >= 1 and <= Limits.Candidates, "-n must be from 1 to the limit of 10,000");
        Require(
            format.Format is CorpusFormat.Jsonl or CorpusFormat.Tagged && !pipeline.Raw,
            "N-best lists are of segmented text, as jsonl or tagged"
        );
        Annotator.Check(_model, new TaggingOptions { Rerank = false }, raw: false);
        using TextInput input = Open(sources, Content.Words);
        _batchSize = (1 << 17) / (count + 4);
        Begin(output, format, usualMark: false);
        Run(input, output, isFramed: false, model => new NBestProcessor(model, format, count));
    }

    public void Rerank(IEnumerable<TextSource> sources, Stream output)
    {
        WriterOptions format = pipeline.Output.For(CorpusFormat.Tagged, _model.Info.TagColumn);
        TaggingOptions options = WithColumns(pipeline.Tagging, format) with { Rerank = true };
        Annotator.Check(_model, options, raw: false);
        using TextInput input = Open(sources, Content.Lines);
        (string ownId, int warnings) = (_model.TaggerId, 0);
        Begin(output, format, usualMark: false);
        Run(input, output, isFramed: false, model => new RerankProcessor(model, format, options, CheckId));

        void CheckId(string id, Location where)
        {
            if (id != ownId && Interlocked.Increment(ref warnings) == 1)
            {
                pipeline.Input.OnWarning?.Invoke(
                    $"{where}: this list was made by another model, whose scores the reranker was not trained on; give nbest and rerank the same -m"
                );
            }
        }
    }

    private static void Require(bool holds, string rule) => _ = holds ? holds : throw new OptionException(rule);

    private static bool WantsMark(TextInput input) => input.First is { Table.Delimiter: not Table.Json, Lines.WantsMark: true };

    // A model that fills both columns keeps its own tags out of UPOS unless XPOS alone is asked for.
    private TaggingOptions WithColumns(TaggingOptions options, WriterOptions format) =>
        format.Format == CorpusFormat.Conllu
        && (format.TagColumn == TagColumn.Both || (format.TagColumn, _model.Info.TagColumn) == (TagColumn.Upos, TagColumn.Both))
            ? options with
            {
                UniversalTags = true,
            }
            : options;

    private TaggingSteps Steps(bool tags)
    {
        Require(
            !pipeline.Raw || pipeline.Input.Format is CorpusFormat.Auto or CorpusFormat.Words,
            "--from applies only to segmented text, not with --raw"
        );
        Require(
            pipeline.Column is null || pipeline.Input.Format is CorpusFormat.Auto or CorpusFormat.Csv or CorpusFormat.Jsonl,
            "--from applies only without --column"
        );
        Require(!(tags && pipeline.Search), "--search applies only to segment");
        Require(tags || pipeline.Only is null, "--only applies only where words are tagged");
        return new TaggingSteps(pipeline.Raw, pipeline.SplitSentences, tags, pipeline.Search, _filter);
    }

    private void CheckOnly(string[]? tags)
    {
        if (tags is not null && pipeline.Only?.FirstOrDefault(tag => !tags.Contains(tag)) is string stranger)
        {
            throw new OptionException(
                $"--only names {Location.Quote(stranger)}, which is none of the model's tags: {string.Join(' ', tags.Distinct().Order(StringComparer.Ordinal))}"
            );
        }
    }

    private TextInput Open(IEnumerable<TextSource> sources, Content content, string addedName = "")
    {
        ArgumentNullException.ThrowIfNull(sources);
        Require(pipeline.Column is not null || pipeline.HasHeader is null, "--header and --no-header apply only with --column");
        ColumnChoice? column = pipeline.Column is null
            ? null
            : new(pipeline.Column, addedName, pipeline.HasHeader, pipeline.Input.OnWarning);
        return new TextInput(sources, pipeline.Input, content, column)
        {
            UniversalTags = pipeline.Tagging.UniversalTags,
            CheckFormat = format =>
                Require(
                    format != CorpusFormat.Conllu || !pipeline.SplitSentences,
                    "--split-sentences applies only to lines of text, not to CoNLL-U"
                ),
        };
    }

    private void Begin(Stream output, WriterOptions format, bool usualMark)
    {
        pipeline.Output.Begin(output, usualMark);
        using var header = new Utf8Buffer();
        FormatWriter.Create(format, header).WriteHeader();
        header.MoveTo(output);
    }

    private void Run(TextInput input, Stream output, bool isFramed, Func<Model, IItemProcessor> createProcessor)
    {
        Model model = input.First?.Lines.Received >= BytesOfALongRun ? _model.ForLongUse(_threads) : _model;
        var ordered = new OrderedPipeline(() => createProcessor(model), output, _threads, _batchSize, pipeline.Input.OnSkipped, isFramed);
        ordered.Run(() => input.Feed(ordered, isFramed, new Job(_threads, pipeline.Progress, cancellation)), cancellation);
    }
}
