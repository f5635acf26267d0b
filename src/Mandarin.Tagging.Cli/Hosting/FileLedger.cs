namespace Mandarin.Tagging.Cli.Hosting;

/// <summary>The files that a run reads and writes, kept so that no output replaces an input or another output.</summary>
internal sealed class FileLedger(Terminal terminal, Action<string> note)
{
    public const string Standard = "-";

    private readonly List<string> _inputs = [];
    private readonly HashSet<string> _outputs = [];
    private HashSet<string?>? _realInputs;
    private bool _hasReadStandardInput;

    /// <summary>Records a path that is read.</summary>
    public string? Protect(string? path)
    {
        _inputs.AddRange(path is null ? [] : [path]);
        _realInputs = null;
        return path;
    }

    /// <summary>The files behind some arguments; none, or a dash, means standard input.</summary>
    public IReadOnlyList<TextSource> Find(params string[] paths)
    {
        List<TextSource> files =
        [
            .. paths.DefaultIfEmpty(Standard).SelectMany(path => path == Standard ? [OpenStandardInput()] : FindFiles(path)),
        ];
        files.ForEach(file =>
            Protect(
                file.IsFile ? file.Name
                : terminal.IsProcess ? "/dev/stdin"
                : null
            )
        );
        return files;
    }

    /// <summary>Fails now, before any long work, if a path cannot or must not be written. Call it once for each, after naming the inputs.</summary>
    public void Claim(params string?[] paths)
    {
        foreach (string path in paths.OfType<string>().Where(path => path != Standard))
        {
            string? real = OutputFile.Identify(path);
            if (real is not null && File.Exists(path) && (_realInputs ??= [.. _inputs.Select(OutputFile.Identify)]).Contains(real))
            {
                throw new UsageException($"{path}: is also an input, and would be overwritten; write to another file");
            }

            if (real is not null && !_outputs.Add(real))
            {
                throw new UsageException($"{path}: two outputs would be written to this one file");
            }

            if (terminal.IsProcess)
            {
                Signals.Watch();
            }

            OutputFile.CheckWritable(path);
        }
    }

    /// <summary>Writes to standard output, or whole to a file that has been claimed.</summary>
    public void Write(string? path, Action<Stream> write)
    {
        if (path is null or Standard or "/dev/stdout")
        {
            write(terminal.Output);
        }
        else
        {
            OutputFile.Write(path, write);
        }
    }

    private IEnumerable<TextSource> FindFiles(string path)
    {
        IReadOnlyList<TextSource> files = TextSource.Find(path, hidden => note($"{hidden}: hidden or backup file, not read"));

        // The shell makes the file of `> DIR/out.txt` before the folder is listed.
        string? output = terminal.IsProcess && !OperatingSystem.IsWindows() ? OutputFile.Identify("/dev/stdout") : null;
        if (output is null || files.FirstOrDefault(file => OutputFile.Identify(file.Name) == output) is not { } own)
        {
            return files;
        }

        if (files.Count == 1)
        {
            throw new UsageException($"{own.Name}: is also where the output goes; write to another file");
        }

        note($"{own.Name}: the output goes there, so it is not read");
        return files.Where(file => file != own);
    }

    private TextSource OpenStandardInput()
    {
        _hasReadStandardInput = _hasReadStandardInput
            ? throw new UsageException("standard input can be read only once; name a file")
            : true;
        return TextSource.FromStream(terminal.OpenInput(), "(standard input)");
    }
}
