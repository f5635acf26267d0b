using System.Runtime.InteropServices;
using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Reranking;

/// <summary>
/// The features of one N-best list, each once, with a bit mask of the candidates that have it. Features arise only at
/// sites where the candidates differ, since the rest cannot change the ranking. Reusable.
/// </summary>
/// <param name="wanted">If given, features outside this table are passed over.</param>
internal sealed class CandidateFeatures(KeyTable<WideCell>? wanted = null)
{
    /// <summary>Stands for no position in a site.</summary>
    public const int Nowhere = -1;

    private const int BoundaryTag = 256;

    private readonly List<ulong> _keys = [];
    private readonly int[] _choiceOfTag = new int[256];
    private Dictionary<ulong, int> _indexOfKey = [];
    private ulong[] _masks = [];

    // The tags that each position takes, each with its mask; choice 0 is the boundary, which every candidate has.
    private int[] _choiceStarts = [];
    private int[] _choiceTags = [];
    private ulong[] _choiceMasks = [];
    private ulong[] _combined = [];
    private int _length;

    /// <summary>The 64-bit words in a mask.</summary>
    public int MaskLength { get; private set; }

    public ReadOnlySpan<ulong> Keys => CollectionsMarshal.AsSpan(_keys);

    public ReadOnlySpan<ulong> Mask(int feature) => _masks.Row(feature, MaskLength);

    public void Begin(CandidateList candidates)
    {
        // Clearing takes as long as the table ever was.
        _indexOfKey = _keys.Count > 1 << 16 ? [] : _indexOfKey;
        _indexOfKey.Clear();
        _keys.Clear();
        (_length, MaskLength) = (candidates.Length, (candidates.Count + 63) / 64);
        Buffers.Grow(ref _combined, MaskLength);
        Buffers.Grow(ref _choiceStarts, _length + 1);
        int choices = 0;
        AddChoice(BoundaryTag).Fill(ulong.MaxValue);
        for (int position = 0; position < _length; position++)
        {
            _choiceStarts[position] = choices;
            for (int rank = 0; rank < candidates.Count; rank++)
            {
                int tag = candidates[rank][position];
                if (_choiceOfTag[tag] < _choiceStarts[position] || _choiceOfTag[tag] >= choices || _choiceTags[_choiceOfTag[tag]] != tag)
                {
                    _choiceOfTag[tag] = choices;
                    AddChoice(tag).Clear();
                }

                _choiceMasks[(_choiceOfTag[tag] * MaskLength) + (rank / 64)] |= 1UL << rank;
            }
        }

        _choiceStarts[_length] = choices;

        Span<ulong> AddChoice(int tag)
        {
            Buffers.Grow(ref _choiceTags, choices + 1);
            Buffers.Grow(ref _choiceMasks, (choices + 1) * MaskLength);
            _choiceTags[choices] = tag;
            return _choiceMasks.Row(choices++, MaskLength);
        }
    }

    /// <summary>Whether the candidates disagree on a word's tag.</summary>
    public bool Varies(int position) => (uint)position < (uint)_length && _choiceStarts[position + 1] - _choiceStarts[position] > 1;

    /// <summary>Adds each template joined with each combination of tags that the candidates have at up to three positions.</summary>
    public void AddSite(ReadOnlySpan<ulong> templates, int first, int second = Nowhere, int third = Nowhere)
    {
        if (!Varies(first) && !Varies(second) && !Varies(third))
        {
            return;
        }

        (int firstStart, int firstEnd) = Choices(first);
        (int secondStart, int secondEnd) = Choices(second);
        (int thirdStart, int thirdEnd) = Choices(third);
        for (int a = firstStart; a < firstEnd; a++)
        {
            for (int b = secondStart; b < secondEnd; b++)
            {
                for (int c = thirdStart; c < thirdEnd; c++)
                {
                    if (Intersect(a, b, c))
                    {
                        Add(templates, (_choiceTags[a] << 20) | (_choiceTags[b] << 10) | _choiceTags[c]);
                    }
                }
            }
        }
    }

    private (int Start, int End) Choices(int position) =>
        (uint)position < (uint)_length ? (_choiceStarts[position], _choiceStarts[position + 1]) : (0, 1);

    private bool Intersect(int a, int b, int c)
    {
        ulong any = 0;
        for (int i = 0; i < MaskLength; i++)
        {
            any |= _combined[i] =
                _choiceMasks[(a * MaskLength) + i] & _choiceMasks[(b * MaskLength) + i] & _choiceMasks[(c * MaskLength) + i];
        }

        return any != 0;
    }

    private void Add(ReadOnlySpan<ulong> templates, int tags)
    {
        foreach (ulong template in templates)
        {
            ulong key = Numerics.Keys.Mix(template, tags);
            if (wanted?[key] == 0)
            {
                continue;
            }

            ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(_indexOfKey, key, out bool exists);
            if (!exists)
            {
                index = _keys.Count;
                _keys.Add(key);
                Buffers.Grow(ref _masks, _keys.Count * MaskLength);
            }

            // A feature is an indicator: a candidate that has it twice has it once.
            for (int i = 0, cell = index * MaskLength; i < MaskLength; i++, cell++)
            {
                _masks[cell] = _combined[i] | (exists ? _masks[cell] : 0);
            }
        }
    }
}
