using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mandarin.Tagging.Numerics;

/// <summary>A sum of rows of up to 64 bytes, kept in registers. Rows are read in whole vectors of 16, and nothing is checked.</summary>
internal struct WideSum
{
    public const int Lanes = 64;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private Vector256<short> _first;
    private Vector256<short> _second;
    private Vector256<short> _third;
    private Vector256<short> _fourth;

    /// <summary>Adds a row. Give <paramref name="vectors"/> as a constant, so that the compiler drops the tests.</summary>
    [MethodImpl(Inline)]
    public void Add(ref sbyte row, int vectors)
    {
        _first += Widening.LoadSixteen(ref row);
        if (vectors > 1)
        {
            _second += Widening.LoadSixteen(ref Unsafe.Add(ref row, 16));
            _third += Widening.LoadSixteen(ref Unsafe.Add(ref row, 32));
        }

        if (vectors > 3)
        {
            _fourth += Widening.LoadSixteen(ref Unsafe.Add(ref row, 48));
        }
    }

    [MethodImpl(Inline)]
    public void AddRows(ref sbyte table, ReadOnlySpan<uint> offsets, int vectors)
    {
        foreach (uint offset in offsets)
        {
            Add(ref Unsafe.Add(ref table, offset), vectors);
        }
    }

    /// <summary>Writes scale · the sum to a row whose length is a multiple of 8, or adds it.</summary>
    [MethodImpl(Inline)]
    public readonly void Store(float scale, Span<float> target, bool adds)
    {
        Store(_first, 0, scale, target, adds);
        if (target.Length > 16)
        {
            Store(_second, 16, scale, target, adds);
            Store(_third, 32, scale, target, adds);
            Store(_fourth, 48, scale, target, adds);
        }
    }

    [MethodImpl(Inline)]
    private static void Store(Vector256<short> steps, int lane, float scale, Span<float> target, bool adds)
    {
        if (lane < target.Length)
        {
            Store(Vector256.WidenLower(steps), scale, ref Unsafe.Add(ref MemoryMarshal.GetReference(target), lane), adds);
        }

        if (lane + 8 < target.Length)
        {
            Store(Vector256.WidenUpper(steps), scale, ref Unsafe.Add(ref MemoryMarshal.GetReference(target), lane + 8), adds);
        }
    }

    [MethodImpl(Inline)]
    private static void Store(Vector256<int> steps, float scale, ref float target, bool adds)
    {
        Vector256<float> values = Vector256.ConvertToSingle(steps) * scale;
        (adds ? values + Vector256.LoadUnsafe(ref target) : values).StoreUnsafe(ref target);
    }
}
