using System.Numerics;

namespace Mandarin.Tagging.Reranking;

/// <summary>Enumerates the candidates in a mask.</summary>
internal ref struct SetBits(ReadOnlySpan<ulong> mask)
{
    private readonly ReadOnlySpan<ulong> _mask = mask;
    private int _word = -1;
    private ulong _bits;

    public int Current { get; private set; }

    public readonly SetBits GetEnumerator() => this;

    public bool MoveNext()
    {
        while (_bits == 0)
        {
            if (++_word == _mask.Length)
            {
                return false;
            }

            _bits = _mask[_word];
        }

        Current = (_word * 64) + BitOperations.TrailingZeroCount(_bits);
        _bits &= _bits - 1;
        return true;
    }
}
