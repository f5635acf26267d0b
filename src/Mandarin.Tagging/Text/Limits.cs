namespace Mandarin.Tagging.Text;

/// <summary>The documented limits on input.</summary>
internal static class Limits
{
    public const int LineBytes = 16 << 20;
    public const int TreeDepth = 1000;
    public const int Tags = 256;
    public const int Candidates = 10_000;
}
