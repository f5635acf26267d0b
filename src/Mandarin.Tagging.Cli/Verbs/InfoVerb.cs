using System.CommandLine;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Mandarin.Tagging.Cli.Options;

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
        ModelInfo info = run.LoadModel(run.Get(_model)).Info;
        TagGlossary? glossary = info.Glossary;
        string[][][]? states = info.ListTypicalWords()?.Select(tag => tag.Select(state => state.ToArray()).ToArray()).ToArray();
        TagEntry[] tags =
        [
            .. info.Tags.Select(
                (tag, index) =>
                    new TagEntry(
                        tag,
                        glossary?.Meanings.GetValueOrDefault(tag),
                        glossary == TagGlossary.Universal ? null : glossary?.UniversalTags.GetValueOrDefault(tag),
                        states?[index].Length,
                        states?[index]
                    )
            ),
        ];
        var summary = new Summary(
            info.Name!,
            !info.HasTagger ? "segmenter"
                : info.ReranksByDefault ? OptionNames.Rerank
                : OptionNames.Of(info.Algorithm),
            info.FormatVersion,
            info.Options,
            info.Sentences,
            info.Tokens,
            info.SilverSentences,
            info.SilverTokens,
            info.Pretrained,
            info.VocabularySize,
            info.Parts,
            glossary?.Name,
            OptionNames.Of(info.TagColumn),
            tags,
            info.Credits
        );
        run.WriteOutput(stream =>
            stream.Write(Encoding.UTF8.GetBytes(run.Get(_to) == ReportFormat.Json ? ToJson(summary) : ToText(summary)))
        );
    }

    private static string ToJson(Summary summary)
    {
        var options = new JsonSerializerOptions(SummaryJson.Default.Options) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        return JsonSerializer.Serialize(summary, new SummaryJson(options).Summary) + "\n";
    }

    private static string[] Optional(bool applies, string line) => applies ? [line] : [];

    private static string ToText(Summary summary)
    {
        int width = summary.Tags.Max(tag => (int?)tag.Tag.Length) ?? 0;
        List<string> lines =
        [
            $"Model      {summary.Model} (format {summary.FormatVersion})",
            $"Algorithm  {summary.Algorithm}",
            $"Options    {string.Join(' ', summary.Options.Select(option => $"{option.Key}={option.Value}").DefaultIfEmpty("none"))}",
            $"Training   {summary.Sentences:N0} sentences, {summary.Tokens:N0} words, {summary.Vocabulary:N0} distinct spellings",
            .. Optional(summary.SilverTokens > 0, $"Silver     {summary.SilverSentences:N0} sentences, {summary.SilverTokens:N0} words"),
            .. Optional(summary.Pretrained is not null, $"Pretrained {summary.Pretrained}"),
            $"Parts      {string.Join(", ", summary.Parts.Where(part => part.Key != "info").Select(part => $"{part.Key} ({part.Value / 1e6:0.0#} MB)"))}",
            "",
            $"{summary.Tags.Length} tags{(summary.TagSet is null ? "" : $": {summary.TagSet}")}",
        ];
        foreach (TagEntry tag in summary.Tags)
        {
            lines.Add($"  {tag.Tag.PadRight(width)}  {(tag.Upos is null ? "" : tag.Upos.PadRight(7))}{tag.Meaning}".TrimEnd());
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

internal sealed record TagEntry(string Tag, string? Meaning, string? Upos, int? States, string[][]? TypicalWords);

internal sealed record Summary(
    string Model,
    string Algorithm,
    int FormatVersion,
    IReadOnlyDictionary<string, string> Options,
    long Sentences,
    long Tokens,
    long SilverSentences,
    long SilverTokens,
    string? Pretrained,
    int Vocabulary,
    IReadOnlyDictionary<string, int> Parts,
    string? TagSet,
    string TagColumn,
    TagEntry[] Tags,
    string Credits
);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(Summary))]
internal sealed partial class SummaryJson : JsonSerializerContext;
