using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Numerics;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, its sequence is certain to be the same in every runtime.</summary>
internal sealed class SeededRandom(long seed)
{
    private ulong _state = (ulong)seed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong bits = _state += 0x9E37_79B9_7F4A_7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58_476D_1CE4_E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D0_49BB_1331_11EB;
        return bits ^ (bits >> 31);
    }

    public int Next(int exclusiveLimit) => (int)Math.BigMul(NextBits(), (ulong)exclusiveLimit, out _);

    /// <summary>Uniform in [0, 1).</summary>
    public float NextFraction() => (NextBits() >> 40) * (1f / (1 << 24));

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = Next(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }
}
