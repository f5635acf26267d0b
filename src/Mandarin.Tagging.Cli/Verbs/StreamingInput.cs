using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Streaming;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Cli.Verbs;

/// <summary>Feeds the input of a filter verb through a pipeline to the output.</summary>
/// <param name="run">The run.</param>
/// <param name="paths">The input arguments.</param>
/// <param name="holdsWords">Whether the input is segmented text, in any format, as opposed to lines to be taken as they are.</param>
internal sealed class StreamingInput(VerbRun run, string[] paths, bool holdsWords) : IDisposable
{
    private const int LinesChecked = 100;
    private const long BytesWorthABar = 4 << 20;

    private readonly List<InputFile> _files = run.Files(paths);
    private (LineReader Lines, CorpusFormat? Format)? _first;
    private int _linesToCheck = holdsWords && !run.Has(Common.From) ? LinesChecked : 0;

    /// <summary>The characters in a full batch; lower it where each line gives much output.</summary>
    public int BatchSize { get; init; } = 1 << 15;

    public int Threads { get; set; } = run.Threads;

    /// <summary>The first file's format; null for plain lines.</summary>
    public CorpusFormat? Format => (_first ??= Open(_files[0])).Format;

    public static WriterOptions WriterOptions(VerbRun run, CorpusFormat format) => new(format, run.Get(Common.Separator) ?? '_', run.Get(Common.Tags) ?? TagColumn.Upos);

    public void Run(WriterOptions format, Func<IItemProcessor> createProcessor) => run.WriteOutput(output =>
    {
        using (var header = new Utf8Buffer())
        {
            FormatWriter.Create(format, header).WriteHeader();
            header.MoveTo(output);
        }

        using var pipeline = new OrderedPipeline(createProcessor, output, Threads, BatchSize, run.CorpusOptions.OnSkipped);
        long total = run.Terminal.ShowsBars && (run.Has(Common.Output) || Console.IsOutputRedirected) ? _files.Where(file => file.IsNamed).Sum(file => new FileInfo(file.Name).Length) : 0;
        try
        {
            _ = total < BytesWorthABar ? FeedAll(pipeline, null, total) : run.WithProgress(job => FeedAll(pipeline, job, total));
        }
        finally
        {
            // The lines before a bad one still get their answers.
            pipeline.Finish();
        }
    });

    public void Dispose() => _first?.Lines.Dispose();

    private (LineReader Lines, CorpusFormat? Format) Open(InputFile file)
    {
        LineReader lines = file.OpenLines(run.CorpusOptions.Encoding);
        CorpusFormat declared = run.CorpusOptions.Format;
        if (!holdsWords || declared is not (CorpusFormat.Auto or CorpusFormat.Words))
        {
            return (lines, holdsWords ? declared : null);
        }

        // Looking ahead in a pipe would hold back answers that its writer may be waiting for.
        List<Line> sample = file.IsNamed && lines.IsSeekable ? lines.Peek() : [];
        CorpusFormat format = declared == CorpusFormat.Auto ? FormatDetector.DetectUntagged(sample) : declared;
        return (lines, format == CorpusFormat.Words && !TreebankMarkup.IsPresent(sample) ? null : format);
    }

    private long FeedAll(OrderedPipeline pipeline, Job? job, long total)
    {
        long done = 0;
        foreach ((int index, InputFile file) in _files.Index())
        {
            (LineReader opened, CorpusFormat? format) = index == 0 ? _first ??= Open(file) : Open(file);
            using LineReader lines = opened;
            lines.BeforeWaiting = () =>
            {
                pipeline.Flush();
                job?.Report(file.Name, Math.Min(total, done + lines.Position), total);
            };
            Feed(pipeline, lines, format);
            job?.Report(file.Name, 1, 1);
            done += job is null ? 0 : lines.Position;
        }

        return done;
    }

    private void Feed(OrderedPipeline pipeline, LineReader lines, CorpusFormat? format)
    {
        CorpusOptions options = run.CorpusOptions;
        if (format is not null)
        {
            foreach (Sentence sentence in CorpusReader.Read(lines, options with { Format = format.Value }, TagUse.Ignored))
            {
                pipeline.Add(sentence);
            }

            return;
        }

        while (lines.TryRead(out ReadOnlySpan<char> line, out InputException? error))
        {
            if (error is not null)
            {
                options.Reject(error);
            }

            if (_linesToCheck > 0 && FormatDetector.DescribeMisfit(line) is var misfit)
            {
                _linesToCheck = misfit is null ? _linesToCheck - 1 : 0;
                if (misfit is not null)
                {
                    run.Note($"{lines.Where}: {misfit}");
                }
            }

            pipeline.Add(line, lines.Where);
        }
    }
}
