using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mandarin.Tagging.Numerics;

/// <summary>Vector arithmetic over the rows of a flat matrix, on the same terms as <see cref="Kernels"/>.</summary>
internal static class MatrixKernels
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>target += scale · the sum of the chosen rows of a matrix.</summary>
    public static void AddRows(ReadOnlySpan<float> matrix, ReadOnlySpan<int> rows, float scale, Span<float> target)
    {
        int width = target.Length,
            j = 0;
        for (; j + 16 <= width; j += 16)
        {
            Vector256<float> low = Vector256<float>.Zero,
                high = Vector256<float>.Zero;
            foreach (int row in rows)
            {
                ref float cells = ref MemoryMarshal.GetReference(matrix.Slice((row * width) + j, 16));
                low += Vector256.LoadUnsafe(ref cells);
                high += Vector256.LoadUnsafe(ref cells, 8);
            }

            ((low * scale) + Vector256.Create<float>(target[j..])).CopyTo(target[j..]);
            ((high * scale) + Vector256.Create<float>(target[(j + 8)..])).CopyTo(target[(j + 8)..]);
        }

        for (; j + 4 <= width; j += 4)
        {
            Vector128<float> sum = Vector128<float>.Zero;
            foreach (int row in rows)
            {
                sum += Vector128.Create(matrix.Slice((row * width) + j, 4));
            }

            ((sum * scale) + Vector128.Create<float>(target[j..])).CopyTo(target[j..]);
        }
    }

    /// <summary>target[j] += Σ vector[i] · matrix[i, j]. The vector may have any length.</summary>
    public static void AddProduct(ReadOnlySpan<float> vector, ReadOnlySpan<float> matrix, Span<float> target) =>
        Reduce<SumOfProducts>(vector, matrix, target);

    /// <summary>target[j] += max over i of vector[i] + matrix[i, j]: one Viterbi step. The vector may have any length.</summary>
    public static void AddMaxPlus(ReadOnlySpan<float> vector, ReadOnlySpan<float> matrix, Span<float> target) =>
        Reduce<MaxOfSums>(vector, matrix, target);

    [MethodImpl(Inline)]
    private static void Reduce<TSemiring>(ReadOnlySpan<float> vector, ReadOnlySpan<float> matrix, Span<float> target)
        where TSemiring : ISemiring
    {
        nuint width = (nuint)target.Length;
        ref float cells = ref MemoryMarshal.GetReference(matrix[..(vector.Length * target.Length)]);
        ref float to = ref MemoryMarshal.GetReference(target);
        nuint j = 0;

        // Even and odd rows have their own totals, so that four chains of dependent operations overlap.
        for (; j + 16 <= width; j += 16)
        {
            Vector256<float> evenLow = TSemiring.Zero,
                evenHigh = TSemiring.Zero,
                oddLow = TSemiring.Zero,
                oddHigh = TSemiring.Zero;
            nuint cell = j;
            int i = 0;
            for (; i + 1 < vector.Length; i += 2, cell += 2 * width)
            {
                Vector256<float> even = Vector256.Create(vector[i]),
                    odd = Vector256.Create(vector[i + 1]);
                evenLow = TSemiring.Step(even, Vector256.LoadUnsafe(ref cells, cell), evenLow);
                evenHigh = TSemiring.Step(even, Vector256.LoadUnsafe(ref cells, cell + 8), evenHigh);
                oddLow = TSemiring.Step(odd, Vector256.LoadUnsafe(ref cells, cell + width), oddLow);
                oddHigh = TSemiring.Step(odd, Vector256.LoadUnsafe(ref cells, cell + width + 8), oddHigh);
            }

            if (i < vector.Length)
            {
                evenLow = TSemiring.Step(Vector256.Create(vector[i]), Vector256.LoadUnsafe(ref cells, cell), evenLow);
                evenHigh = TSemiring.Step(Vector256.Create(vector[i]), Vector256.LoadUnsafe(ref cells, cell + 8), evenHigh);
            }

            (Vector256.LoadUnsafe(ref to, j) + TSemiring.Join(evenLow, oddLow)).StoreUnsafe(ref to, j);
            (Vector256.LoadUnsafe(ref to, j + 8) + TSemiring.Join(evenHigh, oddHigh)).StoreUnsafe(ref to, j + 8);
        }

        if (j + 8 <= width)
        {
            Vector256<float> total = TSemiring.Zero;
            for (int i = 0; i < vector.Length; i++)
            {
                total = TSemiring.Step(Vector256.Create(vector[i]), Vector256.LoadUnsafe(ref cells, ((nuint)i * width) + j), total);
            }

            (Vector256.LoadUnsafe(ref to, j) + total).StoreUnsafe(ref to, j);
            j += 8;
        }

        if (j + 4 <= width)
        {
            Vector256<float> total = TSemiring.Zero;
            for (int i = 0; i < vector.Length; i++)
            {
                total = TSemiring.Step(
                    Vector256.Create(vector[i]),
                    Vector128.LoadUnsafe(ref cells, ((nuint)i * width) + j).ToVector256Unsafe(),
                    total
                );
            }

            (Vector128.LoadUnsafe(ref to, j) + total.GetLower()).StoreUnsafe(ref to, j);
        }
    }

    private interface ISemiring
    {
        static abstract Vector256<float> Zero { get; }

        static abstract Vector256<float> Step(Vector256<float> left, Vector256<float> right, Vector256<float> total);

        static abstract Vector256<float> Join(Vector256<float> left, Vector256<float> right);
    }

    private readonly struct SumOfProducts : ISemiring
    {
        public static Vector256<float> Zero => Vector256<float>.Zero;

        [MethodImpl(Inline)]
        public static Vector256<float> Step(Vector256<float> left, Vector256<float> right, Vector256<float> total) =>
            Vector256.MultiplyAddEstimate(left, right, total);

        [MethodImpl(Inline)]
        public static Vector256<float> Join(Vector256<float> left, Vector256<float> right) => left + right;
    }

    private readonly struct MaxOfSums : ISemiring
    {
        public static Vector256<float> Zero => Vector256.Create(float.NegativeInfinity);

        [MethodImpl(Inline)]
        public static Vector256<float> Step(Vector256<float> left, Vector256<float> right, Vector256<float> total) =>
            Vector256.MaxNative(left + right, total);

        [MethodImpl(Inline)]
        public static Vector256<float> Join(Vector256<float> left, Vector256<float> right) => Vector256.MaxNative(left, right);
    }
}
