using System.CommandLine;
using System.Text;

namespace Mandarin.Tagging.Cli.Verbs;

/// <summary>Each script asks the parser's own [suggest] directive, and falls back on file names.</summary>
internal sealed class CompletionVerb : Verb
{
    private const string Bash = """
        _zhtag() {
          local line="${COMP_LINE:0:COMP_POINT}" word="${COMP_WORDS[COMP_CWORD]}" choice
          line="${line#* }"
          COMPREPLY=()
          while IFS= read -r choice; do
            [[ $choice == "$word"* && $choice != /* && ($choice != -* || $word == -*) ]] && COMPREPLY+=("$choice")
          done < <("${COMP_WORDS[0]}" "[suggest:${#line}]" "$line" 2>/dev/null)
        }
        complete -o default -F _zhtag zhtag

        """;

    private const string Zsh = """
        _zhtag() {
          local line="${words[2,CURRENT]}"
          local -a choices=(${(f)"$(${words[1]} "[suggest:${#line}]" "$line" 2>/dev/null)"})
          [[ $PREFIX == -* ]] || choices=(${choices:#[-/]*})
          compadd -a choices || _files
        }
        compdef _zhtag zhtag

        """;

    private const string Fish = """
        function __zhtag
          set -l line (commandline -cp | string replace -r '^\S+\s+' '')
          zhtag "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match -v '/*'
        end
        complete -c zhtag -a '(__zhtag)'

        """;

    private readonly Argument<string> _shell = new Argument<string>("SHELL") { Description = "The shell" }.AcceptOnlyFromAmong(
        "bash",
        "zsh",
        "fish"
    );

    public CompletionVerb()
        : base("completion", "Print a script that completes verbs and options in a shell", "source <(zhtag completion bash)") =>
        Accept(_shell);

    public override void Run(VerbRun run) =>
        run.WriteOutput(stream =>
            stream.Write(
                Encoding.UTF8.GetBytes(
                    run.Get(_shell) switch
                    {
                        "bash" => Bash,
                        "zsh" => Zsh,
                        _ => Fish,
                    }
                )
            )
        );
}
