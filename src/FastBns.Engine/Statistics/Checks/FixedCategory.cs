using FastBns.Data;

namespace FastBns.Checks;

/// <summary>Tells whether other columns fix a category in every row. Most sets are ruled out within the first few rows.</summary>
internal static class FixedCategory
{
    // With fewer rows off its commonest level, or in each cell, a category may look fixed by chance.
    private const int FewestRowsOffMode = 30,
        FewestRowsPerCell = 10,
        MostCells = 1 << 12;

    public static bool VariesEnough(BnVariable category) => AreEnough(category.Codes!.CodeCounts.AsSpan(0, category.Levels.Count), 1);

    /// <param name="category">The column.</param>
    /// <param name="others">Categories, or one measurement.</param>
    public static bool IsFixedBy(BnVariable category, BnVariable[] others) =>
        others is [{ Measurements: { } values }]
            ? IsCutFrom(category.Codes!, values)
            : IsFunctionOf(category.Codes!, Array.ConvertAll(others, other => other.Codes!));

    private static bool AreEnough(ReadOnlySpan<int> rowsOfLevel, int cells)
    {
        int rows = 0,
            commonest = 0;
        foreach (int count in rowsOfLevel)
        {
            rows += count;
            commonest = Math.Max(commonest, count);
        }

        return rows >= FewestRowsPerCell * cells && rows - commonest >= FewestRowsOffMode;
    }

    /// <summary>Whether each joint level of some categories goes with only one level.</summary>
    private static bool IsFunctionOf(DiscreteColumn codes, DiscreteColumn[] others)
    {
        long cells = 1;
        foreach (DiscreteColumn other in others)
        {
            cells = Math.Min(cells * other.LevelCount, MostCells + 1);
        }

        if (cells > MostCells)
        {
            return false;
        }

        // A cell holds its level plus one, so that zero is a cell without rows.
        int[] levelOfCell = new int[cells],
            rowsOfLevel = new int[codes.LevelCount];
        int cellsWithRows = 0;
        for (int row = 0; row < codes.Length; row++)
        {
            int level = codes[row],
                cell = DiscreteColumn.CombinationOf(others, row);
            if (cell < 0 || level == codes.LevelCount)
            {
                continue;
            }

            if (levelOfCell[cell] == 0)
            {
                levelOfCell[cell] = level + 1;
                cellsWithRows++;
            }
            else if (levelOfCell[cell] != level + 1)
            {
                return false;
            }

            rowsOfLevel[level]++;
        }

        return AreEnough(rowsOfLevel, cellsWithRows);
    }

    /// <summary>Whether the levels are ranges of a measurement that do not overlap.</summary>
    private static bool IsCutFrom(DiscreteColumn codes, double[] values)
    {
        double[] lowest = new double[codes.LevelCount],
            highest = new double[codes.LevelCount];
        int[] rowsOfLevel = new int[codes.LevelCount];
        Array.Fill(lowest, double.PositiveInfinity);
        Array.Fill(highest, double.NegativeInfinity);
        for (int row = 0; row < values.Length; row++)
        {
            int level = codes[row];
            if (level == codes.LevelCount || double.IsNaN(values[row]))
            {
                continue;
            }

            rowsOfLevel[level]++;
            if (values[row] >= lowest[level] && values[row] <= highest[level])
            {
                continue;
            }

            lowest[level] = Math.Min(lowest[level], values[row]);
            highest[level] = Math.Max(highest[level], values[row]);
            for (int other = 0; other < lowest.Length; other++)
            {
                if (other != level && lowest[other] <= highest[level] && lowest[level] <= highest[other])
                {
                    return false;
                }
            }
        }

        return AreEnough(rowsOfLevel, codes.LevelCount);
    }
}
