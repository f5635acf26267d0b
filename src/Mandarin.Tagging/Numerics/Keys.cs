using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Numerics;

/// <summary>Builds 64-bit keys for words and features. Stored models hold them, so the mixing can never change.</summary>
internal static class Keys
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong key, ulong part)
    {
        ulong mixed = ((key * 0xD6E8_FEB8_6659_FD93) ^ part) * 0x9E37_79B9_7F4A_7C15;
        return mixed ^ (mixed >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong key, int part) => Mix(key, (ulong)(uint)part);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong key, ulong first, ulong second) => Mix(Mix(key, first), second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong key, int first, int second) => Mix(key, ((ulong)(uint)first << 32) | (uint)second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong key, ulong first, int second) => Mix(Mix(key, first), second);

    public static ulong Of(ReadOnlySpan<char> text)
    {
        ulong key = 1;
        foreach (char unit in text)
        {
            key = Mix(key, unit);
        }

        return key;
    }
}
