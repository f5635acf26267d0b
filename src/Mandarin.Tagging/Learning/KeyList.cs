using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Learning;

/// <summary>Gathers feature keys. A key is a template's number mixed with its values.</summary>
internal ref struct KeyList(Span<ulong> storage)
{
    private readonly Span<ulong> _storage = storage;
    private int _count;

    public readonly ReadOnlySpan<ulong> Keys => _storage[.._count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Template template, ulong value) => _storage[_count++] = Numerics.Keys.Mix((ulong)template, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Template template, int value) => Add(template, (ulong)(uint)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Template template, int first, int second) => Add(template, ((ulong)(uint)first << 32) | (uint)second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Template template, int first, int second, int third) =>
        Add(template, ((ulong)(uint)first << 42) ^ ((ulong)(uint)second << 21) ^ (uint)third);

    /// <summary>Adds a template over a key that is already well mixed and one more value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Template template, ulong key, ulong value) => Add(template, (key * 0x2545_F491_4F6C_DD1D) + value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Template template, ulong key, int value) => Add(template, key, (ulong)(uint)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Template template, ulong first, ulong second, ulong third) =>
        Add(template, (first * 0x2545_F491_4F6C_DD1D) + second, third);

    /// <summary>Takes back the last keys unless the condition holds, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void KeepIf(bool condition, int last = 1) => _count += (Unsafe.BitCast<bool, byte>(condition) - 1) * last;
}
