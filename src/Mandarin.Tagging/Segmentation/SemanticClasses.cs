using System.Runtime.CompilerServices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Segmentation;

/// <summary>
/// HowNet's semantic classes of characters (Wang and Shi 2006, template 1.8). Beside another character, a sense is
/// chosen by how like that character its example words' other halves are: 看 is "read" before 报 because of 看书.
/// </summary>
internal sealed class SemanticClasses(SectionReader reader)
{
    public const int MostSenses = 4;
    public const int MostExamples = 4;

    private readonly KeyTable<WideCell> _characters = new(reader);
    private readonly Block<Sense> _senses = reader.ReadArray<Sense>();
    private readonly Block<short> _parents = reader.ReadArray<short>();
    private readonly Block<short> _depths = reader.ReadArray<short>();

    /// <summary>Opens what <see cref="HowNet"/> wrote; null for no bytes.</summary>
    public static SemanticClasses? From(Block<byte> tables) => tables.Length > 0 ? new SemanticClasses(new SectionReader(tables)) : null;

    public static ulong KeyOf(int point) => Keys.Mix(1, point);

    /// <summary>Writes a character's features, and returns their number.</summary>
    public int Describe(int previous, int own, int next, Span<ulong> storage)
    {
        var keys = new KeyList(storage);
        ReadOnlySpan<Sense> senses = SensesOf(own);
        keys.Add(Template.SensesBehind, Choose(SensesOf(previous), senses));
        keys.Add(Template.SensesAhead, Choose(senses, SensesOf(next)));
        for (int i = 0; i < MostSenses; i++)
        {
            keys.Add(Template.Sense, i < senses.Length ? (ulong)senses[i].Class : ulong.MaxValue - (ulong)i);
        }

        return keys.Keys.Length;
    }

    /// <summary>The classes of two neighbouring characters that suit each other best, packed; 0 for a character with none.</summary>
    public int Choose(ReadOnlySpan<Sense> left, ReadOnlySpan<Sense> right)
    {
        (int first, int second, float best) = (left.IsEmpty ? 0 : left[0].Class, right.IsEmpty ? 0 : right[0].Class, 0);
        foreach (ref readonly Sense a in left.Length * right.Length > 1 ? left : default)
        {
            foreach (ref readonly Sense b in right)
            {
                float fit = Likeness(a.Followers, b.Class) + Likeness(b.Leaders, a.Class);
                (first, second, best) = fit > best ? (a.Class, b.Class, fit) : (first, second, best);
            }
        }

        return (first << 16) | second;
    }

    public ReadOnlySpan<Sense> SensesOf(int point)
    {
        uint place = _characters[KeyOf(point)];
        return _senses.Span.Slice((int)(place >> 3), (int)(place & 7));
    }

    // The similarity of sememes is 1.6 / (distance in the tree + 1.6), for the nearest example.
    private float Likeness(ReadOnlySpan<short> examples, int other)
    {
        float best = 0;
        foreach (short example in examples)
        {
            (int a, int b, int distance) = (example, other, 0);
            for (; a != b && a != 0 && b != 0 && distance < 64; distance++)
            {
                (a, b) = _depths[a] >= _depths[b] ? (_parents[a], b) : (a, (int)_parents[b]);
            }

            best = Math.Max(best, a == b && a != 0 ? 1.6f / (distance + 1.6f) : 0);
        }

        return best;
    }

    /// <summary>A class, numbered from 1, with the classes of characters that follow and lead it in words of that class.</summary>
    internal struct Sense
    {
        public short Class;
        public Examples Followers;
        public Examples Leaders;
    }

    [InlineArray(MostExamples)]
    internal struct Examples
    {
        private short _first;
    }
}
