using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mandarin.Tagging.Numerics;

/// <summary>The segmenter's width.</summary>
internal readonly struct Row4(Vector128<float> lanes) : IRow<Row4>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector128<float> _lanes = lanes;

    public static int Width => 4;

    [MethodImpl(Inline)]
    public static Row4 Load(ref float source, nuint offset = 0) => new(Vector128.LoadUnsafe(ref source, offset));

    [MethodImpl(Inline)]
    public static Row4 operator +(Row4 left, Row4 right) => new(left._lanes + right._lanes);

    [MethodImpl(Inline)]
    public static Row4 MaxPlus(Row4 row, ref float matrix) =>
        new(
            Vector128.MaxNative(
                Vector128.MaxNative(
                    Vector128.Shuffle(row._lanes, Vector128.Create(0)) + Vector128.LoadUnsafe(ref matrix),
                    Vector128.Shuffle(row._lanes, Vector128.Create(1)) + Vector128.LoadUnsafe(ref matrix, 4)
                ),
                Vector128.MaxNative(
                    Vector128.Shuffle(row._lanes, Vector128.Create(2)) + Vector128.LoadUnsafe(ref matrix, 8),
                    Vector128.Shuffle(row._lanes, Vector128.Create(3)) + Vector128.LoadUnsafe(ref matrix, 12)
                )
            )
        );

    /// <summary>Which lanes win in <see cref="MaxPlus"/>: for lane j, the first i whose bit 4i + j is set.</summary>
    [MethodImpl(Inline)]
    public static uint Winners(ref float row, ref float matrix)
    {
        Vector128<float> first = Vector128.Create(row) + Vector128.LoadUnsafe(ref matrix);
        Vector128<float> second = Vector128.Create(Unsafe.Add(ref row, 1)) + Vector128.LoadUnsafe(ref matrix, 4);
        Vector128<float> third = Vector128.Create(Unsafe.Add(ref row, 2)) + Vector128.LoadUnsafe(ref matrix, 8);
        Vector128<float> fourth = Vector128.Create(Unsafe.Add(ref row, 3)) + Vector128.LoadUnsafe(ref matrix, 12);
        Vector128<float> top = Vector128.MaxNative(Vector128.MaxNative(first, second), Vector128.MaxNative(third, fourth));
        return Vector128.Equals(first, top).ExtractMostSignificantBits()
            | (Vector128.Equals(second, top).ExtractMostSignificantBits() << 4)
            | (Vector128.Equals(third, top).ExtractMostSignificantBits() << 8)
            | 0xF000;
    }

    /// <summary>The greatest lane, in every lane.</summary>
    [MethodImpl(Inline)]
    public static Vector128<float> Greatest(Vector128<float> lanes)
    {
        lanes = Vector128.MaxNative(lanes, Vector128.Shuffle(lanes, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MaxNative(lanes, Vector128.Shuffle(lanes, Vector128.Create(1, 0, 3, 2)));
    }

    [MethodImpl(Inline)]
    public uint Near(float margin) =>
        Vector128.GreaterThan(_lanes, Greatest(_lanes) - Vector128.Create(margin)).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public int ArgMax() => (int)uint.TrailingZeroCount(Vector128.Equals(_lanes, Greatest(_lanes)).ExtractMostSignificantBits()) & 3;

    [MethodImpl(Inline)]
    public void Store(ref float target, nuint offset = 0) => _lanes.StoreUnsafe(ref target, offset);
}
