using Mandarin.Tagging.Text;

namespace Mandarin.Tagging.Learning;

/// <summary>A tagged sentence as trainers want it.</summary>
/// <param name="Source">The sentence as read.</param>
/// <param name="Words">Its words.</param>
/// <param name="Keys">Each word's folded key.</param>
/// <param name="Tags">Each word's tag number; in dev text, −1 for a tag that the model lacks.</param>
/// <param name="Weight">How much the sentence counts.</param>
internal sealed record Example(Sentence Source, Words Words, ulong[] Keys, short[] Tags, float Weight = 1)
{
    public int Length => Keys.Length;

    /// <summary>Whether a program labelled it.</summary>
    public bool IsSilver { get; init; }

    /// <summary>A sentence's words as a model sees them.</summary>
    public static Words WordsOf(Sentence sentence)
    {
        Words words = Words.From(sentence.Words);
        return Lookalikes.AreIn(words.Text) ? Lookalikes.Replace(words, new WordBuffer()) : words;
    }

    public static Example From(Sentence sentence, TagSet tagSet)
    {
        Words words = WordsOf(sentence);
        IReadOnlyList<string> names = sentence.RequireTags();
        ulong[] keys = new ulong[words.Count];
        short[] tags = new short[words.Count];
        for (int i = 0; i < keys.Length; i++)
        {
            (keys[i], tags[i]) = (WordForm.Key(words[i]), (short)tagSet.IndexOf(names[i]));
        }

        return new Example(sentence, words, keys, tags);
    }

    /// <summary>
    /// The words that a CRF learns from. Every fourth sentence loses its final stop: edited text nearly always has one,
    /// chat and headlines do not, and a model that expects it mistags their last word.
    /// </summary>
    public int LengthInTraining(int index) => index % 4 == 3 && Length > 1 && SentenceEnds.IsStop(Words[Length - 1]) ? Length - 1 : Length;

    public int CountCorrect(ReadOnlySpan<byte> tags)
    {
        int correct = 0;
        for (int i = 0; i < tags.Length; i++)
        {
            correct += tags[i] == Tags[i] ? 1 : 0;
        }

        return correct;
    }
}
