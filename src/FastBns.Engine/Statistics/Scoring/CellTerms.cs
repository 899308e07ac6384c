using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Scoring;

/// <summary>
/// What a cell of n rows adds to the score of a table with a given number of cells. A node's score is that of its family's table
/// less that of its parents', which is why equivalent DAGs score exactly alike.
/// </summary>
internal sealed class CellTerms
{
    // Small tables are met often and have large counts.
    private const int SmallTable = 100,
        MostTabulated = 1 << 13,
        FewestTabulated = 1 << 7;

    private readonly long[] terms;
    private readonly double? prior;
    private readonly double logGammaOfPrior;

    /// <param name="cells">The product of the variables' levels.</param>
    /// <param name="rows">The rows of the dataset.</param>
    /// <param name="sampleSize">BDeu's equivalent sample size; null for BIC.</param>
    public CellTerms(double cells, int rows, double? sampleSize)
    {
        prior = sampleSize / cells;
        logGammaOfPrior = prior is { } share ? PortableMath.LogGamma(share) : 0;
        Constant = prior is null ? Points.Of(-cells * PortableMath.Log(rows) / 2) : 0;
        terms = new long[1 + Math.Min(rows, cells <= SmallTable ? MostTabulated : FewestTabulated)];
        for (int n = 1; n < terms.Length; n++)
        {
            terms[n] = Compute(n);
        }
    }

    /// <summary>What the table adds whatever its counts.</summary>
    public long Constant { get; }

    public long this[int n]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)n < (uint)terms.Length ? terms[n] : Compute(n);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Sum(ReadOnlySpan<int> counts)
    {
        long sum = 0;
        foreach (int count in counts)
        {
            sum += this[count];
        }

        return sum;
    }

    private long Compute(int n) =>
        Points.Of(prior is { } share ? PortableMath.LogGamma(share + n) - logGammaOfPrior : n * PortableMath.Log(n));
}
