using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Tests.Core;

public class TableTests
{
    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(8, 1.0)]
    [InlineData(5000, 0.5)]
    [InlineData(5000, 0.99)]
    public void KeyTableFindsItsKeysAndNoOthers(int count, double load)
    {
        var table = new KeyTable(SectionWriter.RoundTrip(writer => KeyTable.Write(writer, [.. Enumerable.Range(0, count).Select(i => (Keys.Mix(1, i), (uint)i + 1))], load)));
        Enumerable.Range(0, 10_000).Select(i => table[Keys.Mix(1, i)]).Should().Equal(Enumerable.Range(0, 10_000).Select(i => i < count ? (uint)i + 1 : 0));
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
        float[][] rows = [.. Enumerable.Range(0, 20).Select(row => random.Floats(width, row % 3 == 0 ? 10 : 0.3).Select((weight, label) => row % 2 == 0 || label == width - 1 - (row % 4) ? weight : 0).ToArray())];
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
    public void ForgedLengthsAreRefusedBeforeAnythingIsAllocated()
    {
        foreach (int length in new[] { int.MaxValue, -1, 1000 })
        {
            FluentActions.Invoking(() => SectionWriter.RoundTrip(writer => writer.Write(length)).ReadArray<long>()).Should().Throw<ModelFormatException>();
            FluentActions.Invoking(() => SectionWriter.RoundTrip(writer => writer.Write(length)).ReadStrings()).Should().Throw<ModelFormatException>();
        }
    }
}
