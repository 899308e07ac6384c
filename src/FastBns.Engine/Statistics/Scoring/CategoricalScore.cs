using System.Collections.Concurrent;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Scoring;

/// <summary>BDeu or BIC, for categories without gaps.</summary>
internal sealed class CategoricalScore : ILocalScore
{
    // A larger table has no cell of two rows that a smaller one lacks, and its prior would underflow.
    private const double MostCells = 1e200;

    private readonly ConcurrentDictionary<double, CellTerms> terms = [];

    /// <param name="columns">The data.</param>
    /// <param name="sampleSize">BDeu's equivalent sample size; null for BIC.</param>
    /// <param name="counting">How to count.</param>
    public CategoricalScore(DiscreteColumn[] columns, double? sampleSize, CountingOptions counting)
    {
        Index = new CountingIndex(columns, counting);
        Costs = new CostModel(Index);
        SampleSize = sampleSize;
    }

    public CountingIndex Index { get; }

    public CostModel Costs { get; }

    public double? SampleSize { get; }

    public int VariableCount => Index.Columns.Length;

    public IFamilyScorer CreateScorer() => new CategoricalScorer(this);

    public CellTerms TermsOf(double cells) =>
        terms.GetOrAdd(
            Math.Min(cells, MostCells),
            static (cells, score) => new CellTerms(cells, score.Index.RowCount, score.SampleSize),
            this
        );
}
