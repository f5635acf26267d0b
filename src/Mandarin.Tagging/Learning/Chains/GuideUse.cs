namespace Mandarin.Tagging.Learning.Chains;

/// <summary>How a CRF draws on a pretrained model, its guide. Stored models hold these values.</summary>
internal enum GuideUse
{
    None,

    /// <summary>The guide's answers are features, so its labels and conventions may be any.</summary>
    Answers,

    /// <summary>The guide has the same labels: its scores are the starting point, and only corrections are learnt.</summary>
    Scores,
}
