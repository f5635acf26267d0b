using System.Runtime.CompilerServices;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.Hmm;

internal enum Side
{
    Left,
    Right,
}

/// <summary>Smoothed log P(symbol | label, neighbouring label), for words or for pieces of words.</summary>
internal sealed class EmissionTable(SectionReader reader, int labels)
{
    private readonly KeyTable<WideCell> _symbols = new(reader);
    private readonly Block<Symbol> _symbolRows = reader.ReadArray<Symbol>();
    private readonly Block<Entry> _entries = reader.ReadArray<Entry>();
    private readonly Block<ushort> _neighbours = reader.ReadArray<ushort>();
    private readonly Block<float> _scores = reader.ReadArray<float>();

    /// <summary>The symbol's number; 0 stands for all that were never seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong key) => (int)_symbols[key];

    /// <summary>The labels that a symbol was seen with, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Entry> Entries(int symbol) => _entries.Span[_symbolRows[symbol].FirstEntry.._symbolRows[symbol + 1].FirstEntry];

    /// <summary>The score under a label that the symbol was not seen with.</summary>
    public float Floor(int symbol) => _symbolRows[symbol].Floor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Score(in Entry entry, Side side, int neighbour)
    {
        (int start, int end) = side == Side.Left ? (entry.Left, entry.Right) : (entry.Right, entry.End);
        if (end - start == labels)
        {
            return _scores[start + neighbour];
        }

        for (int cell = start; cell < end; cell++)
        {
            if (_neighbours[cell] == neighbour)
            {
                return _scores[cell];
            }
        }

        return entry.Backoff;
    }

    internal readonly record struct Symbol(int FirstEntry, float Floor);

    /// <summary>A symbol with a label. Its cells list the neighbours seen on each side, or hold a score for every label.</summary>
    internal readonly record struct Entry(int Label, float Backoff, int Left, int Right, int End);
}
