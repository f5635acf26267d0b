using System.CommandLine;

namespace Mandarin.Tagging.Cli.Verbs;

/// <summary>A command of <c>zhtag</c>. It parses options, calls the library and prints.</summary>
internal abstract class Verb(string name, string description, string example) : Command(name, description)
{
    /// <summary>The last line of its help.</summary>
    public string Example => example;

    public abstract void Run(VerbRun run);

    protected void Accept(Argument argument, params Option[] options)
    {
        Add(argument);
        Array.ForEach(options, Add);
    }
}
