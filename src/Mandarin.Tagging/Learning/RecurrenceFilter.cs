using System.Numerics;
using Mandarin.Tagging.Numerics;

namespace Mandarin.Tagging.Learning;

/// <summary>
/// Tells which keys were added more than once, in two bits a hash slot: seen, and seen again. A collision only lets a
/// rare key through. Threads may add at once, and the order does not matter.
/// </summary>
internal sealed class RecurrenceFilter(long slots)
{
    private readonly uint[] _bits = new uint[BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(slots / 16, 1, 1 << 25))];

    public void Add(ReadOnlySpan<ulong> keys)
    {
        foreach (ulong key in keys)
        {
            Prefetch.Line(in WordOf(key));
        }

        foreach (ulong key in keys)
        {
            ref uint word = ref WordOf(key);
            uint seen = 1u << (2 * (int)(key & 15));
            if ((word & (seen << 1)) == 0 && (Interlocked.Or(ref word, seen) & seen) != 0)
            {
                Interlocked.Or(ref word, seen << 1);
            }
        }
    }

    public bool Recurs(ulong key) => (WordOf(key) & (2u << (2 * (int)(key & 15)))) != 0;

    private ref uint WordOf(ulong key) => ref _bits[(key >> 32) & (uint)(_bits.Length - 1)];
}
