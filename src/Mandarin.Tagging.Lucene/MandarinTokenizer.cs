using Lucene.Net.Analysis;
using Lucene.Net.Analysis.TokenAttributes;

namespace Mandarin.Tagging.Lucene;

/// <summary>Splits Mandarin text into words, each with its part-of-speech tag as the token's type.</summary>
public sealed class MandarinTokenizer : Tokenizer
{
    // Text is taken in pieces, so memory is bounded and no term can outgrow Lucene's limit of 32,766 bytes.
    private const int PieceLength = 8192;

    private readonly Tagger _tagger;
    private readonly MandarinOptions _options;
    private readonly ICharTermAttribute _term;
    private readonly IOffsetAttribute _offsets;
    private readonly ITypeAttribute _type;
    private readonly IPositionIncrementAttribute _increment;
    private readonly char[] _buffer = new char[PieceLength];
    private readonly List<WordSpan> _words = [];

    // Where the buffer starts in the text, how much of it is filled, and how much of that the words cover.
    private int _start;
    private int _filled;
    private int _used;
    private int _next;

    /// <summary>Makes a tokenizer. One model can serve any number of them.</summary>
    public MandarinTokenizer(TextReader input, Tagger tagger, MandarinOptions? options = null)
        : base(input)
    {
        (_tagger, _options) = (tagger ?? throw new ArgumentNullException(nameof(tagger)), options ?? new());
        _term = AddAttribute<ICharTermAttribute>();
        _offsets = AddAttribute<IOffsetAttribute>();
        _type = AddAttribute<ITypeAttribute>();
        _increment = AddAttribute<IPositionIncrementAttribute>();
    }

    /// <inheritdoc/>
    public override bool IncrementToken()
    {
        ClearAttributes();
        while (_next < _words.Count || ReadPiece())
        {
            WordSpan word = _words[_next++];
            if (_options.KeepPunctuation || !IsPunctuation(_buffer.AsSpan(word.Start..word.End)))
            {
                _term.CopyBuffer(_buffer, word.Start, word.End - word.Start);
                _offsets.SetOffset(CorrectOffset(_start + word.Start), CorrectOffset(_start + word.End));
                _type.Type = word.Tag ?? TypeAttribute.DEFAULT_TYPE;
                _increment.PositionIncrement = word.IsPart ? 0 : 1;
                return true;
            }
        }

        return false;
    }

    /// <inheritdoc/>
    public override void End()
    {
        base.End();
        int end = CorrectOffset(_start + _filled);
        _offsets.SetOffset(end, end);
    }

    /// <inheritdoc/>
    public override void Reset()
    {
        base.Reset();
        _words.Clear();
        (_start, _filled, _used, _next) = (0, 0, 0, 0);
    }

    private static bool IsPunctuation(ReadOnlySpan<char> word)
    {
        foreach (char unit in word)
        {
            if (!char.IsPunctuation(unit))
            {
                return false;
            }
        }

        return true;
    }

    // A full buffer is cut after a sentence if it has one, or else after a clause or a space.
    private static int CutOf(ReadOnlySpan<char> text) =>
        text.LastIndexOfAny("\n。！？") is int stop and >= 0 ? stop + 1
        : text.LastIndexOfAny(" \t，；、") is int pause and >= 0 ? pause + 1
        : text.Length - (char.IsHighSurrogate(text[^1]) ? 1 : 0);

    private bool ReadPiece()
    {
        _words.Clear();
        for (_next = 0; _words.Count == 0;)
        {
            _buffer.AsSpan(_used.._filled).CopyTo(_buffer);
            (_start, _filled, _used) = (_start + _used, _filled - _used, 0);
            for (int read; _filled < PieceLength && (read = m_input.Read(_buffer, _filled, PieceLength - _filled)) > 0;)
            {
                _filled += read;
            }

            if (_filled == 0)
            {
                return false;
            }

            _used = _filled < PieceLength ? _filled : CutOf(_buffer);
            WordDetails details = (_tagger.Info.HasTagger ? WordDetails.Tags : 0) | (_options.Search ? WordDetails.Parts : 0);
            _tagger.FindWords(_buffer.AsSpan(0, _used), _words, details, _options.Tagging);
        }

        return true;
    }
}
