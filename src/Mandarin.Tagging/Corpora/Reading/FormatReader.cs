using System.Text;
using Mandarin.Tagging.Bytes;

namespace Mandarin.Tagging.Corpora.Reading;

/// <summary>The part that a line plays in the sentences of a file.</summary>
internal enum LineRole
{
    /// <summary>Belongs to no sentence, and ends the open one.</summary>
    Gap,

    /// <summary>Belongs to no sentence, and ends none.</summary>
    Filler,

    /// <summary>Ends the open sentence and begins another.</summary>
    First,
    Middle,
    Last,
}

/// <summary>Reads one file of one format. A format says how lines group into sentences and parses a group; limits and skipping live here.</summary>
internal abstract class FormatReader
{
    private readonly Dictionary<string, string> _strings = [];

    /// <summary>Whether each line is a sentence, so that an empty or skipped line keeps its place as an empty sentence.</summary>
    protected virtual bool IsLineFormat => false;

    public IEnumerable<Sentence> Read(IEnumerable<Line> lines, CorpusOptions options)
    {
        foreach ((List<Line> group, InputException? fault) in Group(lines))
        {
            InputException? error = fault;
            IReadOnlyList<Sentence> sentences = [];
            try
            {
                sentences = error is null ? Parse(group) : [];
            }
            catch (InputException malformed)
            {
                error = malformed;
            }

            if (error is not null)
            {
                options.Reject(error);
                sentences = IsLineFormat ? [new Sentence([], []) { Where = group[0].Where }] : [];
            }

            foreach (Sentence sentence in sentences)
            {
                yield return sentence;
            }
        }
    }

    protected abstract LineRole RoleOf(Line line);

    protected abstract IReadOnlyList<Sentence> Parse(List<Line> lines);

    /// <summary>One string for each distinct word or tag, which shrinks a corpus in memory severalfold.</summary>
    protected string Share(ReadOnlySpan<char> text)
    {
        if (!_strings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out string? shared))
        {
            shared = text.ToString();
            if (_strings.Count < 1 << 16 && text.Length <= 16)
            {
                _strings[shared] = shared;
            }
        }

        return shared;
    }

    // A fault is yielded as soon as it is seen, and the rest of its sentence is then passed over.
    private IEnumerable<(List<Line> Lines, InputException? Fault)> Group(IEnumerable<Line> lines)
    {
        List<Line> open = [];
        long bytes = 0;
        bool isFaulty = false;
        foreach (Line line in lines)
        {
            LineRole role =
                line.Error is null ? RoleOf(line)
                : IsLineFormat ? LineRole.Last
                : LineRole.Middle;
            if (role is LineRole.Gap or LineRole.First)
            {
                if (open.Count > 0 && !isFaulty)
                {
                    yield return (open, null);
                }

                Close();
            }

            if (role is not (LineRole.Gap or LineRole.Filler) && !isFaulty)
            {
                open.Add(line);
                bytes += Encoding.UTF8.GetByteCount(line.Text) + 1;
                bool isTooLong = bytes > Limits.LineBytes && open.Count > 1;
                isFaulty = line.Error is not null || isTooLong;
                if (isFaulty || role == LineRole.Last)
                {
                    yield return (
                        open,
                        isTooLong ? open[0].Where.Error("the sentence is longer than the limit of 16 MiB; is its end missing?") : line.Error
                    );
                }
            }

            if (role == LineRole.Last)
            {
                Close();
            }
        }

        if (open.Count > 0 && !isFaulty)
        {
            yield return (open, null);
        }

        void Close()
        {
            open.Clear();
            (bytes, isFaulty) = (0, false);
        }
    }
}
