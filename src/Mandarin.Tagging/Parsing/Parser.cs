using System.Numerics.Tensors;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Parsing;

/// <summary>A sentence to learn parsing from: its words, the tags that the parser will really see, and a projective tree.</summary>
internal sealed record ParserExample(Words Words, byte[] Tags, DependencyTree Tree);

/// <summary>A greedy transition-based dependency parser over tagged words. It attaches words first and names the relations after.</summary>
internal sealed class Parser
{
    private const int Epochs = 5;
    private const int MostRelations = 128;

    private readonly Block<ulong> _relations;
    private readonly WeightTable _moves;
    private readonly WeightTable _labeller;

    public Parser(SectionReader reader)
    {
        _relations = reader.ReadArray<ulong>();
        _moves = new WeightTable(reader);
        _labeller = new WeightTable(reader);
        SectionReader.Require(
            _moves.Width == Kernels.Pad(ParserState.Moves) && _relations.Length > 0 && _labeller.Width == Kernels.Pad(_relations.Length)
        );
    }

    public static void Write(SectionWriter writer, IEnumerable<ParserExample> training, Job job)
    {
        ParserExample[] examples = [.. training];
        ulong[] relations =
        [
            .. examples
                .SelectMany(example => example.Tree.Relations)
                .CountBy(key => key)
                .OrderByDescending(count => count.Value)
                .Take(MostRelations)
                .Select(count => count.Key),
        ];
        (Perceptron moves, Perceptron labeller) = (new(ParserState.Moves), new(relations.Length));
        var random = new SeededRandom(0);
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            random.Shuffle<ParserExample>(examples);
            foreach (ParserExample example in examples)
            {
                LearnRelations(labeller, relations, example, LearnMoves(moves, example, followsMistakes: epoch > 0));
            }

            job.Report("Parser: training", epoch + 1, Epochs);
        }

        writer.WriteArray<ulong>(relations);
        moves.Write(writer);
        labeller.Write(writer);
    }

    public DependencyTree Parse(Words words, ReadOnlySpan<byte> tags)
    {
        var state = new ParserState(words, tags);
        Span<ulong> storage = stackalloc ulong[ParserState.MostKeys];
        Span<float> scores = stackalloc float[_labeller.Width];
        while (!state.IsDone)
        {
            scores.Clear();
            _moves.Add(state.MoveFeatures(storage), scores);
            state.Apply(state.Best(scores));
        }

        ulong[] relations = new ulong[words.Count];
        for (int word = 0; word < relations.Length; word++)
        {
            scores.Clear();
            _labeller.Add(state.RelationFeatures(word, storage), scores);
            relations[word] = _relations[TensorPrimitives.IndexOfMax<float>(scores[.._relations.Length])];
        }

        return new DependencyTree(state.Heads, relations) { ParserTags = [.. tags] };
    }

    // Following its own mistakes teaches the parser what to do after one.
    private static ParserState LearnMoves(Perceptron moves, ParserExample example, bool followsMistakes)
    {
        var state = new ParserState(example.Words, example.Tags);
        Span<ulong> storage = stackalloc ulong[ParserState.MostKeys];
        Span<float> scores = stackalloc float[moves.Width];
        while (!state.IsDone)
        {
            ReadOnlySpan<ulong> keys = state.MoveFeatures(storage);
            scores.Clear();
            moves.Add(keys, scores);
            (Move guess, Move right) = (state.Best(scores), state.Best(scores, example.Tree.Heads));
            moves.Update(keys, (int)right, (int)guess);
            state.Apply(followsMistakes ? guess : right);
        }

        return state;
    }

    private static void LearnRelations(Perceptron labeller, ulong[] relations, ParserExample example, ParserState parsed)
    {
        Span<ulong> storage = stackalloc ulong[ParserState.MostKeys];
        Span<float> scores = stackalloc float[labeller.Width];
        for (int word = 0; word < example.Words.Count; word++)
        {
            if (
                parsed.Heads[word] == example.Tree.Heads[word]
                && Array.IndexOf(relations, example.Tree.Relations[word]) is int right and >= 0
            )
            {
                ReadOnlySpan<ulong> keys = parsed.RelationFeatures(word, storage);
                scores.Clear();
                labeller.Add(keys, scores);
                labeller.Update(keys, right, TensorPrimitives.IndexOfMax<float>(scores[..relations.Length]));
            }
        }
    }
}
