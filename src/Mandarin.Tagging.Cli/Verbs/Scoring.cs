using Mandarin.Tagging.Evaluation;
using Mandarin.Tagging.Learning;
using Mandarin.Tagging.Models;

namespace Mandarin.Tagging.Cli.Verbs;

/// <summary>What the verbs that score tags share.</summary>
internal static class Scoring
{
    public static void WarnOfMissingTags(this VerbRun run, IReadOnlyList<Sentence> gold, Model model, UserDictionary? dictionary = null)
    {
        if (Alignment.DescribeMissingTags(gold, [.. model.TagSet.Names, .. dictionary?.Tags ?? []]) is string warning)
        {
            run.Warn(warning);
        }
    }

    /// <summary>Scores tagged output against the gold text.</summary>
    public static EvaluationResult ScoreOutput(this VerbRun run, List<Sentence> gold, List<Sentence> predicted, Vocabulary? vocabulary)
    {
        Alignment.Check(gold, predicted, raw: false);
        var result = new EvaluationResult(gold, [.. predicted.Select(sentence => sentence.RequireTags())], vocabulary);

        // Output shows only the tags that were chosen, so both sides must be mostly foreign to the other.
        long neverPredicted = result.Tags.Values.Where(tag => tag.Predicted == 0).Sum(tag => tag.Gold);
        long neverGold = result.Tags.Values.Where(tag => tag.Gold == 0).Sum(tag => tag.Predicted);
        if (2 * Math.Min(neverPredicted, neverGold) > result.Overall.Tokens)
        {
            run.Warn($"{predicted[0].Where.File} uses a different tag set from the gold text, so the scores mean little");
        }

        return result;
    }
}
