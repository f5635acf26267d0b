using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Learning;

/// <summary>A model's tags, numbered in ordinal order.</summary>
internal sealed class TagSet(string[] names)
{
    public string[] Names => names;

    public int Count => names.Length;

    public static TagSet Of(IEnumerable<Sentence> sentences)
    {
        HashSet<string> tags = [];
        foreach (Sentence sentence in sentences)
        {
            foreach (string tag in sentence.RequireTags())
            {
                if (tags.Add(tag) && tags.Count > Limits.Tags)
                {
                    throw sentence.Where.Error(
                        $"the tag {Location.Quote(tag)} is past the limit of {Limits.Tags} tags in a model; are words being read as tags?"
                    );
                }
            }
        }

        return new TagSet([.. tags.Order(StringComparer.Ordinal)]);
    }

    /// <summary>The tag's number, or −1.</summary>
    public int IndexOf(string tag) => Math.Max(-1, Array.BinarySearch(names, tag, StringComparer.Ordinal));
}
