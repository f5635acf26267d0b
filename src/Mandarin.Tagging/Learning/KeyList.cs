using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Learning;

/// <summary>Gathers feature keys. Each call is a template, told from the others by its place in the list.</summary>
internal ref struct KeyList(Span<ulong> storage, int family)
{
    private readonly Span<ulong> _storage = storage;
    private ulong _template = (ulong)family << 16;
    private int _count;

    public readonly ReadOnlySpan<ulong> Keys => _storage[.._count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong value) => _storage[_count++] = Numerics.Keys.Mix(++_template, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int value) => Add((ulong)(uint)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int first, int second) => Add(((ulong)(uint)first << 32) | (uint)second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int first, int second, int third) => Add(((ulong)(uint)first << 42) ^ ((ulong)(uint)second << 21) ^ (uint)third);

    /// <summary>Adds a template over a key that is already well mixed and one more value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong key, ulong value) => Add((key * 0x2545_F491_4F6C_DD1D) + value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong key, int value) => Add(key, (ulong)(uint)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong first, ulong second, ulong third) => Add((first * 0x2545_F491_4F6C_DD1D) + second, third);

    /// <summary>Adds another value of the template before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Repeat(ulong value) => _storage[_count++] = Numerics.Keys.Mix(_template, value);

    /// <summary>Takes back the last keys unless the condition holds, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void KeepIf(bool condition, int last = 1) => _count += (Unsafe.BitCast<bool, byte>(condition) - 1) * last;

    /// <summary>Passes over templates that do not apply, keeping the numbers of those after.</summary>
    public void Skip(int templates = 1) => _template += (ulong)templates;
}
