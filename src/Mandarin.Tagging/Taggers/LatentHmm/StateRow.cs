namespace Mandarin.Tagging.Taggers.LatentHmm;

/// <summary>A tag that a word or clue was seen with, where its vector over latent states starts, and what to scale that by.</summary>
internal readonly record struct StateRow(int Tag, int Start, float Factor);
