using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Storage;

/// <summary>The container of a model: a header, then named, length-prefixed, checksummed sections. docs/formats.md gives the layout.</summary>
internal sealed class ModelFile
{
    /// <summary>The format that this release writes. It reads every earlier one too.</summary>
    public const int Version = 2;

    // Magic, version, file length, and the checksum of those three.
    private const int HeaderLength = 24;
    private const int ChecksumOffset = 16;

    private readonly Dictionary<string, (Block<byte> Bytes, ulong Checksum)> _sections = [];

    private ModelFile(Block<byte> bytes, bool verify)
    {
        Bytes = bytes;
        var reader = new SectionReader(bytes);
        reader.Read<ulong>();
        StoredVersion = reader.ReadCount(1, Version);
        reader.Read<int>();
        reader.Read<ulong>();
        ulong bodyChecksum = reader.Read<ulong>();
        if (verify && XxHash3.HashToUInt64(bytes.Span[(HeaderLength + sizeof(ulong))..]) != bodyChecksum)
        {
            throw Altered();
        }

        foreach (string name in reader.ReadStrings())
        {
            ulong checksum = reader.Read<ulong>();
            _sections[name] = (reader.ReadArray<byte>(), checksum);
        }
    }

    public Block<byte> Bytes { get; }

    public int StoredVersion { get; }

    public IEnumerable<(string Name, int Length)> Sections => _sections.Select(section => (section.Key, section.Value.Bytes.Length));

    private static ReadOnlySpan<byte> Magic => [0x89, (byte)'Z', (byte)'H', (byte)'T', (byte)'A', (byte)'G', (byte)'\r', (byte)'\n'];

    public static ModelFile Create(IReadOnlyList<(string Name, Block<byte> Bytes)> sections, int version = Version)
    {
        Block<byte> body = SectionWriter.Build(writer =>
        {
            writer.Write(UInt128.Zero);
            writer.Write(UInt128.Zero);
            writer.WriteStrings([.. sections.Select(section => section.Name)]);
            foreach ((_, Block<byte> section) in sections)
            {
                writer.Write(XxHash3.HashToUInt64(section.Span));
                writer.WriteArray(section.Span);
            }
        });
        Block<byte> file = Block.Allocate(body.Length, out Span<byte> bytes);
        body.Span.CopyTo(bytes);
        Magic.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[8..], version);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[12..], bytes.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes[ChecksumOffset..], XxHash3.HashToUInt64(bytes[..ChecksumOffset]));
        BinaryPrimitives.WriteUInt64LittleEndian(bytes[HeaderLength..], XxHash3.HashToUInt64(bytes[(HeaderLength + sizeof(ulong))..]));
        return new ModelFile(file, verify: false);
    }

    /// <summary>Opens a built-in model. Its checksums are left to the tests, so that start-up touches only the pages it needs.</summary>
    public static ModelFile OpenResource(string name, int copiers = 0)
    {
        using Stream resource = Resources.Open(name);
        return new ModelFile(Block.OfResource(resource, copiers), verify: false);
    }

    /// <summary>Whether a file starts as a model does. A pipe, whose length is 0, is left unread.</summary>
    public static bool IsAt(string path)
    {
        if (!File.Exists(path) || Paths.RealLength(path) == 0)
        {
            return false;
        }

        using Stream stream = ByteSource.OpenFile(path);
        Span<byte> start = stackalloc byte[Magic.Length];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (start is not [0x1F, 0x8B, ..])
        {
            return Magic.StartsWith(start[..length]);
        }

        stream.Position = 0;
        try
        {
            using var unpacked = new GZipStream(stream, CompressionMode.Decompress);
            return Magic.SequenceEqual(start[..unpacked.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)]);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    public static ModelFile Read(Stream stream)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        int read = stream.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false);
        int length = CheckHeader(header[..read]);
        if (!stream.CanSeek)
        {
            // Only what really arrives is allocated.
            var rest = new MemoryStream();
            stream.CopyTo(rest);
            rest.Position = 0;
            stream = rest;
        }

        long actual = HeaderLength + stream.Length - stream.Position;
        if (actual != length)
        {
            throw actual < length ? Truncated($"{actual:N0} of {length:N0} bytes") : Altered();
        }

        Block<byte> file = Block.Allocate(length, out Span<byte> bytes);
        header.CopyTo(bytes);
        stream.ReadExactly(bytes[HeaderLength..]);
        return new ModelFile(file, verify: true);
    }

    public SectionReader? Find(string name) => _sections.TryGetValue(name, out var section) ? new SectionReader(section.Bytes) : null;

    /// <summary>A model file that is one of this file's sections, or null.</summary>
    public ModelFile? FindNested(string name) =>
        _sections.TryGetValue(name, out var section) ? new ModelFile(section.Bytes, verify: false) : null;

    /// <summary>A copy, in the same format version, with only some of the sections.</summary>
    public ModelFile Keeping(params string[] names) =>
        Create([.. names.Where(_sections.ContainsKey).Select(name => (name, _sections[name].Bytes))], StoredVersion);

    public SectionReader Open(string name) =>
        Find(name) ?? throw new ModelFormatException($"the model is damaged: it lacks its {name} section");

    public ulong Checksum(string name) => _sections[name].Checksum;

    private static int CheckHeader(ReadOnlySpan<byte> header)
    {
        if (!Magic.StartsWith(header[..Math.Min(header.Length, Magic.Length)]))
        {
            throw new ModelFormatException("not a zhtag model; make one with 'zhtag train'");
        }

        if (header.Length < HeaderLength)
        {
            throw Truncated(header.IsEmpty ? "it is empty" : $"{header.Length} bytes");
        }

        // The version is judged first: a later format may check its header in another way.
        uint version = BinaryPrimitives.ReadUInt32LittleEndian(header[8..]);
        if (version > Version)
        {
            throw new ModelFormatException(
                $"the model has format version {version}, newer than the {Version} that this release reads; upgrade zhtag"
            );
        }

        int length = BinaryPrimitives.ReadInt32LittleEndian(header[12..]);
        bool isIntact = XxHash3.HashToUInt64(header[..ChecksumOffset]) == BinaryPrimitives.ReadUInt64LittleEndian(header[ChecksumOffset..]);
        return isIntact && length >= HeaderLength + sizeof(ulong) ? length : throw Altered();
    }

    private static ModelFormatException Truncated(string detail) => new($"the model is truncated ({detail}); copy or train it again");

    private static ModelFormatException Altered() =>
        new("the model is altered or damaged (its checksum does not match); copy or train it again");
}
