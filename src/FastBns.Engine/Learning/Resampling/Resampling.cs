using FastBns.Data;

namespace FastBns.Learning;

/// <summary>Chooses the rows of each replicate.</summary>
/// <param name="Seed">With a replicate's number, all that its rows depend on.</param>
/// <param name="Subsample">The share of the rows to draw without replacement; null to draw as many as there are, with replacement.</param>
internal sealed record Resampling(long Seed, double? Subsample = null)
{
    public const double RobustSubsample = 0.8;

    /// <summary>How many rows in a row are drawn together, so that a series keeps its order; null to draw each alone.</summary>
    public int? BlockLength { get; init; }

    /// <summary>The square root makes both the blocks and their number grow with the rows.</summary>
    public static int BlockLengthFor(int rowCount) => (int)Math.Ceiling(Math.Sqrt(rowCount));

    /// <summary>
    /// The rows in blocks, as if the last were followed by the first (Politis and Romano, 1992). With replacement a block may start
    /// anywhere. Without, the rows are cut into blocks from a start that is drawn too.
    /// </summary>
    public IEnumerable<int> BlocksOf(int replicate, int rowCount)
    {
        SeededRandom random = new(Seed, replicate);
        int length = BlockLength!.Value,
            offset = random.Next(rowCount);
        int[] blocks = [.. Enumerable.Range(0, ((rowCount - 1) / length) + 1)];
        random.Shuffle<int>(blocks);
        IEnumerable<int> RowsIn(int block) =>
            Subsample is null
                ? Enumerable.Range(random.Next(rowCount), length)
                : Enumerable.Range(offset + (block * length), Math.Min(length, rowCount - (block * length)));
        return [.. blocks.SelectMany(RowsIn).Take(CountOf(rowCount)).Select(row => row % rowCount)];
    }

    /// <summary>In ascending order, so that the copy reads memory front to back. The order of rows never changes a graph.</summary>
    public int[] RowsOf(int replicate, int rowCount)
    {
        SeededRandom random = new(Seed, replicate);
        int[] rows = new int[rowCount];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = Subsample is null ? random.Next(rowCount) : i;
        }

        if (Subsample is not null)
        {
            random.Shuffle<int>(rows);
            rows = rows[..CountOf(rowCount)];
        }

        Array.Sort(rows);
        return rows;
    }

    private int CountOf(int rowCount) => Math.Max(1, (int)Math.Round((Subsample ?? 1) * rowCount));
}
