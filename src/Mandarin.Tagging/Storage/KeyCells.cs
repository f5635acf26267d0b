using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Storage;

/// <summary>A value and part of its key, as a <see cref="KeyTable{TCell}"/> stores them. Stored models rely on each layout.</summary>
internal interface IKeyCell<TSelf>
    where TSelf : unmanaged, IKeyCell<TSelf>
{
    static abstract TSelf Of(ulong key, uint value);

    /// <summary>The value, or 0 if the cell is another key's.</summary>
    uint ValueFor(ulong key);
}

/// <summary>A 32-bit value and the low half of its key.</summary>
internal readonly struct WideCell(ulong bits) : IKeyCell<WideCell>
{
    public static WideCell Of(ulong key, uint value) => new(((ulong)value << 32) | (uint)key);

    // If the fingerprints cancel, taking one from the low half borrows through the whole high half, which keeps the value.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint ValueFor(ulong key)
    {
        ulong rest = bits ^ (uint)key;
        return (uint)((rest & ((ulong)(uint)rest - 1)) >> 32);
    }
}

/// <summary>
/// Half the size: the low 14 bits of a value, and 18 of its key. About one miss in 260,000 finds a stranger's value,
/// so use it only for evidence that a model learns how far to trust.
/// </summary>
internal readonly struct NarrowCell(uint bits) : IKeyCell<NarrowCell>
{
    private const int ValueBits = 14;
    private const uint ValueMask = (1 << ValueBits) - 1;

    public static NarrowCell Of(ulong key, uint value) => new(((uint)key << ValueBits) | (value & ValueMask));

    // If the fingerprints cancel, only the value is left, and the subtraction borrows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint ValueFor(ulong key)
    {
        uint rest = bits ^ ((uint)key << ValueBits);
        return rest & (uint)((rest - (ValueMask + 1L)) >> 63);
    }
}
