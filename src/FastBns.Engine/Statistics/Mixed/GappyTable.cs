using FastBns.Data;
using FastBns.Gaussian;

namespace FastBns.Mixed;

/// <summary>
/// Columns with a stand-in at each gap, and their products over all rows and over each column's gaps. All workers share it.
/// <see cref="CompleteSums"/> takes the rows with stand-ins out again.
/// </summary>
internal sealed class GappyTable
{
    // Under this many gaps in a column, going through the rows costs less than looking their products up.
    private const int ManyGaps = 100;

    private readonly CrossProducts?[] overGaps;
    private readonly long bytesEach;

    public GappyTable(MixedColumn[] columns, int rowCount, long cacheBytes)
    {
        RowCount = rowCount;
        Terms = Array.ConvertAll(columns, FilledTermOf);
        GapRows = Array.ConvertAll(columns, column => Enumerable.Range(0, column.HasGaps ? rowCount : 0).Where(column.IsGap).ToArray());
        GapBits = Array.ConvertAll(columns, column => Presence.BitsOf(column.HasGaps ? rowCount : 0, column.IsGap));
        overGaps = new CrossProducts?[columns.Length];
        int keptApart = GapRows.Count(rows => rows.Length >= ManyGaps);
        bytesEach = Math.Min(cacheBytes, CrossProducts.MaxBytes) / 2 / Math.Max(1, keptApart);
        OverAll = new CrossProducts(columns.Length + 1, keptApart == 0 && rowCount < 10 * ManyGaps ? 0 : cacheBytes / 2);
    }

    public int RowCount { get; }

    /// <summary>A measurement has length one and its mean at the gaps. A category has its first level there.</summary>
    public Term[] Terms { get; }

    public int[][] GapRows { get; }

    /// <summary>A bit for each row; empty for a column without gaps.</summary>
    public ulong[][] GapBits { get; }

    public CrossProducts OverAll { get; }

    public bool HasManyGaps(int variable) => GapRows[variable].Length >= ManyGaps;

    public CrossProducts OverGapsOf(int variable) =>
        overGaps[variable]
        ?? LazyInitializer.EnsureInitialized(ref overGaps[variable], () => new CrossProducts(Terms.Length + 1, bytesEach));

    private static Term FilledTermOf(MixedColumn column)
    {
        if (!column.HasGaps)
        {
            return column.Levels;
        }

        return column.Values is { } values
            ? column.Levels with { Values = Correlations.NormalizedAround(values) }
            : column.Levels with { Codes = Array.ConvertAll(column.Levels.Codes!, code => Math.Max(0, code)) };
    }
}
