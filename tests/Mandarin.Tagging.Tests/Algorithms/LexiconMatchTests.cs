using Mandarin.Tagging.Dictionaries;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Segmentation;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Tests.Algorithms;

public class LexiconMatchTests
{
    [Fact]
    public void MatchesAgreeWithASearchOfEverySubstring()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            string Draw(int length) => new(random.GetItems<char>("甲乙", length));
            Dictionary<string, int> logFrequencies = Enumerable
                .Range(0, 14)
                .Select(_ => Draw(random.Next(1, 7)))
                .Distinct()
                .ToDictionary(word => word, _ => random.Next(1, 9));
            Lexicon lexicon = LexiconBuilder
                .From([.. logFrequencies.Select(word => new DictionaryEntry(word.Key, 1 << (word.Value - 1), "n"))])
                .Build(withAffixes: false);
            string text = Draw(random.Next(1, 13));

            // A second text follows, into which no match may run.
            var line = new CharacterLine();
            line.Load([Buffer(text), Buffer(Draw(6))], AtomKinds.All);
            var matches = new LexiconMatches();
            matches.Find(line, lexicon);

            // Between the texts lies what lies beside a text alone, or a line's words would depend on its neighbours.
            matches.Window(text.Length - 1)[2].Should().Be(default(Match));
            matches.Window(text.Length + CharacterLine.Margin)[0].Should().Be(default(Match));

            var words = (
                from start in Enumerable.Range(0, text.Length)
                from length in Enumerable.Range(1, text.Length - start)
                where length > 1 && logFrequencies.ContainsKey(text.Substring(start, length))
                select (Start: start, Last: start + length - 1, Capped: Math.Min(length, 5))
            ).ToList();
            for (int i = 0; i < text.Length; i++)
            {
                Match match = matches.Window(i)[1];
                ((int)match.Begins)
                    .Should()
                    .Be(words.Where(word => word.Start == i).Select(word => 1 << (word.Capped - 2)).Distinct().Sum());
                ((int)match.Ends).Should().Be(words.Where(word => word.Last == i).Select(word => 1 << (word.Capped - 2)).Distinct().Sum());
                ((int)match.Inside)
                    .Should()
                    .Be(words.Where(word => word.Start < i && i < word.Last).Select(word => word.Capped).Append(0).Max());
            }

            int Worth(string word) => (16 * logFrequencies.GetValueOrDefault(word)) - (int)(16 * lexicon.LogTotal);
            int Best(string rest) =>
                rest.Length == 0
                    ? 0
                    : Enumerable
                        .Range(1, rest.Length)
                        .Where(length => length == 1 || logFrequencies.ContainsKey(rest[..length]))
                        .Max(length => Worth(rest[..length]) + Best(rest[length..]));
            int found = 0;
            for (int start = 0, length; start < text.Length; start += length)
            {
                found += Worth(text.Substring(start, length = matches.Window(start)[1].PathLength));
                (matches.Window(start + length - 1)[1].PathRole & 7).Should().Be(7);
            }

            found.Should().Be(Best(text));
        }
    }

    private static WordBuffer Buffer(string text)
    {
        var buffer = new WordBuffer();
        buffer.Reset(text);
        return buffer;
    }
}
