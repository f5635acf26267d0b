using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Tables;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Streaming;

/// <summary>What the lines of an input are meant to hold.</summary>
internal enum Content
{
    /// <summary>Running text.</summary>
    Raw,

    /// <summary>Words, in any format; any tags are dropped.</summary>
    Words,

    /// <summary>Words, with their tags if they have any.</summary>
    TaggedOrWords,

    /// <summary>As <see cref="Words"/>, where <c>word_TAG</c> too is known for what it is.</summary>
    Retagged,

    /// <summary>Whatever the processor makes of them.</summary>
    Lines,
}

/// <summary>Opens sources one after another, finds what each holds, and feeds its lines, sentences or rows to a pipeline.</summary>
internal sealed class TextInput : IDisposable
{
    private readonly IReadOnlyList<TextSource> _sources;
    private readonly CorpusOptions _options;
    private readonly Content _content;
    private readonly ColumnChoice? _column;
    private readonly MisfitSpotter? _misfits;
    private int _next;
    private Opened? _current;
    private long _rowsFramed;

    /// <summary>Opens the first source that can be read. With a <paramref name="column"/>, every source is a table.</summary>
    public TextInput(IEnumerable<TextSource> sources, CorpusOptions options, Content content, ColumnChoice? column)
    {
        (_sources, _options, _content, _column) = ([.. sources], options, content, column);
        _misfits = content != Content.Lines && options.Format == CorpusFormat.Auto ? new MisfitSpotter(content == Content.Raw) : null;
        First = _current = OpenNext();
    }

    /// <summary>The first source, whose kind decides the output's; null if there is none.</summary>
    public Opened? First { get; }

    /// <summary>Called with each source's format before it is fed.</summary>
    public Action<CorpusFormat?>? CheckFormat { get; set; }

    /// <summary>Whether the tags of a tagged corpus become universal ones.</summary>
    public bool UniversalTags { get; init; }

    /// <summary>Feeds everything. If rows are <paramref name="framed"/>, they keep their other cells, under one header or in one array.</summary>
    public void Feed(OrderedPipeline pipeline, bool framed, Job job)
    {
        long total = job.Progress is null ? 0 : _sources.Sum(source => source.Length);
        for (long done = 0; _current is { } file; _current = OpenNext())
        {
            using LineReader lines = file.Lines;
            lines.BeforeWaiting = () =>
            {
                pipeline.Flush();
                job.Report(file.Name, Math.Min(total, done + (total == 0 ? 0 : lines.Position)), total);
            };
            CheckFormat?.Invoke(file.Format);
            if (file.Table is not null)
            {
                FeedRows(pipeline, file, file.Table, framed);
            }
            else if (file.Format is CorpusFormat format)
            {
                FeedSentences(pipeline, lines, format);
            }
            else
            {
                FeedLines(pipeline, file);
            }

            job.Report(file.Name, 1, 1);
            done += total == 0 ? 0 : lines.Position;
        }

        if (framed && First?.Table?.IsArray == true)
        {
            pipeline.Add(new TableRow { Before = _rowsFramed == 0 ? "[]\n" : "\n]\n" }, '\0', 0);
        }
    }

    public void Dispose() => _current?.Lines.Dispose();

    private Opened? OpenNext()
    {
        while (_next < _sources.Count)
        {
            TextSource source = _sources[_next++];
            LineReader? lines = source.TryOpenLines(_options.Encoding, _options.Reject);
            try
            {
                if (lines is not null)
                {
                    return _column is null
                        ? new Opened(
                            source.Name,
                            lines,
                            ContentDetector.FormatOf(lines, source.Name, _content, _options, out bool hasMarkup),
                            null,
                            hasMarkup
                        )
                        : new Opened(source.Name, lines, null, Table.Open(lines, source.Name, _column));
                }
            }
            catch (InputException error)
            {
                // Among several files, one that is something else is a bad item like any other.
                lines!.Dispose();
                (_sources.Count > 1 ? _options : new CorpusOptions()).Reject(error);
            }
        }

        return null;
    }

    private void FeedLines(OrderedPipeline pipeline, Opened file)
    {
        if (file.HasMarkup)
        {
            foreach (Line line in TreebankMarkup.Strip(file.Lines.Lines()))
            {
                Add(line.Text, line.Where, line.Error);
            }
        }

        while (file.Lines.TryRead(out ReadOnlySpan<char> line, out InputException? error))
        {
            Add(line, file.Lines.Where, error);
        }

        void Add(ReadOnlySpan<char> line, Location where, InputException? error)
        {
            Check(line, where, error);
            pipeline.Add(line, where);
        }
    }

    private void FeedSentences(OrderedPipeline pipeline, LineReader lines, CorpusFormat format)
    {
        TagUse tags = _content == Content.TaggedOrWords ? TagUse.Optional : TagUse.Ignored;
        foreach (Sentence sentence in CorpusReader.Read(lines, _options with { Format = format }, tags))
        {
            pipeline.Add(UniversalTags && sentence.Tags is not null ? TagGlossary.AnyToUniversal(sentence) : sentence);
        }
    }

    private void FeedRows(OrderedPipeline pipeline, Opened file, Table table, bool framed)
    {
        if (framed && table.Shape != First!.Table!.Shape)
        {
            throw new InputException(
                $"its columns or format differ from those of {First.Name}; write a file for each with -o DIR/, or use --to",
                file.Name
            );
        }

        for (long number = 0; table.TryRead(out TableRow row);)
        {
            if (row.IsVerbatim)
            {
                // Only the first file's header is written.
                if (framed && (file == First || number > 0))
                {
                    pipeline.Add(row, '\0', 0);
                }

                continue;
            }

            Check(row.Text, row.Where, row.Error);
            bool getsCell = framed && row.Error is null;
            if (getsCell && table.IsArray)
            {
                pipeline.Add(new TableRow { Before = _rowsFramed++ == 0 ? "[\n" : ",\n" }, '\0', 0);
            }

            pipeline.Add(getsCell ? row : new TableRow { Text = row.Text, Where = row.Where }, getsCell ? table.Delimiter : '\0', ++number);
        }
    }

    private void Check(ReadOnlySpan<char> text, Location where, InputException? error)
    {
        if (error is not null)
        {
            _options.Reject(error);
        }

        if (_misfits?.Check(text) is string hint)
        {
            _options.OnWarning?.Invoke($"{where}: {hint}");
        }
    }

    /// <summary>An open source: a table, a corpus in some format, or with neither plain lines.</summary>
    internal sealed record Opened(string Name, LineReader Lines, CorpusFormat? Format, Table? Table, bool HasMarkup = false);
}
