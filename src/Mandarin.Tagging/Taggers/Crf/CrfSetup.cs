using Mandarin.Tagging.Learning.Chains;
using Mandarin.Tagging.Storage;

namespace Mandarin.Tagging.Taggers.Crf;

/// <summary>What a CRF tagger's features depend on, apart from its training words.</summary>
/// <param name="Basis">The dictionary and the guide.</param>
/// <param name="CommonTags">The corpus's commonest tags.</param>
/// <param name="AddressTag">The tag that every new web or e-mail address gets, or −1.</param>
/// <param name="EmojiTag">The tag that every emoji gets, or −1.</param>
/// <param name="GuideTags">If the guide's scores are the starting point, the model's number for each of its tags; else empty.</param>
internal sealed record CrfSetup(TaggerBasis Basis, byte[] CommonTags, int AddressTag, int EmojiTag, byte[] GuideTags)
{
    public GuideUse GuideUse =>
        Basis.Guide is null ? GuideUse.None
        : GuideTags.Length > 0 ? GuideUse.Scores
        : GuideUse.Answers;

    public static CrfSetup Read(SectionReader reader, TaggerBasis basis, int tagCount)
    {
        byte[] commonTags = [.. reader.ReadArray<byte>().Span];
        if (basis.Version == 1)
        {
            return new CrfSetup(basis, commonTags, -1, -1, []);
        }

        (int addressTag, int emojiTag) = (reader.ReadCount(-1, tagCount - 1), reader.ReadCount(-1, tagCount - 1));
        byte[] guideTags = [.. reader.ReadArray<byte>().Span];
        SectionReader.Require(
            guideTags.Length == 0 || (guideTags.Length == (basis.Guide as CrfTagger)?.Transitions.Labels && guideTags.Max() < tagCount)
        );
        return new CrfSetup(basis, commonTags, addressTag, emojiTag, guideTags);
    }

    /// <summary>One thread's view of the guide, if its answers are features.</summary>
    public GuideAnswers? CreateGuideAnswers() => GuideUse == GuideUse.Answers ? new(Basis.Guide!) : null;

    /// <summary>One thread's view of the guide, if its scores are the starting point.</summary>
    public GuideScores? CreateGuideScores(int width) => GuideUse == GuideUse.Scores ? new((CrfTagger)Basis.Guide!, GuideTags, width) : null;

    public void Write(SectionWriter writer)
    {
        writer.WriteArray<byte>(CommonTags);
        writer.Write(AddressTag);
        writer.Write(EmojiTag);
        writer.WriteArray<byte>(GuideTags);
    }
}
