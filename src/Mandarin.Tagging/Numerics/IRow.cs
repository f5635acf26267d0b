namespace Mandarin.Tagging.Numerics;

/// <summary>
/// A row of label scores that fits in registers. Code that is generic over it is compiled once for each width, with
/// no loops over lanes; other widths go through <see cref="Kernels"/>. Loads and stores check nothing.
/// </summary>
internal interface IRow<TSelf>
    where TSelf : struct, IRow<TSelf>
{
    static abstract int Width { get; }

    static abstract TSelf Load(ref float source, nuint offset = 0);

    static abstract TSelf operator +(TSelf left, TSelf right);

    /// <summary>One Viterbi step: lane j is the greatest row[i] + matrix[i, j].</summary>
    static abstract TSelf MaxPlus(TSelf row, ref float matrix);

    /// <summary>A bit for each lane that is within <paramref name="margin"/> of the greatest, exclusive.</summary>
    uint Near(float margin);

    /// <summary>The first lane with the greatest value.</summary>
    int ArgMax();

    void Store(ref float target, nuint offset = 0);
}
