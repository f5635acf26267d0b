using System.Runtime.CompilerServices;

namespace Mandarin.Tagging.Storage;

/// <summary>
/// Gives each of a fixed set of keys a slot of its own, by hash and displace: keys fall into small buckets, and each
/// bucket has a pilot, found by trial, that scatters its keys onto free slots. Stored models rely on both formulas.
/// </summary>
internal static class PerfectHash
{
    private const int KeysPerBucket = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nuint Bucket(ulong key, int buckets) => Reduce(key, buckets);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nuint Slot(ulong key, ushort pilot, int slots) => Reduce((key ^ pilot) * 0xD6E8_FEB8_6659_FD93, slots);

    /// <summary>Finds the pilots for well-mixed keys, which may repeat.</summary>
    public static (ushort[] Pilots, int Slots) Build(ulong[] keys)
    {
        // A bucket is a range of values, so sorting puts its keys together.
        ulong[] sorted = [.. keys];
        Array.Sort(sorted);
        ushort[] pilots = new ushort[(keys.Length / KeysPerBucket) + 1];
        int[] starts = new int[pilots.Length + 1];
        int distinct = 0;
        foreach (ulong key in sorted)
        {
            if (distinct == 0 || sorted[distinct - 1] != key)
            {
                sorted[distinct++] = key;
                starts[Bucket(key, pilots.Length) + 1]++;
            }
        }

        for (int bucket = 0; bucket < pilots.Length; bucket++)
        {
            starts[bucket + 1] += starts[bucket];
        }

        // Large buckets go first, while most slots are free.
        int[] order =
        [
            .. Enumerable
                .Range(0, pilots.Length)
                .GroupBy(bucket => starts[bucket + 1] - starts[bucket])
                .OrderByDescending(size => size.Key)
                .SelectMany(size => size),
        ];
        for (int slots = distinct + (distinct / 8) + 1; ; slots = checked(slots + (slots / 8) + 1))
        {
            bool[] taken = new bool[slots];
            if (order.All(bucket => TryPlace(sorted.AsSpan(starts[bucket]..starts[bucket + 1]), taken, out pilots[bucket])))
            {
                return (pilots, slots);
            }
        }
    }

    private static bool TryPlace(ReadOnlySpan<ulong> keys, bool[] taken, out ushort pilot)
    {
        for (pilot = 0; pilot < ushort.MaxValue; pilot++)
        {
            bool isBlocked = false;
            foreach (ulong key in keys)
            {
                isBlocked |= taken[Slot(key, pilot, taken.Length)];
            }

            if (!isBlocked && TryTake(keys, pilot, taken))
            {
                return true;
            }
        }

        return false;
    }

    // The keys of one bucket may still collide with one another.
    private static bool TryTake(ReadOnlySpan<ulong> keys, ushort pilot, bool[] taken)
    {
        for (int i = 0; i < keys.Length; i++)
        {
            if (taken[Slot(keys[i], pilot, taken.Length)])
            {
                foreach (ulong key in keys[..i])
                {
                    taken[Slot(key, pilot, taken.Length)] = false;
                }

                return false;
            }

            taken[Slot(keys[i], pilot, taken.Length)] = true;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint Reduce(ulong hash, int count) => (nuint)(((hash >> 32) * (uint)count) >> 32);
}
