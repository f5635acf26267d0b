using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mandarin.Tagging.Storage;

/// <summary>
/// A stored map from 64-bit keys to non-zero 32-bit values. A key's high half picks a bucket, one cache line of eight
/// fingerprints and eight values, and its low half is the fingerprint. A hit and a miss run the same instructions,
/// so that a run of look-ups overlaps its waits for memory.
/// </summary>
internal readonly struct KeyTable
{
    private const int Slots = 8;
    private const int BucketLength = 2 * Slots;

    private readonly Block<uint> _cells;
    private readonly uint _homeBuckets;

    public KeyTable(SectionReader reader)
    {
        _homeBuckets = (uint)reader.ReadCount(1, int.MaxValue / BucketLength);
        _cells = reader.ReadArray<uint>();

        // The last bucket is never full, which ends every search.
        SectionReader.Require(_cells.Length % BucketLength == 0 && _cells.Length / BucketLength >= _homeBuckets && _cells.Span[^(Slots + 1)] == 0);
    }

    /// <summary>The value of a key, or 0 if the table lacks it.</summary>
    public uint this[ulong key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref uint bucket = ref Unsafe.Add(ref MemoryMarshal.GetReference(_cells.Span), Home(key, _homeBuckets) * BucketLength);
            Vector256<uint> wanted = Vector256.Create(Fingerprint(key));
            while (true)
            {
                uint matches = Vector256.Equals(Vector256.LoadUnsafe(ref bucket), wanted).ExtractMostSignificantBits();
                uint value = Unsafe.Add(ref bucket, Slots + (int)(uint.TrailingZeroCount(matches) & (Slots - 1))) & (uint)(-(int)matches >> 31);

                // Fingerprints are odd, so this tests in one branch for a miss in a full bucket, whose keys spill into the next.
                if ((Unsafe.Add(ref bucket, Slots - 1) & ((matches - 1) >> 31)) == 0)
                {
                    return value;
                }

                bucket = ref Unsafe.Add(ref bucket, BucketLength);
            }
        }
    }

    /// <summary>Starts loading a key's bucket: both ends, since an embedded model need not start on a cache line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong key)
    {
        ref uint bucket = ref Unsafe.Add(ref MemoryMarshal.GetReference(_cells.Span), Home(key, _homeBuckets) * BucketLength);
        Numerics.Prefetch.Line(in bucket);
        Numerics.Prefetch.Line(in Unsafe.Add(ref bucket, BucketLength - 1));
    }

    /// <summary>Writes a table. Entries that come first are found fastest.</summary>
    public static void Write(SectionWriter writer, IReadOnlyCollection<(ulong Key, uint Value)> entries, double load = 0.6)
    {
        uint homeBuckets = (uint)(entries.Count / (Slots * load)) + 1;
        var cells = new List<uint>(new uint[homeBuckets * BucketLength]);
        foreach ((ulong key, uint value) in entries)
        {
            int bucket = (int)Home(key, homeBuckets) * BucketLength;
            int slot;
            while ((slot = CollectionsMarshal.AsSpan(cells).Slice(bucket, Slots).IndexOf(0u)) < 0)
            {
                bucket += BucketLength;
            }

            cells[bucket + slot] = Fingerprint(key);
            cells[bucket + Slots + slot] = value;
            if (bucket + BucketLength == cells.Count)
            {
                cells.AddRange(new uint[BucketLength]);
            }
        }

        writer.Write((int)homeBuckets);
        writer.WriteArray<uint>(CollectionsMarshal.AsSpan(cells));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint Home(ulong key, uint buckets) => (nuint)(((key >> 32) * buckets) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Fingerprint(ulong key) => (uint)key | 1;
}
