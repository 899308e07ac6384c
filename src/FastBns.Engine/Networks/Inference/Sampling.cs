namespace FastBns.Inference;

/// <summary>How to sample.</summary>
/// <param name="Count">The draws. Null to be exact where the network allows it, and to choose a number elsewhere.</param>
/// <param name="Seed">Fixes the draws.</param>
internal readonly record struct Sampling(int? Count, long Seed)
{
    public static Sampling WhereNeeded => new(null, 1);
}
