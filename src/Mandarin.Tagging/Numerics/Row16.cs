using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mandarin.Tagging.Numerics;

/// <summary>The width of 9 to 16 tags, as UPOS has in Chinese.</summary>
internal readonly struct Row16(Vector256<float> low, Vector256<float> high) : IRow<Row16>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector256<float> _low = low,
        _high = high;

    public static int Width => 16;

    [MethodImpl(Inline)]
    public static Row16 Load(ref float source, nuint offset = 0) =>
        new(Vector256.LoadUnsafe(ref source, offset), Vector256.LoadUnsafe(ref source, offset + 8));

    [MethodImpl(Inline)]
    public static Row16 operator +(Row16 left, Row16 right) => new(left._low + right._low, left._high + right._high);

    [MethodImpl(Inline)]
    public static Row16 MaxPlus(Row16 row, ref float matrix) =>
        Max(
            Max(FourSteps(row._low.GetLower(), ref matrix, 0), FourSteps(row._low.GetUpper(), ref matrix, 4)),
            Max(FourSteps(row._high.GetLower(), ref matrix, 8), FourSteps(row._high.GetUpper(), ref matrix, 12))
        );

    [MethodImpl(Inline)]
    public static Row16 Scale(Vector256<short> steps, float scale) =>
        new(Vector256.ConvertToSingle(Vector256.WidenLower(steps)) * scale, Vector256.ConvertToSingle(Vector256.WidenUpper(steps)) * scale);

    /// <summary>scale · (first + second + third)</summary>
    [MethodImpl(Inline)]
    public static Row16 SumOfThree(ref sbyte first, ref sbyte second, ref sbyte third, float scale) =>
        Scale(Widening.LoadSixteen(ref first) + Widening.LoadSixteen(ref second) + Widening.LoadSixteen(ref third), scale);

    [MethodImpl(Inline)]
    public uint Near(float margin)
    {
        Vector256<float> floor = Greatest() - Vector256.Create(margin);
        return Bits(Vector256.GreaterThan(_low, floor), Vector256.GreaterThan(_high, floor));
    }

    [MethodImpl(Inline)]
    public int ArgMax()
    {
        Vector256<float> greatest = Greatest();
        return (int)uint.TrailingZeroCount(Bits(Vector256.Equals(_low, greatest), Vector256.Equals(_high, greatest))) & 15;
    }

    [MethodImpl(Inline)]
    public void Store(ref float target, nuint offset = 0)
    {
        _low.StoreUnsafe(ref target, offset);
        _high.StoreUnsafe(ref target, offset + 8);
    }

    [MethodImpl(Inline)]
    private static Row16 Max(Row16 left, Row16 right) =>
        new(Vector256.MaxNative(left._low, right._low), Vector256.MaxNative(left._high, right._high));

    [MethodImpl(Inline)]
    private static Row16 FourSteps(Vector128<float> four, ref float matrix, nuint first)
    {
        // With the four in both halves, a shuffle within each half spreads one to all lanes.
        Vector256<float> twice = Vector256.Create(four);
        return Max(
            Max(
                Step(Vector256.Shuffle(twice, Vector256.Create(0, 0, 0, 0, 4, 4, 4, 4)), ref matrix, first),
                Step(Vector256.Shuffle(twice, Vector256.Create(1, 1, 1, 1, 5, 5, 5, 5)), ref matrix, first + 1)
            ),
            Max(
                Step(Vector256.Shuffle(twice, Vector256.Create(2, 2, 2, 2, 6, 6, 6, 6)), ref matrix, first + 2),
                Step(Vector256.Shuffle(twice, Vector256.Create(3, 3, 3, 3, 7, 7, 7, 7)), ref matrix, first + 3)
            )
        );
    }

    [MethodImpl(Inline)]
    private static Row16 Step(Vector256<float> reach, ref float matrix, nuint from) =>
        new(reach + Vector256.LoadUnsafe(ref matrix, 16 * from), reach + Vector256.LoadUnsafe(ref matrix, (16 * from) + 8));

    [MethodImpl(Inline)]
    private static uint Bits(Vector256<float> low, Vector256<float> high) =>
        low.ExtractMostSignificantBits() | (high.ExtractMostSignificantBits() << 8);

    [MethodImpl(Inline)]
    private Vector256<float> Greatest()
    {
        Vector256<float> lanes = Vector256.MaxNative(_low, _high);
        return Vector256.Create(Row4.Greatest(Vector128.MaxNative(lanes.GetLower(), lanes.GetUpper())));
    }
}
