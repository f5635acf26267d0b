using System.Text.RegularExpressions;

namespace Mandarin.Tagging.Tests.Core;

public partial class ArchitectureTests
{
    [Fact]
    public void FoldersUseOnlyThoseListedBeforeThem()
    {
        string library = Path.Combine(Sample.Root, "src", "Mandarin.Tagging");
        List<string> layers =
        [
            .. Layer()
                .Matches(File.ReadAllText(Path.Combine(Sample.Root, "docs", "architecture.md")))
                .Select(match => match.Groups[1].Value),
        ];

        Directory.GetDirectories(library).Select(Path.GetFileName).Except(["bin", "obj"]).Should().BeEquivalentTo(layers);
        foreach ((int rank, string layer) in layers.Index())
        {
            foreach (string file in Directory.GetFiles(Path.Combine(library, layer), "*.cs", SearchOption.AllDirectories))
            {
                string code = File.ReadAllText(file);
                Using().Matches(code).Select(match => match.Groups[1].Value).Should().BeSubsetOf(layers[..(rank + 1)], file);
                code.Should().NotContain("Console.", file);
            }
        }
    }

    [GeneratedRegex(@"^\| `([A-Z]\w+)/` \|", RegexOptions.Multiline)]
    private static partial Regex Layer();

    [GeneratedRegex(@"using Mandarin\.Tagging\.(\w+)")]
    private static partial Regex Using();
}
