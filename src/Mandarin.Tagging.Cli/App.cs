using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Reflection;
using System.Text;
using Mandarin.Tagging.Cli.Hosting;
using Mandarin.Tagging.Cli.Verbs;

namespace Mandarin.Tagging.Cli;

/// <summary>Parses the command line, runs a verb, and turns every failure into a short message and an exit code.</summary>
internal static class App
{
    private const int BadInput = 1;
    private const int BadUsage = 2;

    // Shared options remember every command that they join, so each tree is made once. The first spares the start of the
    // verb that runs most the making of the others' options.
    private static readonly Lazy<RootCommand> TagAlone = new(() => Root(new TagVerb()));
    private static readonly Lazy<RootCommand> EveryVerb = new(() =>
        Root(
            new TagVerb(),
            new SegmentVerb(),
            new CountVerb(),
            new NBestVerb(),
            new RerankVerb(),
            new TrainVerb(),
            new EvaluateVerb(),
            new CompareVerb(),
            new CrossValidateVerb(),
            new SplitVerb(),
            new ConvertVerb(),
            new InfoVerb(),
            new CompletionVerb()
        )
    );

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            return Dispatch(args, terminal);
        }
        catch (ClosedPipeException)
        {
            return 0;
        }
        catch (Exception error)
        {
            terminal.Say(
                error switch
                {
                    UsageException
                    or OptionException
                    or InputException
                    or MissingPartException
                    or IOException
                    or UnauthorizedAccessException => error.Message,
                    OutOfMemoryException => "out of memory; use fewer threads, shorter lines or a smaller -n",
                    _ => $"internal error, please report it: {error.GetType().Name}: {error.Message}",
                }
            );
            return error is UsageException or OptionException ? BadUsage : BadInput;
        }
    }

    private static RootCommand Root(params Verb[] verbs)
    {
        var root = new RootCommand("Tag Mandarin text with parts of speech, and train and evaluate taggers.") { HelpName = "zhtag" };
        Array.ForEach(verbs, root.Add);
        return root;
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        RootCommand root = (args is ["tag", ..] ? TagAlone : EveryVerb).Value;

        // With no token replacer, a file whose name starts with @ is still a file.
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var verb = parsed.CommandResult.Command as Verb;
        if (FindFault(parsed, args) is string fault)
        {
            throw new UsageException($"{fault}\nSee 'zhtag {(verb is null ? "" : verb.Name + " ")}--help'.");
        }

        if (verb is not null && parsed.Action is null)
        {
            var run = new VerbRun(parsed, terminal);
            verb.Run(run);
            run.Finish();
            return 0;
        }

        using var text = new StringWriter { NewLine = "\n" };
        if (parsed.GetResult("--version") is OptionResult { Implicit: false })
        {
            text.WriteLine(typeof(App).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion);
        }
        else
        {
            parsed.Invoke(new InvocationConfiguration { Output = text, Error = terminal.Errors });
        }

        string example = parsed.Action is HelpAction ? $"\n\nExample:\n  {verb?.Example ?? "echo '他来了。' | zhtag tag --raw"}" : "";
        if (args.Length == 0)
        {
            terminal.Errors.WriteLine(text.ToString().TrimEnd() + example);
            return BadUsage;
        }

        terminal.Output.Write(Encoding.UTF8.GetBytes($"{text.ToString().TrimEnd()}{example}\n"));
        return 0;
    }

    private static string? FindFault(ParseResult parsed, string[] args)
    {
        if (parsed.Action is not (null or ParseErrorAction))
        {
            return null;
        }

        // A list of files would otherwise swallow a mistyped option.
        string? stray = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(value => value is ['-', _, ..] && args.TakeWhile(arg => arg != "--").Contains(value));
        return stray is not null ? $"unknown option '{stray}'"
            : parsed.CommandResult.Command is not Verb ? $"unknown verb '{args[0]}'"
            : parsed.Errors is [ParseError first, ..]
                ? string.Join(' ', first.Message.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))
            : null;
    }
}
