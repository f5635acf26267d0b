using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Parsing;

internal enum Move
{
    Shift,

    /// <summary>The top of the stack becomes a dependent of the next word.</summary>
    Left,

    /// <summary>The top of the stack becomes a dependent of the word under it.</summary>
    Right,
}

/// <summary>A sentence partly parsed by the arc-hybrid system, with the root after the last word; and its features.</summary>
internal sealed class ParserState
{
    public const int Moves = 3;
    public const int MostKeys = 48;

    private readonly Node[] _nodes;
    private readonly int[] _stack;
    private readonly int _length;
    private int _depth;
    private int _next;

    public ParserState(Words words, ReadOnlySpan<byte> tags)
    {
        _length = words.Count;
        _stack = new int[_length];
        Heads = new int[_length];

        // The root follows the words, and after it an empty node that stands for any missing one.
        _nodes = new Node[_length + 2];
        for (int i = 0; i < _nodes.Length; i++)
        {
            _nodes[i] =
                i < _length
                    ? new Node
                    {
                        Word = WordForm.Key(words[i]),
                        Tag = tags[i] + 2,
                        Last = Characters.Fold(words[i][^1]),
                    }
                    : new Node { Word = (ulong)(i - _length), Tag = _length + 1 - i };
            _nodes[i].Leftmost = _nodes[i].Rightmost = _length + 1;
        }
    }

    public int[] Heads { get; }

    public bool IsDone => _depth == 0 && _next == _length;

    public bool Allows(Move move) =>
        move switch
        {
            Move.Shift => _next < _length,
            Move.Left => _depth > 0 && (_next < _length || _depth == 1),
            _ => _depth > 1,
        };

    /// <summary>The best allowed move, or with a gold tree the best of those that lose the fewest of its arcs.</summary>
    public Move Best(ReadOnlySpan<float> scores, int[]? gold = null)
    {
        (Move best, int leastCost) = (Move.Shift, int.MaxValue);
        for (Move move = Move.Shift; move <= Move.Right; move++)
        {
            int cost =
                !Allows(move) ? int.MaxValue
                : gold is null ? 0
                : Cost(move, gold);
            (best, leastCost) =
                cost < leastCost || (cost == leastCost && scores[(int)move] > scores[(int)best]) ? (move, cost) : (best, leastCost);
        }

        return best;
    }

    public void Apply(Move move)
    {
        if (move == Move.Shift)
        {
            _stack[_depth++] = _next++;
            return;
        }

        int dependent = _stack[--_depth];
        ref Node head = ref _nodes[Heads[dependent] = move == Move.Left ? _next : _stack[_depth - 1]];
        if (move == Move.Left)
        {
            (head.Leftmost, head.LeftCount) = (dependent, Math.Min(head.LeftCount + 1, 4));
        }
        else
        {
            (head.Rightmost, head.RightCount) = (dependent, Math.Min(head.RightCount + 1, 4));
        }
    }

    public ReadOnlySpan<ulong> MoveFeatures(Span<ulong> storage)
    {
        Node s0 = Stacked(0),
            s1 = Stacked(1),
            s2 = Stacked(2),
            b0 = At(_next),
            b1 = At(_next + 1),
            b2 = At(_next + 2);
        var keys = new KeyList(storage);
        foreach (Node node in (ReadOnlySpan<Node>)[s0, s1, b0, b1])
        {
            int offset = keys.Keys.Length;
            keys.Add(Template.NodeWord + offset, node.Word, node.Tag);
            keys.Add(Template.NodeLast + offset, node.Last, node.Tag);
            keys.Add(Template.NodeValency + offset, node.Tag, node.LeftCount, node.RightCount);
        }

        AddPair(ref keys, offset: 0, s0, b0, _depth > 0 ? _next - _stack[_depth - 1] : 0);
        AddPair(ref keys, offset: 12, s1, s0, _depth > 1 ? _stack[_depth - 1] - _stack[_depth - 2] : 0);
        keys.Add(Template.StackTags, s2.Tag, s1.Tag, s0.Tag);
        keys.Add(Template.StackAndNextTags, s1.Tag, s0.Tag, b0.Tag);
        keys.Add(Template.TopAndNextTwoTags, s0.Tag, b0.Tag, b1.Tag);
        keys.Add(Template.BufferTags, b0.Tag, b1.Tag, b2.Tag);
        keys.Add(Template.NextWordStackTags, b0.Word, (s1.Tag << 10) | s0.Tag);
        keys.Add(Template.SecondWordTags, b1.Word, (s0.Tag << 10) | b0.Tag);
        keys.Add(Template.FourTagsFromStack, (s1.Tag << 10) | s0.Tag, b0.Tag, b1.Tag);
        keys.Add(Template.FourTagsFromTop, (s0.Tag << 10) | b0.Tag, b1.Tag, b2.Tag);
        return keys.Keys;
    }

    /// <summary>The features for naming a word's relation, once the parse is done.</summary>
    public ReadOnlySpan<ulong> RelationFeatures(int word, Span<ulong> storage)
    {
        Node own = _nodes[word],
            head = _nodes[Heads[word]];
        int side = Heads[word] > word ? 1 : 0,
            pair = (((own.Tag << 10) | head.Tag) << 1) | side;
        var keys = new KeyList(storage);
        keys.Add(Template.ArcTag, own.Tag, side);
        keys.Add(Template.ArcTags, pair);
        keys.Add(Template.ArcWord, own.Word, (own.Tag << 1) | side);
        keys.Add(Template.ArcWordAndTags, own.Word, pair);
        keys.Add(Template.ArcHeadWord, head.Word, pair);
        keys.Add(Template.ArcLast, own.Last, pair);
        keys.Add(Template.ArcDistance, pair, Distance(Math.Abs(Heads[word] - word)));
        keys.Add(Template.ArcNeighbours, pair, At(word - 1).Tag, At(word + 1).Tag);
        keys.Add(Template.ArcNextWord, At(word + 1).Word, pair);
        keys.Add(Template.ArcFirstChild, _nodes[own.Leftmost].Word, pair);
        keys.Add(Template.ArcLastChild, _nodes[own.Rightmost].Word, pair);
        keys.Add(Template.ArcChildTags, pair, _nodes[own.Leftmost].Tag, _nodes[own.Rightmost].Tag);
        return keys.Keys;
    }

    private static int Distance(int words) =>
        words < 5 ? words
        : words < 10 ? 5
        : 6;

    private void AddPair(ref KeyList keys, int offset, Node left, Node right, int distance)
    {
        int tags = (left.Tag << 10) | right.Tag;
        keys.Add(Template.PairTags + offset, tags);
        keys.Add(Template.PairWords + offset, left.Word, right.Word);
        keys.Add(Template.PairLeftWord + offset, left.Word, tags);
        keys.Add(Template.PairRightWord + offset, right.Word, tags);
        keys.Add(Template.PairDistance + offset, tags, Distance(distance));
        keys.Add(Template.PairLeftChildren + offset, tags, _nodes[left.Leftmost].Tag, _nodes[left.Rightmost].Tag);
        keys.Add(Template.PairRightChildren + offset, tags, _nodes[right.Leftmost].Tag, _nodes[right.Rightmost].Tag);
        keys.Add(Template.PairInnerChildren + offset, tags, _nodes[left.Rightmost].Tag, _nodes[right.Leftmost].Tag);
        keys.Add(Template.PairLeftLastChild + offset, _nodes[left.Rightmost].Word, tags);
        keys.Add(Template.PairLeftFirstChild + offset, _nodes[left.Leftmost].Word, tags);
        keys.Add(Template.PairRightFirstChild + offset, _nodes[right.Leftmost].Word, tags);
        keys.Add(Template.PairRightLastChild + offset, _nodes[right.Rightmost].Word, tags);
    }

    // The gold arcs that a move makes unreachable (Goldberg and Nivre 2013).
    private int Cost(Move move, int[] gold)
    {
        if (move == Move.Shift)
        {
            ReadOnlySpan<int> stack = _stack.AsSpan(0, _depth);
            int lost = _depth > 0 && stack[..^1].Contains(gold[_next]) ? 1 : 0;
            foreach (int word in stack)
            {
                lost += gold[word] == _next ? 1 : 0;
            }

            return lost;
        }

        int top = _stack[_depth - 1];
        bool losesHead = move == Move.Left ? gold[top] > _next || (_depth > 1 && gold[top] == _stack[_depth - 2]) : gold[top] >= _next;
        return gold.AsSpan(_next).Count(top) + (losesHead ? 1 : 0);
    }

    private Node At(int word) => _nodes[(uint)word <= (uint)_length ? word : _length + 1];

    private Node Stacked(int fromTop) => At(fromTop < _depth ? _stack[_depth - 1 - fromTop] : -1);

    private struct Node
    {
        public ulong Word;
        public int Tag,
            Last,
            Leftmost,
            Rightmost,
            LeftCount,
            RightCount;
    }
}
