using Lucene.Net.Analysis;
using Lucene.Net.Analysis.Core;
using Lucene.Net.Analysis.Util;
using Lucene.Net.Util;

namespace Mandarin.Tagging.Lucene;

/// <summary>A <see cref="MandarinTokenizer"/>, then a filter by tag, lower case and stop words. A word left out leaves a gap in the positions.</summary>
public class MandarinAnalyzer : Analyzer
{
    private const LuceneVersion Version = LuceneVersion.LUCENE_48;

    private readonly Tagger _tagger;
    private readonly MandarinOptions _options;
    private readonly CharArraySet? _stopWords;

    /// <summary>Makes an analyzer; with no model, on the built-in <c>ctb</c>.</summary>
    /// <exception cref="ArgumentException">The model has no segmenter, or <see cref="MandarinOptions.Only"/> names a tag that nothing gives.</exception>
    public MandarinAnalyzer(Tagger? tagger = null, MandarinOptions? options = null)
    {
        (_tagger, _options) = (tagger ?? Tagger.LoadBuiltIn("ctb"), options ?? new());
        _stopWords = _options.StopWords is null ? null : new CharArraySet(Version, _options.StopWords.ToList(), ignoreCase: true);
        if (!_tagger.Info.HasSegmenter)
        {
            throw new ArgumentException("The model has no segmenter.", nameof(tagger));
        }

        IEnumerable<string> tags = _options.Tagging.UniversalTags ? TagGlossary.Universal.Meanings.Keys : _tagger.Info.Tags;
        if (_options.Only?.Except(tags).Except(_options.Tagging.Dictionary?.Tags ?? []).FirstOrDefault() is string stranger)
        {
            throw new ArgumentException($"'{stranger}' is none of the model's tags: {string.Join(' ', tags)}.", nameof(options));
        }
    }

    /// <inheritdoc/>
    protected override TokenStreamComponents CreateComponents(string fieldName, TextReader reader)
    {
        var tokenizer = new MandarinTokenizer(reader, _tagger, _options);
        TokenStream stream = _options.Only is null
            ? tokenizer
            : new TypeTokenFilter(Version, tokenizer, _options.Only.ToHashSet(), useWhiteList: true);
        stream = new LowerCaseFilter(Version, stream);
        return new TokenStreamComponents(tokenizer, _stopWords is null ? stream : new StopFilter(Version, stream, _stopWords));
    }
}
