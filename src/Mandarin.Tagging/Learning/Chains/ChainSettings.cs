namespace Mandarin.Tagging.Learning.Chains;

/// <summary>The settings of one run of <see cref="ChainTrainer"/>.</summary>
/// <param name="Labels">The number of labels.</param>
/// <param name="Epochs">The passes over the corpus.</param>
/// <param name="Rate">AdaGrad's step size.</param>
/// <param name="Dropout">The share of features left out at random.</param>
/// <param name="SettledLead">See <see cref="Doubts"/>.</param>
/// <param name="Negligible">A feature with no weight above this is not stored.</param>
internal sealed record ChainSettings(int Labels, int Epochs, float Rate, float Dropout, float SettledLead, float Negligible)
{
    /// <summary>Says whether one label may follow another; the start and end rows are numbered after the labels.</summary>
    public Func<int, int, bool> Allows { get; init; } = (_, _) => true;

    /// <summary>Whether doubt is judged by <see cref="Doubts.FindByPaths"/>.</summary>
    public bool DoubtsByPaths { get; init; }
}
