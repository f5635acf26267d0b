using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Streaming;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Cli.Verbs;

/// <summary>Feeds the input of a filter verb through a pipeline to the output.</summary>
/// <param name="run">The run.</param>
/// <param name="paths">The input arguments.</param>
/// <param name="holdsWords">Whether the input is segmented text, in any format, as opposed to lines to be taken as they are.</param>
internal sealed class StreamingInput(VerbRun run, string[] paths, bool holdsWords) : IDisposable
{
    private const long BytesOfALongRun = 32 << 10;
    private const long BytesWorthABar = 4 << 20;

    private readonly List<InputFile> _files = run.Files(paths);
    private readonly MisfitSpotter? _misfits = holdsWords && !run.Has(Common.From) ? new() : null;
    private (LineReader Lines, CorpusFormat? Format)? _first;

    /// <summary>The characters in a full batch; lower it where each line gives much output. One thread hands nothing over, so its batches can fit the cache.</summary>
    public int BatchSize { get; init; } = run.Threads == 1 ? 1 << 13 : 1 << 14;

    public int Threads { get; set; } = run.Threads;

    /// <summary>The first file's format; null for plain lines.</summary>
    public CorpusFormat? Format => (_first ??= Open(_files[0])).Format;

    public void Run(Model model, WriterOptions format, Func<Model, IItemProcessor> createProcessor) =>
        run.WriteOutput(output =>
        {
            using (var header = new Utf8Buffer())
            {
                FormatWriter.Create(format, header).WriteHeader();
                header.MoveTo(output);
            }

            // The first answer is asked for after the first read, which shows whether much more is coming.
            var chosen = new Lazy<Model>(() => _first?.Lines.Received >= BytesOfALongRun ? model.ForLongUse(Threads) : model);
            var pipeline = new OrderedPipeline(
                () => createProcessor(chosen.Value),
                output,
                Threads,
                BatchSize,
                run.CorpusOptions.OnSkipped
            );
            long total =
                run.Terminal.ShowsBars && (run.Has(Common.Output) || Console.IsOutputRedirected)
                    ? _files.Where(file => file.IsNamed).Sum(file => AtomicFile.RealLength(file.Name))
                    : 0;
            if (total < BytesWorthABar)
            {
                pipeline.Run(() => FeedAll(pipeline, null, total));
            }
            else
            {
                run.WithProgress(job => pipeline.Run(() => FeedAll(pipeline, job, total)));
            }
        });

    public void Dispose() => _first?.Lines.Dispose();

    private (LineReader Lines, CorpusFormat? Format) Open(InputFile file)
    {
        LineReader lines = file.OpenLines(run.CorpusOptions.Encoding);
        try
        {
            CorpusFormat? format = FormatOf(file, lines);
            run.OnlyIf(format != CorpusFormat.Conllu, "to lines of text, not to CoNLL-U", Decoding.SplitSentences);
            return (lines, format);
        }
        catch
        {
            lines.Dispose();
            throw;
        }
    }

    private CorpusFormat? FormatOf(InputFile file, LineReader lines)
    {
        CorpusFormat declared = run.CorpusOptions.Format;
        if (!holdsWords || declared is not (CorpusFormat.Auto or CorpusFormat.Words))
        {
            return holdsWords ? declared : null;
        }

        // Looking ahead in a pipe would hold back answers that its writer may be waiting for.
        List<Line> sample = file.IsNamed && lines.IsSeekable ? lines.Peek() : [];
        CorpusFormat format = declared == CorpusFormat.Auto ? FormatDetector.DetectUntagged(sample) : declared;
        return format == CorpusFormat.Words && !TreebankMarkup.IsPresent(sample) ? null : format;
    }

    private void FeedAll(OrderedPipeline pipeline, Job? job, long total)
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

            if (_misfits?.Check(line) is string hint)
            {
                run.Warn($"{lines.Where}: {hint}");
            }

            pipeline.Add(line, lines.Where);
        }
    }
}
