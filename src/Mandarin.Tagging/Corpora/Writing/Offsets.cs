using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Corpora.Writing;

/// <summary>Counts code points from the start of a line. It carries on from the word before, so a long line takes linear time.</summary>
internal sealed class Offsets
{
    private long _record;
    private int _units;
    private int _codePoints;

    public (int Start, int End) Of(Annotation sentence, int index)
    {
        WordBounds word = sentence.Words.Bounds(index);
        if (sentence.Record != _record || word.Start < _units)
        {
            (_record, _units, _codePoints) = (sentence.Record, 0, 0);
        }

        (_units, _codePoints) = (word.Start, _codePoints + Characters.CountCodePoints(sentence.Line.Text[_units..word.Start]));
        return (_codePoints, _codePoints + Characters.CountCodePoints(sentence.Words[index]));
    }
}
