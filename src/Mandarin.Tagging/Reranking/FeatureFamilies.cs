using Mandarin.Tagging.Lattices;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Numerics;
using Mandarin.Tagging.Parsing;
using Mandarin.Tagging.Taggers;
using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Reranking;

/// <summary>An N-best list with what its features are made from. In training, none of it has seen the sentence.</summary>
internal readonly record struct RerankInput(Words Words, CandidateList Candidates, Morphology Morphology, DependencyTree? Tree)
{
    public ulong Word(int position) => (uint)position < (uint)Words.Count ? WordForm.Key(Words[position]) : 1;
}

/// <summary>The feature families of Huang, Harper and Wang (2007), section 3.4. Each names sites and templates; tags are filled in for it.</summary>
internal static class FeatureFamilies
{
    private const int Nowhere = CandidateFeatures.Nowhere;

    public static void Extract(RerankFeatures families, in RerankInput input, CandidateFeatures features)
    {
        features.Begin(input.Candidates);
        for (int position = -1; position < input.Words.Count; position++)
        {
            if (families.HasFlag(RerankFeatures.NGram))
            {
                AddNGrams(input, position, 2, features);
                AddNGrams(input, position - 1, position < 0 ? 0 : 3, features);
            }

            if (families.HasFlag(RerankFeatures.Morphological) && features.Varies(position))
            {
                AddMorphology(input, position, features);
            }

            if (families.HasFlag(RerankFeatures.Dependency) && position >= 0)
            {
                AddDependency(input, position, features);
            }
        }
    }

    // Each place of the n-gram shows its word, its tag or both, and the n-gram has at least one word and one tag.
    private static void AddNGrams(in RerankInput input, int start, int length, CandidateFeatures features)
    {
        if (!features.Varies(start) && !features.Varies(start + 1) && !features.Varies(start + length - 1))
        {
            return;
        }

        ReadOnlySpan<ulong> words = [input.Word(start), input.Word(start + 1), input.Word(start + 2)];
        Span<ulong> templates = stackalloc ulong[8];
        int all = (1 << length) - 1;
        for (int tagged = 1; tagged <= all; tagged++)
        {
            int count = 0;
            for (int worded = 1; worded <= all; worded++)
            {
                if ((tagged | worded) == all)
                {
                    ulong template = Keys.Mix((ulong)Template.NGram, tagged, worded);
                    for (int place = 0; place < length; place++)
                    {
                        template = Has(worded, place) ? Keys.Mix(template, words[place]) : template;
                    }

                    templates[count++] = template;
                }
            }

            features.AddSite(
                templates[..count],
                Has(tagged, 0) ? start : Nowhere,
                Has(tagged, 1) ? start + 1 : Nowhere,
                Has(tagged, 2) ? start + 2 : Nowhere
            );
        }
    }

    private static void AddMorphology(in RerankInput input, int position, CandidateFeatures features)
    {
        if (!input.Morphology.IsRare(input.Word(position)))
        {
            return;
        }

        var form = new WordForm(input.Words[position], stackalloc int[WordForm.Capacity]);
        var keys = new KeyList(stackalloc ulong[16 + (2 * Limits.Tags)]);

        // AffixPOS lists the tags that an affix has. Those that it lacks are this constant less those that it has.
        keys.Add(Template.RareWord, 0);
        foreach (Affix affix in (ReadOnlySpan<Affix>)[Affix.FirstCharacter, Affix.LastCharacter])
        {
            foreach (
                TagDictionary.Reading reading in input.Morphology.TagsOf(
                    affix,
                    affix == Affix.FirstCharacter ? form.Prefix(1) : form.Suffix(1)
                )
            )
            {
                keys.Add(Template.FirstCharacterTag + (int)affix, (ulong)reading.Tag);
            }
        }

        for (int length = 1; length <= Math.Min(4, form.Length); length++)
        {
            keys.Add(Template.RarePrefix + (2 * (length - 1)), form.Prefix(length));
            keys.Add(Template.RareSuffix + (2 * (length - 1)), form.Suffix(length));
        }

        features.AddSite(keys.Keys, position);
    }

    // 36 templates: the tag of either end or both (3) × the word of neither, either or both (4) × relation, direction or both (3).
    private static void AddDependency(in RerankInput input, int dependent, CandidateFeatures features)
    {
        int head = input.Tree!.Heads[dependent];
        if (!features.Varies(head) && !features.Varies(dependent))
        {
            return;
        }

        (ulong headWord, ulong ownWord, ulong relation, int direction) = (
            input.Word(head),
            input.Word(dependent),
            input.Tree.Relations[dependent],
            head < dependent ? 1 : 2
        );
        Span<ulong> storage = stackalloc ulong[12];
        for (int tagged = 1; tagged <= 3; tagged++)
        {
            var keys = new KeyList(storage);
            for (int worded = 0; worded < 4; worded++)
            {
                int offset = ((tagged - 1) << 16) + (3 * worded);
                ulong words = Keys.Mix(1, Has(worded, 0) ? headWord : 0, Has(worded, 1) ? ownWord : 0);
                keys.Add(Template.DependencyRelation + offset, words, relation, input.Tree.ParserTags?[dependent] ?? ulong.MaxValue);
                keys.Add(Template.DependencyDirection + offset, words, direction);
                keys.Add(Template.DependencyRelationAndDirection + offset, words, relation, (ulong)direction);
            }

            features.AddSite(keys.Keys, Has(tagged, 0) ? head : Nowhere, Has(tagged, 1) ? dependent : Nowhere);
        }
    }

    private static bool Has(int bits, int place) => ((bits >> place) & 1) != 0;
}
