using System.Text.RegularExpressions;

namespace Mandarin.Tagging.Tests.Commands;

/// <summary>Runs each <c>console</c> block of the docs: lines after "$ " are commands, and any others are what they must print.</summary>
public partial class ReadmeTests : InFolder
{
    [UnixFact]
    public async Task TheExamplesPrintWhatTheDocsSay()
    {
        Directory.CreateSymbolicLink(At("data"), Path.Combine(Sample.Root, "data"));
        string[] pages =
        [
            Path.Combine(Sample.Root, "README.md"),
            Path.Combine(Sample.Root, "README.zh.md"),
            .. Directory.GetFiles(Path.Combine(Sample.Root, "docs"), "*.md").Order(StringComparer.Ordinal),
        ];
        List<Match> examples =
        [
            .. pages
                .SelectMany(page => ConsoleBlock().Matches(File.ReadAllText(page)))
                .SelectMany(block => Example().Matches(block.Groups[1].Value)),
        ];

        examples.Should().HaveCountGreaterThan(8);
        foreach (Match example in examples)
        {
            string command = example.Groups[1].Value,
                expected = example.Groups[2].Value;
            string printed = (await Zhtag.Shell($"set -o pipefail; {command}", Folder)).Text;
            (expected.Length == 0 ? "" : printed).Should().Be(expected, command);
        }

        File.ReadAllText(At("report.html")).Should().Contain("Confusion");
    }

    [GeneratedRegex("```console\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ConsoleBlock();

    [GeneratedRegex(@"^\$ (.*)\n((?:(?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Example();
}
