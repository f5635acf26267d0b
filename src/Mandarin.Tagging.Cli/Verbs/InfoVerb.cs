using System.CommandLine;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Mandarin.Tagging.Cli.Options;
using Mandarin.Tagging.Corpora.Writing;
using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Models;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Taggers.LatentHmm;

namespace Mandarin.Tagging.Cli.Verbs;

internal sealed class InfoVerb : Verb
{
    private const int StatesShown = 6;

    private readonly Argument<string?> _model = new("MODEL") { Description = "The same as -m", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<ReportFormat?> _to = Parsers.Choice(
        "--to",
        "The output format (default: table)",
        ReportFormat.Table,
        ReportFormat.Json
    );

    public InfoVerb()
        : base("info", "Show a model's algorithm, options, parts, credits and tags", "zhtag info -m ud-hmm") =>
        Accept(_model, [Common.Model, Common.Output, _to, .. Common.Everywhere]);

    public override void Run(VerbRun run)
    {
        run.OnlyIf(run.Get(_model) is null, "if no model is named after the verb", Common.Model);
        Model model = run.LoadModel(run.Get(_model));
        TagGlossary? glossary = TagGlossary.For(model.Info.Tags);
        string[][][]? states = model.Members.OfType<LatentTagger>().FirstOrDefault()?.TypicalWords();
        TagEntry[] tags =
        [
            .. model.Info.Tags.Select(
                (tag, index) => new TagEntry(tag, glossary?.Meanings.GetValueOrDefault(tag), states?[index].Length, states?[index])
            ),
        ];
        string algorithm = model.Info.ReranksByDefault ? Names.Rerank : Names.Of(model.Info.Algorithm);
        var summary = new Summary(
            model.Name!,
            algorithm,
            ModelFile.Version,
            model.Info.Options,
            model.Info.Sentences,
            model.Info.Tokens,
            model.Vocabulary.Count,
            model.File.Sections.ToDictionary(),
            glossary?.Name,
            tags,
            model.Info.Credits
        );
        run.WriteOutput(stream =>
            stream.Write(Encoding.UTF8.GetBytes(run.Get(_to) == ReportFormat.Json ? ToJson(summary) : ToText(summary)))
        );
    }

    private static string ToJson(Summary summary)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, JsonlWriter.JsonOptions))
        {
            JsonSerializer.Serialize(json, summary, SummaryJson.Default.Summary);
        }

        return Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }

    private static string ToText(Summary summary)
    {
        int width = summary.Tags.Max(tag => tag.Tag.Length);
        List<string> lines =
        [
            $"Model      {summary.Model} (format {summary.FormatVersion})",
            $"Algorithm  {summary.Algorithm}",
            $"Options    {string.Join(' ', summary.Options.Select(option => $"{option.Key}={option.Value}").DefaultIfEmpty("none"))}",
            $"Training   {summary.Sentences:N0} sentences, {summary.Tokens:N0} words, {summary.Vocabulary:N0} distinct spellings",
            $"Parts      {string.Join(", ", summary.Parts.Where(part => part.Key != Sections.Info).Select(part => $"{part.Key} ({part.Value / 1e6:0.0#} MB)"))}",
            "",
            $"{summary.Tags.Length} tags{(summary.TagSet is null ? "" : $": {summary.TagSet}")}",
        ];
        foreach (TagEntry tag in summary.Tags)
        {
            lines.Add($"  {tag.Tag.PadRight(width)}  {tag.Meaning}".TrimEnd());
            if (tag.TypicalWords is not null)
            {
                string[] words = [.. tag.TypicalWords.Where(state => state.Length > 0).Select(state => string.Join(' ', state)).Distinct()];
                lines.Add(
                    $"  {"".PadRight(width)}  {tag.States} state{(tag.States == 1 ? "" : "s")}: {string.Join(" | ", words.Take(StatesShown).DefaultIfEmpty("rare words"))}{(words.Length > StatesShown ? " | …" : "")}"
                );
            }
        }

        lines.AddRange(summary.Credits.Length == 0 ? [] : ["", "Credits", .. summary.Credits.Split('\n').Select(line => $"  {line}")]);
        return string.Join('\n', lines) + "\n";
    }
}

internal sealed record TagEntry(string Tag, string? Meaning, int? States, string[][]? TypicalWords);

internal sealed record Summary(
    string Model,
    string Algorithm,
    int FormatVersion,
    IReadOnlyDictionary<string, string> Options,
    long Sentences,
    long Tokens,
    int Vocabulary,
    Dictionary<string, int> Parts,
    string? TagSet,
    TagEntry[] Tags,
    string Credits
);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(Summary))]
internal sealed partial class SummaryJson : JsonSerializerContext;
