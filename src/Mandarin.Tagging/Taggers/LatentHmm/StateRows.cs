using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.LatentHmm;

/// <summary>For each word or clue, the tags that it was seen with, and where each one's vector over latent states starts.</summary>
internal sealed class StateRows(SectionReader reader)
{
    private readonly KeyTable _symbols = new(reader);
    private readonly Block<int> _starts = reader.ReadArray<int>();
    private readonly Block<Row> _rows = reader.ReadArray<Row>();

    /// <summary>The symbol's number; 0 stands for all that were never seen.</summary>
    public int Find(ulong key) => (int)_symbols[key];

    public ReadOnlySpan<Row> Rows(int symbol) => _rows.Span[_starts[symbol].._starts[symbol + 1]];

    public static void Write(SectionWriter writer, IEnumerable<Row> unseen, IEnumerable<(ulong Key, IEnumerable<Row> Rows)> symbols)
    {
        List<(ulong, uint)> keys = [];
        List<Row> rows = [.. unseen];
        List<int> starts = [0, rows.Count];
        foreach ((ulong key, IEnumerable<Row> own) in symbols)
        {
            keys.Add((key, (uint)keys.Count + 1));
            rows.AddRange(own.OrderBy(row => row.Tag));
            starts.Add(rows.Count);
        }

        KeyTable.Write(writer, keys);
        writer.WriteArray<int>([.. starts]);
        writer.WriteArray<Row>([.. rows]);
    }

    internal readonly record struct Row(int Tag, int Start, float Factor);
}
