using FastBns.Data;

namespace FastBns.Learning;

/// <summary>Chooses the rows of each replicate.</summary>
/// <param name="Seed">With a replicate's number, all that its rows depend on.</param>
/// <param name="Subsample">The share of the rows to draw without replacement; null to draw as many as there are, with replacement.</param>
internal sealed record Resampling(long Seed, double? Subsample = null)
{
    public const double RobustSubsample = 0.8;

    /// <summary>In ascending order, so that the copy reads memory front to back. The order of rows never changes a graph.</summary>
    public int[] RowsOf(int replicate, int rowCount)
    {
        SeededRandom random = new(Seed, replicate);
        int[] rows = new int[rowCount];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = Subsample is null ? random.Next(rowCount) : i;
        }

        if (Subsample is { } share)
        {
            random.Shuffle<int>(rows);
            rows = rows[..Math.Max(1, (int)Math.Round(share * rowCount))];
        }

        Array.Sort(rows);
        return rows;
    }
}
