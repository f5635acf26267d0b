using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Tests.Core;

public class TableTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(300)]
    [InlineData(50_000)]
    public void KeyTableFindsItsKeysAndNoOthers(int count)
    {
        ulong[] keys = [.. Enumerable.Range(0, (2 * count) + 1000).Select(i => Keys.Mix(1, i))];
        uint[] expected = [.. keys.Select((_, i) => i < count ? (uint)i + 1 : 0)],
            found = new uint[keys.Length];

        // Every key comes a second time, with a value that must not count.
        var entries = keys.Zip(expected).Take(count).Concat(keys.Take(count).Select(key => (key, uint.MaxValue)));
        var table = new KeyTable<WideCell>(SectionWriter.RoundTrip(writer => KeyTable<WideCell>.Write(writer, [.. entries])));
        table.Find(keys, found);

        found.Should().Equal(expected);
        keys.Select(key => table[key]).Should().Equal(expected);
    }

    [Fact]
    public void AForgedRowIsRefused()
    {
        var table = new WeightTable(
            SectionWriter.RoundTrip(writer =>
            {
                writer.Write(4);
                KeyTable<WideCell>.Write(writer, [(7, 2u << WeightTable.OffsetShift)]);
                writer.WriteArray<sbyte>(new sbyte[8]);
            })
        );
        FluentActions.Invoking(() => table.Add([7UL], new float[4])).Should().Throw<ModelFormatException>();
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(48)]
    [InlineData(256)]
    public void WeightTableSumsDenseSparseAndMissingRows(int width)
    {
        var random = new Random(width);
        var builder = new WeightTableBuilder(width);
        float[][] rows =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(row =>
                    random
                        .Floats(width, row % 3 == 0 ? 10 : 0.3)
                        .Select((weight, label) => row % 2 == 0 || label == width - 1 - (row % 4) ? weight : 0)
                        .ToArray()
                ),
        ];
        for (int row = 0; row < rows.Length; row++)
        {
            builder.Add(Keys.Mix(1, row), rows[row]);
        }

        var table = new WeightTable(SectionWriter.RoundTrip(builder.Write));
        for (int row = 0; row < rows.Length; row++)
        {
            float[] scores = new float[width];
            table.Add([Keys.Mix(1, row), Keys.Mix(2, row), Keys.Mix(1, row)], scores);
            float quantum = Math.Max(WeightTable.Quantum, rows[row].Max(Math.Abs) / 63);
            scores.Should().Equal(rows[row], (score, weight) => Math.Abs((score / 2) - weight) <= quantum / 2);
        }
    }

    [Fact]
    public void HugeSumsOfSixteenLabelsStopAndDoNotWrapAround()
    {
        var builder = new WeightTableBuilder(16);
        builder.Add(Keys.Mix(1, 0), [30, -30, 1, .. new float[13]]);
        float[] scores = new float[16];

        new WeightTable(SectionWriter.RoundTrip(builder.Write)).Add([.. Enumerable.Repeat(Keys.Mix(1, 0), 3)], scores);

        scores[..4].Should().Equal(64 - WeightTable.Quantum, -64, 3, 0);
    }

    [Fact]
    public void ForgedLengthsAreRefusedBeforeAnythingIsAllocated()
    {
        foreach (int length in new[] { int.MaxValue, -1, 1000 })
        {
            FluentActions
                .Invoking(() => SectionWriter.RoundTrip(writer => writer.Write(length)).ReadArray<long>())
                .Should()
                .Throw<ModelFormatException>();
            FluentActions
                .Invoking(() => SectionWriter.RoundTrip(writer => writer.Write(length)).ReadStrings())
                .Should()
                .Throw<ModelFormatException>();
        }
    }
}
