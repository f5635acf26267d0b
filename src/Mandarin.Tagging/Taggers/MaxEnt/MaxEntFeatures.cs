using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Taggers.MaxEnt;

/// <summary>The two-stage paper's templates over one sentence. Those of its Table 2 need the first stage's tags.</summary>
internal sealed class MaxEntFeatures
{
    public const int Boundary = -1;
    public const int MostKeys = 24;

    private ulong[] _keys = [];
    private byte[] _firstStage = [];
    private Words _words;
    private bool _isSecondStage;

    public static int Templates(bool isSecondStage) => isSecondStage ? MostKeys : 19;

    public ulong Word(int position) =>
        (uint)position < (uint)_words.Count ? _keys[position]
        : position < 0 ? 1UL
        : 2UL;

    public void Load(Words words)
    {
        (_words, _isSecondStage) = (words, false);
        Span<ulong> keys = Buffers.Take(ref _keys, words.Count);
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = WordForm.Key(words[i]);
        }
    }

    public void BeginSecondStage(ReadOnlySpan<byte> firstStage)
    {
        firstStage.CopyTo(Buffers.Take(ref _firstStage, _words.Count));
        _isSecondStage = true;
    }

    /// <summary>The features that do not depend on the tags being chosen.</summary>
    public ReadOnlySpan<ulong> Fixed(int i, Span<ulong> storage)
    {
        var keys = new KeyList(storage);
        for (int offset = -2; offset <= 2; offset++)
        {
            keys.Add(Template.MaxEntWord + offset + 2, Word(i + offset));
        }

        for (int offset = -2; offset < 2; offset++)
        {
            keys.Add(Template.MaxEntWordPair + offset + 2, Word(i + offset), Word(i + offset + 1));
        }

        keys.Add(Template.MaxEntNeighbours, Word(i - 1), Word(i + 1));
        keys.Add(Template.MaxEntWordTriple, Word(i - 1), Word(i), Word(i + 1));
        var form = new WordForm(_words[i], stackalloc int[WordForm.Capacity]);
        keys.Add(Template.MaxEntFirst, form.First);
        keys.Add(Template.MaxEntLast, form.Last);
        keys.Add(Template.MaxEntLength, form.Length);
        keys.Add(Template.MaxEntLatin, form.Has(CharacterClass.Upper) || form.Has(CharacterClass.Lower) ? 1 : 0);
        if (_isSecondStage)
        {
            keys.Add(Template.MaxEntNextTag, Ahead(i + 1));
            keys.Add(Template.MaxEntNextTwoTags, Ahead(i + 1), Ahead(i + 2));
            keys.Add(Template.MaxEntWordNextTag, Word(i), Ahead(i + 1));
            keys.Add(Template.MaxEntWordTagAfterNext, Word(i), Ahead(i + 2));
        }

        return keys.Keys;
    }

    /// <summary>The features of the two tags before.</summary>
    public ReadOnlySpan<ulong> History(int i, int before, int previous, Span<ulong> storage)
    {
        var keys = new KeyList(storage);
        keys.Add(Template.MaxEntPreviousTag, previous);
        keys.Add(Template.MaxEntPreviousTwoTags, before, previous);
        keys.Add(Template.MaxEntWordPreviousTag, Word(i), previous);
        keys.Add(Template.MaxEntWordTagBeforePrevious, Word(i), before);
        if (_isSecondStage)
        {
            keys.Add(Template.MaxEntTagsAround, previous, Ahead(i + 1));
        }

        return keys.Keys;
    }

    private int Ahead(int position) => position < _words.Count ? _firstStage[position] : Boundary;
}
