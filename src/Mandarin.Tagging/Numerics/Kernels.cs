using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mandarin.Tagging.Numerics;

/// <summary>
/// Vector arithmetic on short rows, whose lengths are multiples of 4. Each kernel checks its lengths once.
/// Sums run in one fixed order, whatever the alignment, which keeps training repeatable.
/// </summary>
internal static class Kernels
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The row length that holds <paramref name="count"/> values: 4, or a multiple of 8.</summary>
    public static int Pad(int count) => count <= 4 ? 4 : (count + 7) & ~7;

    /// <summary>target += scale · source</summary>
    [MethodImpl(Inline)]
    public static void AddScaled(ReadOnlySpan<float> source, float scale, Span<float> target)
    {
        ref float from = ref Start(source, target.Length);
        ref float to = ref MemoryMarshal.GetReference(target);
        nuint i = 0;
        for (; i + 8 <= (nuint)target.Length; i += 8)
        {
            Vector256
                .MultiplyAddEstimate(Vector256.LoadUnsafe(ref from, i), Vector256.Create(scale), Vector256.LoadUnsafe(ref to, i))
                .StoreUnsafe(ref to, i);
        }

        if (i + 4 <= (nuint)target.Length)
        {
            Vector128
                .MultiplyAddEstimate(Vector128.LoadUnsafe(ref from, i), Vector128.Create(scale), Vector128.LoadUnsafe(ref to, i))
                .StoreUnsafe(ref to, i);
        }
    }

    /// <summary>target += scale · source, for quantised weights.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled(ReadOnlySpan<sbyte> source, float scale, Span<float> target)
    {
        ref sbyte from = ref Start(source, target.Length);
        ref float to = ref MemoryMarshal.GetReference(target);
        nuint i = 0;
        for (; i + 8 <= (nuint)target.Length; i += 8)
        {
            Vector256
                .MultiplyAddEstimate(
                    Widening.LoadEight(ref Unsafe.Add(ref from, i)),
                    Vector256.Create(scale),
                    Vector256.LoadUnsafe(ref to, i)
                )
                .StoreUnsafe(ref to, i);
        }

        if (i + 4 <= (nuint)target.Length)
        {
            Vector128
                .MultiplyAddEstimate(
                    Widening.LoadFour(ref Unsafe.Add(ref from, i)),
                    Vector128.Create(scale),
                    Vector128.LoadUnsafe(ref to, i)
                )
                .StoreUnsafe(ref to, i);
        }
    }

    /// <summary>target = scale · (first + second + third), for quantised rows.</summary>
    [MethodImpl(Inline)]
    public static void SumOfThree(
        ReadOnlySpan<sbyte> first,
        ReadOnlySpan<sbyte> second,
        ReadOnlySpan<sbyte> third,
        float scale,
        Span<float> target
    )
    {
        ref sbyte a = ref Start(first, target.Length),
            b = ref Start(second, target.Length),
            c = ref Start(third, target.Length);
        ref float to = ref MemoryMarshal.GetReference(target);
        nuint i = 0;
        for (; i + 8 <= (nuint)target.Length; i += 8)
        {
            (
                (
                    Widening.LoadEight(ref Unsafe.Add(ref a, i))
                    + Widening.LoadEight(ref Unsafe.Add(ref b, i))
                    + Widening.LoadEight(ref Unsafe.Add(ref c, i))
                ) * scale
            ).StoreUnsafe(ref to, i);
        }

        if (i + 4 <= (nuint)target.Length)
        {
            (
                (
                    Widening.LoadFour(ref Unsafe.Add(ref a, i))
                    + Widening.LoadFour(ref Unsafe.Add(ref b, i))
                    + Widening.LoadFour(ref Unsafe.Add(ref c, i))
                ) * scale
            ).StoreUnsafe(ref to, i);
        }
    }

    /// <summary>Rounds a row to steps of <paramref name="quantum"/>, with its greatest value at 127 and the least at −128 or above.</summary>
    [MethodImpl(Inline)]
    public static void Quantise(ReadOnlySpan<float> row, float quantum, Span<sbyte> levels)
    {
        Vector128<float> shift = Vector128.Create(sbyte.MaxValue - (Max(row) / quantum));
        Vector128<float> stepsPerUnit = Vector128.Create(1 / quantum);
        ref float from = ref MemoryMarshal.GetReference(row);
        ref byte to = ref MemoryMarshal.GetReference(MemoryMarshal.AsBytes(levels[..row.Length]));
        nuint i = 0;
        for (; i + 8 <= (nuint)row.Length; i += 8)
        {
            Vector256<float> scaled = (Vector256.LoadUnsafe(ref from, i) * Vector256.Create(stepsPerUnit)) + Vector256.Create(shift);
            Vector256<int> steps = Vector256.ConvertToInt32Native(
                Vector256.MaxNative(Vector256.Round(scaled), Vector256.Create((float)sbyte.MinValue))
            );
            Vector128<short> halves = Vector128.NarrowWithSaturation(steps.GetLower(), steps.GetUpper());
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref to, i), Vector128.NarrowWithSaturation(halves, halves).AsInt64().ToScalar());
        }

        for (; i + 4 <= (nuint)row.Length; i += 4)
        {
            Vector128<float> steps = Vector128.MaxNative(
                Vector128.Round((Vector128.LoadUnsafe(ref from, i) * stepsPerUnit) + shift),
                Vector128.Create((float)sbyte.MinValue)
            );
            Vector128<sbyte> packed = Vector128.Shuffle(
                Vector128.ConvertToInt32Native(steps).AsSByte(),
                Vector128.Create(0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)
            );
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref to, i), packed.AsInt32().ToScalar());
        }
    }

    /// <summary>target = scale · left · right, lane by lane.</summary>
    [MethodImpl(Inline)]
    public static void Multiply(ReadOnlySpan<float> left, ReadOnlySpan<float> right, float scale, Span<float> target)
    {
        ref float a = ref Start(left, target.Length);
        ref float b = ref Start(right, target.Length);
        ref float to = ref MemoryMarshal.GetReference(target);
        nuint i = 0;
        for (; i + 8 <= (nuint)target.Length; i += 8)
        {
            (Vector256.LoadUnsafe(ref a, i) * Vector256.LoadUnsafe(ref b, i) * scale).StoreUnsafe(ref to, i);
        }

        if (i + 4 <= (nuint)target.Length)
        {
            (Vector128.LoadUnsafe(ref a, i) * Vector128.LoadUnsafe(ref b, i) * scale).StoreUnsafe(ref to, i);
        }
    }

    [MethodImpl(Inline)]
    public static float Dot(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        ref float a = ref MemoryMarshal.GetReference(left);
        ref float b = ref Start(right, left.Length);
        Vector256<float> sum = Vector256<float>.Zero;
        nuint i = 0;
        for (; i + 8 <= (nuint)left.Length; i += 8)
        {
            sum = Vector256.MultiplyAddEstimate(Vector256.LoadUnsafe(ref a, i), Vector256.LoadUnsafe(ref b, i), sum);
        }

        Vector128<float> half = sum.GetLower() + sum.GetUpper();
        return Vector128.Sum(i + 4 <= (nuint)left.Length ? half + (Vector128.LoadUnsafe(ref a, i) * Vector128.LoadUnsafe(ref b, i)) : half);
    }

    [MethodImpl(Inline)]
    public static float Sum(ReadOnlySpan<float> row)
    {
        Vector128<float> sum = Vector128<float>.Zero;
        for (int i = 0; i + 4 <= row.Length; i += 4)
        {
            sum += Vector128.Create(row[i..]);
        }

        return Vector128.Sum(sum);
    }

    [MethodImpl(Inline)]
    public static float Max(ReadOnlySpan<float> row)
    {
        ref float from = ref MemoryMarshal.GetReference(row);
        Vector256<float> wide = Vector256.Create(float.NegativeInfinity);
        nuint i = 0;
        for (; i + 8 <= (nuint)row.Length; i += 8)
        {
            wide = Vector256.MaxNative(wide, Vector256.LoadUnsafe(ref from, i));
        }

        Vector128<float> max = Vector128.MaxNative(wide.GetLower(), wide.GetUpper());
        return Row4.Greatest(i + 4 <= (nuint)row.Length ? Vector128.MaxNative(max, Vector128.LoadUnsafe(ref from, i)) : max).ToScalar();
    }

    /// <summary>target = exp(max(source − shift, −30)); returns the sum. The floor keeps later products out of underflow.</summary>
    [MethodImpl(Inline)]
    public static float Exp(ReadOnlySpan<float> source, float shift, Span<float> target)
    {
        ref float from = ref Start(source, target.Length);
        ref float to = ref MemoryMarshal.GetReference(target);
        Vector256<float> sum = Vector256<float>.Zero;
        nuint i = 0;
        for (; i + 8 <= (nuint)target.Length; i += 8)
        {
            Vector256<float> powers = Exp(Vector256.LoadUnsafe(ref from, i) - Vector256.Create(shift));
            powers.StoreUnsafe(ref to, i);
            sum += powers;
        }

        Vector128<float> half = sum.GetLower() + sum.GetUpper();
        if (i + 4 <= (nuint)target.Length)
        {
            Vector128<float> powers = Exp((Vector128.LoadUnsafe(ref from, i) - Vector128.Create(shift)).ToVector256()).GetLower();
            powers.StoreUnsafe(ref to, i);
            half += powers;
        }

        return Vector128.Sum(half);
    }

    /// <summary>The first i with the greatest left[i] + right[i]. The rows may have any length.</summary>
    [MethodImpl(Inline)]
    public static int ArgMaxOfSum(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        ref float a = ref MemoryMarshal.GetReference(left);
        ref float b = ref Start(right, left.Length);
        if (left.Length is > 0 and <= 32 && left.Length % 4 == 0)
        {
            Vector128<float> max = Vector128.Create(float.NegativeInfinity);
            for (nuint i = 0; i < (nuint)left.Length; i += 4)
            {
                max = Vector128.MaxNative(max, Vector128.LoadUnsafe(ref a, i) + Vector128.LoadUnsafe(ref b, i));
            }

            max = Row4.Greatest(max);
            uint matches = 0;
            for (nuint i = 0; i < (nuint)left.Length; i += 4)
            {
                matches |=
                    Vector128.Equals(max, Vector128.LoadUnsafe(ref a, i) + Vector128.LoadUnsafe(ref b, i)).ExtractMostSignificantBits()
                    << (int)i;
            }

            return (int)uint.TrailingZeroCount(matches) & 31;
        }

        int best = 0;
        float greatest = float.NegativeInfinity;
        for (int i = 0; i < left.Length; i++)
        {
            float sum = left[i] + Unsafe.Add(ref b, i);
            if (sum > greatest)
            {
                (best, greatest) = (i, sum);
            }
        }

        return best;
    }

    [MethodImpl(Inline)]
    private static ref T Start<T>(ReadOnlySpan<T> span, int length) => ref MemoryMarshal.GetReference(span[..length]);

    // e^x = 2^n · e^r with |r| ≤ ln 2 / 2, where six Taylor terms reach float precision.
    [MethodImpl(Inline)]
    private static Vector256<float> Exp(Vector256<float> x)
    {
        x = Vector256.MaxNative(x, Vector256.Create(-30f));
        Vector256<float> n = Vector256.Round(x * 1.44269504f);
        Vector256<float> r = x - (n * 0.693147181f);
        Vector256<float> series = Vector256.MultiplyAddEstimate(Vector256.Create(1f / 720), r, Vector256.Create(1f / 120));
        series = Vector256.MultiplyAddEstimate(series, r, Vector256.Create(1f / 24));
        series = Vector256.MultiplyAddEstimate(series, r, Vector256.Create(1f / 6));
        series = Vector256.MultiplyAddEstimate(series, r, Vector256.Create(0.5f));
        series = Vector256.MultiplyAddEstimate(series, r, Vector256<float>.One);
        series = Vector256.MultiplyAddEstimate(series, r, Vector256<float>.One);
        return (series.AsInt32() + (Vector256.ConvertToInt32Native(n) << 23)).AsSingle();
    }
}
