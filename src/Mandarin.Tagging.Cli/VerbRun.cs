using System.CommandLine;
using System.CommandLine.Parsing;
using Mandarin.Tagging.Cli.Hosting;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora.Reading;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Cli;

/// <summary>One run of a verb: its options, its inputs and outputs, and its messages.</summary>
internal sealed class VerbRun(ParseResult parsed, Terminal terminal)
{
    private const string StandardInput = "-";

    private readonly List<string> _inputPaths = [];
    private Action<string> _say = terminal.Say;
    private bool _hasReadStandardInput;
    private int _skipped;

    public Terminal Terminal => terminal;

    public int Threads => Get(Common.Threads) ?? Environment.ProcessorCount;

    public bool IsQuiet => Get(Common.Quiet);

    public CorpusOptions CorpusOptions =>
        new()
        {
            Format = Get(Common.From) ?? CorpusFormat.Auto,
            Encoding = Get(Common.Encoding),
            Separator = Get(Common.Separator),
            TagColumn = Get(Common.Tags) ?? TagColumn.Upos,
            HeadRulesPath = Protect(Get(Common.HeadRules)),
            OnSkipped = Get(Common.OnError) == ErrorPolicy.Skip ? Skip : null,
        };

    public WriterOptions WriterOptions(CorpusFormat format) =>
        new(format, Get(Common.Separator) ?? '_', Get(Common.Tags) ?? TagColumn.Upos);

    /// <summary>The option's value, or the default of its type if it was not given.</summary>
    public T? Get<T>(Option<T> option) => Has(option) ? parsed.GetValue(option) : default;

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    public bool Has(Option option) => parsed.GetResult(option) is OptionResult { Implicit: false };

    /// <summary>An option that would do nothing is an error, not ignored.</summary>
    public void OnlyIf(bool applies, string when, params Option[] options)
    {
        if (!applies && options.FirstOrDefault(Has) is Option idle)
        {
            throw new UsageException($"{idle.Name} applies only {when}");
        }
    }

    public void Warn(string message) => _say($"warning: {message}");

    public void Note(string message)
    {
        if (!IsQuiet)
        {
            _say(message);
        }
    }

    /// <summary>Records a path that is read, so that no output may replace it.</summary>
    public string? Protect(string? path)
    {
        _inputPaths.AddRange(path is null ? [] : [path]);
        return path;
    }

    /// <summary>The files behind some arguments; none, or a dash, means standard input.</summary>
    public List<InputFile> Files(params string[] paths)
    {
        List<InputFile> files =
        [
            .. paths
                .DefaultIfEmpty(StandardInput)
                .SelectMany(path =>
                    path == StandardInput
                        ? [OpenStandardInput()]
                        : InputFile.Expand([path], hidden => Note($"{hidden}: hidden or backup file, not read"))
                ),
        ];
        _inputPaths.AddRange(
            files.Where(file => file.IsNamed || terminal.IsProcess).Select(file => file.IsNamed ? file.Name : "/dev/stdin")
        );
        return files;
    }

    public List<Sentence> ReadTagged(params string[] paths) => CorpusReader.ReadTagged(Files(paths), CorpusOptions);

    /// <summary>Reads a corpus given by an option. Its format is detected, since <c>--from</c> describes the main input.</summary>
    public List<Sentence> ReadBeside(string path) =>
        CorpusReader.ReadTagged(Files(path), CorpusOptions with { Format = CorpusFormat.Auto });

    public List<Sentence>? ReadParses() =>
        Get(Common.Parses) is string path
            ?
            [
                .. Files(path)
                    .SelectMany(file => CorpusReader.Read(file, CorpusOptions with { Format = CorpusFormat.Auto }, TagUse.Optional)),
            ]
            : null;

    public Model LoadModel(string? name = null)
    {
        name ??= Get(Common.Model) ?? Model.BuiltInNames[0];
        return Model.BuiltInNames.Contains(name) ? Model.BuiltIn(name)
            : Path.Exists(name) ? Model.Load(Protect(name)!)
            : throw new InputException($"no such model file; the built-in models are {string.Join(" and ", Model.BuiltInNames)}", name);
    }

    /// <summary>Fails now, before any long work, if the path cannot or must not be written. Call it after naming the inputs.</summary>
    public void CheckOutput(string? path)
    {
        if (path is null or StandardInput)
        {
            return;
        }

        if (
            File.Exists(path)
            && !AtomicFile.IsDevice(AtomicFile.RealPath(path))
            && _inputPaths.Select(AtomicFile.RealPath).Contains(AtomicFile.RealPath(path))
        )
        {
            throw new UsageException($"{path}: is also an input, and would be overwritten; write to another file");
        }

        if (terminal.IsProcess)
        {
            Signals.Watch();
        }

        AtomicFile.CheckWritable(path);
    }

    /// <summary>Writes the results to standard output, or whole to the file given by <c>-o</c>.</summary>
    public void WriteOutput(Action<Stream> write) => WriteTo(Get(Common.Output), write);

    public void WriteTo(string? path, Action<Stream> write)
    {
        if (path is null or StandardInput or "/dev/stdout")
        {
            write(terminal.Output);
            return;
        }

        CheckOutput(path);
        AtomicFile.Write(path, write);
    }

    /// <summary>Runs long work with its progress shown.</summary>
    public T WithProgress<T>(Func<Job, T> work)
    {
        if (IsQuiet || !terminal.ShowsBars)
        {
            return work(new Job(Threads, IsQuiet ? null : new ProgressDisplay.Lines(_say)));
        }

        try
        {
            return ProgressDisplay.WithBars(progress => work(new Job(Threads, progress)), say => _say = say);
        }
        finally
        {
            _say = terminal.Say;
        }
    }

    public void WithProgress(Action<Job> work) =>
        WithProgress(job =>
        {
            work(job);
            return 0;
        });

    public void Finish()
    {
        if (_skipped > 0)
        {
            Warn($"skipped {_skipped} bad sentence{(_skipped == 1 ? "" : "s")}");
        }
    }

    private InputFile OpenStandardInput()
    {
        _hasReadStandardInput = _hasReadStandardInput
            ? throw new UsageException("standard input can be read only once; name a file")
            : true;
        return new InputFile("(standard input)", terminal.OpenInput);
    }

    private void Skip(InputException error)
    {
        Interlocked.Increment(ref _skipped);
        Warn($"{error.Message} (skipped)");
    }
}
