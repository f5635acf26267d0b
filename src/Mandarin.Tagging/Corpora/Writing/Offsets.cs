using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>Counts code points from the start of a line. It carries on from the word before, so a long line takes linear time.</summary>
internal sealed class Offsets
{
    private int _units;
    private int _codePoints;

    public (int Start, int End) Of(Annotation sentence, int index)
    {
        WordBounds word = sentence.Words.Bounds(index);
        if (word == sentence.Line.Words.Bounds(0) || word.Start < _units)
        {
            (_units, _codePoints) = (0, 0);
        }

        int start = _codePoints + Characters.CountCodePoints(sentence.Line.Text[_units..word.Start]);
        (_units, _codePoints) = (word.End, start + Characters.CountCodePoints(sentence.Words[index]));
        return (start, _codePoints);
    }
}
