using System.CommandLine;
using System.CommandLine.Parsing;
using Mandarin.Tagging.Cli.Hosting;
using Mandarin.Tagging.Cli.Options;

namespace Mandarin.Tagging.Cli;

/// <summary>One run of a verb: its options, its inputs and outputs, and its messages.</summary>
internal sealed class VerbRun
{
    private readonly ParseResult _parsed;
    private Action<string> _say;
    private int _skippedSentences;
    private int _skippedFiles;

    public VerbRun(ParseResult parsed, Terminal terminal)
    {
        (_parsed, Terminal, _say) = (parsed, terminal, terminal.Say);
        Files = new FileLedger(terminal, Note);
    }

    public Terminal Terminal { get; }

    public FileLedger Files { get; }

    public Command Verb => _parsed.CommandResult.Command;

    public int Threads => Get(Common.Threads) ?? Environment.ProcessorCount;

    public bool IsQuiet => Get(Common.Quiet);

    public CorpusOptions CorpusOptions =>
        new()
        {
            Format = Get(Common.From) ?? CorpusFormat.Auto,
            Encoding = Get(Common.Encoding),
            Separator = Get(Common.Separator),
            TagColumn = Get(Common.Tags) ?? UsualColumn,
            HeadRulesPath = Files.Protect(Get(Common.HeadRules)),
            OnSkipped = Get(Common.OnError) == ErrorPolicy.Skip ? Skip : null,
            OnWarning = Warn,
        };

    /// <summary>The CoNLL-U column to read when no option names one.</summary>
    public TagColumn UsualColumn { get; set; }

    public OutputOptions OutputOptions(CorpusFormat? format)
    {
        OnlyIf(!Get(Common.NoBom), "without --no-bom", Common.Bom);
        return new()
        {
            Format = format ?? CorpusFormat.Auto,
            Separator = Get(Common.Separator) ?? '_',
            TagColumn = Get(Common.Tags),
            ByteOrderMark = Has(Common.Bom) || Has(Common.NoBom) ? Get(Common.Bom) : null,
        };
    }

    /// <summary>The option's value, or the default of its type if it was not given.</summary>
    public T? Get<T>(Option<T> option) => Has(option) ? _parsed.GetValue(option) : default;

    public T Get<T>(Argument<T> argument) => _parsed.GetValue(argument)!;

    public bool Has(Option option) => _parsed.GetResult(option) is OptionResult { Implicit: false };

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

    public IReadOnlyList<Sentence> ReadCorpus(string[] paths, TagUse tags = TagUse.Required) =>
        Corpus.ReadAll(Files.Find(paths), CorpusOptions, tags);

    /// <summary>Reads a corpus given by an option. Its format is detected, since <c>--from</c> describes the main input.</summary>
    public IReadOnlyList<Sentence> ReadBeside(string path, TagUse tags = TagUse.Required) =>
        Corpus.ReadAll(Files.Find(path), CorpusOptions with { Format = CorpusFormat.Auto }, tags);

    public IReadOnlyList<Sentence>? ReadParses() => Get(Common.Parses) is string path ? ReadBeside(path, TagUse.Optional) : null;

    public Tagger LoadModel(string? name = null)
    {
        string? usual = (name ??= Get(Common.Model)) is null && Terminal.UsualModel is { Length: > 0 } ? Terminal.UsualModel : null;
        name ??= usual ?? Tagger.BuiltInNames[0];
        return Tagger.BuiltInNames.Contains(name) ? Tagger.LoadBuiltIn(name)
            : Path.Exists(name) ? Tagger.Load(Files.Protect(name)!)
            : throw new FileNotFoundException(
                $"{name}: no such model file{(usual is null ? "" : " (named by ZHTAG_MODEL)")}; the built-in models are {string.Join(", ", Tagger.BuiltInNames)}"
            );
    }

    /// <summary>Writes the results to standard output, or whole to the file given by <c>-o</c>.</summary>
    public void WriteOutput(Action<Stream> write)
    {
        Files.Claim(Get(Common.Output));
        Files.Write(Get(Common.Output), write);
    }

    /// <summary>Writes what the sources give to one output, or if the path names a folder, each to a file of its own name there.</summary>
    public void WriteEach(string? path, IReadOnlyList<TextSource> sources, Action<IReadOnlyList<TextSource>, Stream> write)
    {
        if (path is null || !(Path.EndsInDirectorySeparator(path) || (Directory.Exists(path) && sources.Count > 1)))
        {
            Files.Claim(path);
            Files.Write(path, stream => write(sources, stream));
            return;
        }

        if (!sources.All(source => source.IsFile))
        {
            throw new UsageException($"{path}: a folder of outputs needs input files, whose names they take");
        }

        // Outputs of an earlier run may lie inside the input folder.
        string folder = OutputFile.Identify(path) + Path.DirectorySeparatorChar;
        bool IsInside(string name) =>
            (OutputFile.Identify(name) + Path.DirectorySeparatorChar).StartsWith(folder, StringComparison.Ordinal);
        bool IsMetOnTheWay(TextSource source) => IsInside(source.Name) && !IsInside(source.Name[..^source.RelativeName.Length] + ".");

        List<TextSource> outside = [.. sources.Where(source => !IsMetOnTheWay(source))];
        if (outside.Count > 0 && outside.Count < sources.Count)
        {
            Note($"{path}: the output goes there, so it is not read");
            sources = outside;
        }

        string[] targets = [.. sources.Select(source => Path.Combine(path, source.RelativeName))];
        Array.ForEach(targets, target => Directory.CreateDirectory(Path.GetDirectoryName(target)!));
        Files.Claim(targets);
        foreach ((TextSource source, string target) in sources.Zip(targets))
        {
            WriteOneOfMany(target, stream => write([source], stream));
        }
    }

    /// <summary>Runs long work with its progress shown.</summary>
    public T WithProgress<T>(Func<IProgress<TrainingProgress>?, T> work)
    {
        if (IsQuiet || !Terminal.ShowsBars)
        {
            return work(IsQuiet ? null : new ProgressDisplay.Lines(_say));
        }

        try
        {
            return ProgressDisplay.WithBars(work, say => _say = say);
        }
        finally
        {
            _say = Terminal.Say;
        }
    }

    public void WithProgress(Action<IProgress<TrainingProgress>?> work) =>
        WithProgress(progress =>
        {
            work(progress);
            return 0;
        });

    public void Finish()
    {
        foreach ((int count, string kind) in (ReadOnlySpan<(int, string)>)[(_skippedSentences, "sentence"), (_skippedFiles, "file")])
        {
            if (count > 0)
            {
                Warn($"skipped {count} bad {kind}{(count == 1 ? "" : "s")}");
            }
        }
    }

    // A file that is skipped whole gets no output.
    private void WriteOneOfMany(string path, Action<Stream> write)
    {
        int skipped = _skippedFiles;
        try
        {
            Files.Write(path, stream =>
            {
                write(stream);
                _ = _skippedFiles == skipped ? stream : throw new OperationCanceledException();
            });
        }
        catch (OperationCanceledException) when (_skippedFiles > skipped)
        {
            // It has been reported already.
        }
        catch (InputException error) when (Get(Common.OnError) == ErrorPolicy.Skip)
        {
            _skippedFiles++;
            Warn($"{error.Message} (skipped)");
        }
    }

    private void Skip(InputException error)
    {
        Interlocked.Increment(ref error.LineNumber == 0 ? ref _skippedFiles : ref _skippedSentences);
        Warn($"{error.Message} (skipped)");
    }
}
