using System.Globalization;
using Mandarin.Tagging.Bytes;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Segmentation;

/// <summary>Reads a HowNet folder into <see cref="SemanticClasses"/>. A sense's class is its first sememe that says something.</summary>
internal static class HowNet
{
    public static void Write(SectionWriter writer, string folder, string? fallbackEncoding = null)
    {
        (Dictionary<string, short> ids, short[] parents) = ReadSememes(FindFile(folder, "WHOLE.DAT").ReadFilledLines(fallbackEncoding));
        List<Line> glossary = FindFile(folder, "glossary.txt").ReadFilledLines(fallbackEncoding);
        List<(int[] Points, short Class)> words = [.. glossary.Select(line => ParseSense(line, ids)).Where(word => word.Class > 0)];
        ILookup<int, short> classes = words
            .Where(word => word.Points.Length == 1)
            .Select(word => (Point: word.Points[0], word.Class))
            .Distinct()
            .ToLookup(sense => sense.Point, sense => sense.Class);
        ILookup<(int, short), int> followers = words
            .Where(word => word.Points.Length == 2)
            .ToLookup(word => (word.Points[0], word.Class), word => word.Points[1]);
        ILookup<(int, short), int> leaders = words
            .Where(word => word.Points.Length == 2)
            .ToLookup(word => (word.Points[1], word.Class), word => word.Points[0]);
        List<(ulong, uint)> characters = [];
        List<SemanticClasses.Sense> senses = [];
        foreach (IGrouping<int, short> character in classes)
        {
            // The glossary does not rank senses; those with the most example words come first.
            short[] ranked =
            [
                .. character
                    .OrderByDescending(sense => followers[(character.Key, sense)].Count() + leaders[(character.Key, sense)].Count())
                    .Take(SemanticClasses.MostSenses),
            ];
            characters.Add((SemanticClasses.KeyOf(character.Key), (uint)((senses.Count << 3) | ranked.Length)));
            senses.AddRange(
                ranked.Select(sense => new SemanticClasses.Sense
                {
                    Class = sense,
                    Followers = Commonest(followers[(character.Key, sense)]),
                    Leaders = Commonest(leaders[(character.Key, sense)]),
                })
            );
        }

        KeyTable<WideCell>.Write(writer, characters);
        writer.WriteArray<SemanticClasses.Sense>([.. senses]);
        writer.WriteArray<short>(parents);
        writer.WriteArray<short>([.. parents.Select((_, sememe) => Depth(parents, sememe))]);

        SemanticClasses.Examples Commonest(IEnumerable<int> partners)
        {
            SemanticClasses.Examples examples = default;
            partners
                .SelectMany(partner => classes[partner])
                .CountBy(sense => sense)
                .OrderByDescending(sense => sense.Value)
                .Take(SemanticClasses.MostExamples)
                .Select(sense => sense.Key)
                .ToArray()
                .CopyTo(examples);
            return examples;
        }
    }

    private static TextSource FindFile(string folder, string name) =>
        TextSource.Find(folder).FirstOrDefault(file => Path.GetFileName(file.Name).Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"a HowNet folder needs glossary.txt and WHOLE.DAT, and {name} is missing", folder);

    // Numbers start from 1, and a root's parent is 0.
    private static (Dictionary<string, short> Ids, short[] Parents) ReadSememes(List<Line> lines)
    {
        Dictionary<string, short> ids = [];
        short[] parents = new short[short.MaxValue];
        int greatest = 0;
        foreach (Line line in lines)
        {
            if (
                line.Text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries) is not [string id, string name, .., string parent]
                || Number(id) is not short own
                || Number(parent) is not short above
            )
            {
                throw line.Where.Error("expected a sememe as 'id name parent'");
            }

            ids.TryAdd(name, own);
            parents[own] = above == own ? (short)0 : above;
            greatest = Math.Max(greatest, Math.Max(own, above));
        }

        return (ids, parents[..(greatest + 1)]);

        static short? Number(string text) =>
            short.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out short value) && value < short.MaxValue - 1
                ? (short)(value + 1)
                : null;
    }

    private static (int[] Points, short Class) ParseSense(Line line, Dictionary<string, short> ids)
    {
        if (line.Text.Split('/') is not [string word, _, .., string definition])
        {
            throw line.Where.Error("expected a sense as 'word/POS/sememes'");
        }

        // Every adjective opens with the same sememe.
        IEnumerable<string> sememes = definition
            .Split(',')
            .Select(sememe => sememe.Trim().Trim('{', '}'))
            .Where(sememe => !sememe.StartsWith("aValue|", StringComparison.Ordinal));
        return (
            [.. word.EnumerateRunes().Select(rune => Characters.Fold(rune.Value))],
            sememes.Select(sememe => ids.GetValueOrDefault(sememe)).FirstOrDefault(id => id > 0)
        );
    }

    private static short Depth(short[] parents, int sememe)
    {
        short depth = 0;
        for (; sememe != 0 && depth < 64; sememe = parents[sememe])
        {
            depth++;
        }

        return depth;
    }
}
