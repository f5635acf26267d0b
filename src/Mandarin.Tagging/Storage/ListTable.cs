namespace Mandarin.Tagging.Storage;

/// <summary>A stored map from keys to short lists, with one more list for all the keys that it lacks.</summary>
internal sealed class ListTable<T>(SectionReader reader)
    where T : unmanaged
{
    private readonly KeyTable<WideCell> _numbers = new(reader);
    private readonly Block<int> _starts = reader.ReadArray<int>();
    private readonly Block<T> _items = reader.ReadArray<T>();

    /// <summary>The key's number; 0 stands for all that the table lacks.</summary>
    public int Find(ulong key) => (int)_numbers[key];

    public ReadOnlySpan<T> ListOf(int number) => _items.Span[_starts[number].._starts[number + 1]];

    public static void Write(SectionWriter writer, IEnumerable<T> fallback, IEnumerable<(ulong Key, IEnumerable<T> Items)> lists)
    {
        List<(ulong, uint)> numbers = [];
        List<T> items = [.. fallback];
        List<int> starts = [0, items.Count];
        foreach ((ulong key, IEnumerable<T> own) in lists)
        {
            numbers.Add((key, (uint)numbers.Count + 1));
            items.AddRange(own);
            starts.Add(items.Count);
        }

        KeyTable<WideCell>.Write(writer, numbers);
        writer.WriteArray<int>([.. starts]);
        writer.WriteArray<T>([.. items]);
    }
}
