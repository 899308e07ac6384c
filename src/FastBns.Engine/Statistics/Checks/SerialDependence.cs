using FastBns.Data;

namespace FastBns.Checks;

/// <summary>
/// Finds columns in which a row is nearer to the row before than to one some way back. In a table that is merely sorted both are
/// about as near, since the trend that sorting gives is slow.
/// </summary>
internal static class SerialDependence
{
    private const int FewestRows = 30,
        LeastFarLag = 8,
        FarLagsInTable = 50,
        MostComparedRows = 500,
        TurnRows = 100;

    // Of the rows that are nearer to one than to the other. A correlation of 0.3 with the row before gives about this lead.
    private const double LeastLead = 0.12;

    // A sort key that leaves shorter series, such as a time, orders the rows but does not group them.
    private const double LeastStepsPerGroup = 1.5;

    // A column that turns round less often than this is a function of the sort key.
    private const int FewestTurns = 10;

    /// <summary>The columns' names, or none unless there are two: one such column alone invents no edge.</summary>
    public static List<string> In(BnDataset dataset)
    {
        List<string> found = AtLag(dataset, 1);
        return found.Count == 0 && PeriodOf(dataset) is int period ? AtLag(dataset, period) : found;
    }

    /// <summary>Series that take turns, such as sites within each date, show in a category that comes round every so many rows.</summary>
    private static int? PeriodOf(BnDataset dataset)
    {
        foreach (BnVariable variable in dataset.Variables)
        {
            int period = variable.Measurements is null ? variable.Levels.Count : 0;
            if (period > 1 && dataset.RowCount / period >= FewestRows && ComesRound(variable.Codes!, period))
            {
                return period;
            }
        }

        return null;
    }

    /// <summary>A series may lack a row now and then.</summary>
    private static bool ComesRound(DiscreteColumn codes, int period)
    {
        int rows = Math.Min(codes.Length, period + TurnRows),
            misses = 0;
        for (int row = period; row < rows && 5 * misses < rows - period; row++)
        {
            misses += codes[row] != codes[row - period] || codes[row] == codes[row - 1] ? 1 : 0;
        }

        return 5 * misses < rows - period;
    }

    private static List<string> AtLag(BnDataset dataset, int nearLag)
    {
        int steps = dataset.RowCount / nearLag;
        if (steps < FewestRows)
        {
            return [];
        }

        // The more columns there are, the further the best of them gets by chance.
        double leastZ = Math.Sqrt(12 + (2 * Math.Log(dataset.Variables.Count)));
        int farSteps = Math.Max(LeastFarLag, steps / FarLagsInTable);
        SignTest test = new(dataset.RowCount, nearLag, farSteps * nearLag, null);
        List<BnVariable> suspects = [.. dataset.Variables];
        suspects.RemoveAll(variable => !Follows(variable, test, leastZ));
        if (suspects.Count < 2 || IsFrequencyTable(dataset))
        {
            return [];
        }

        SortKeys keys = new(dataset, leastRowsPerGroup: LeastStepsPerGroup * nearLag);
        SignTest withinGroups = new(dataset.RowCount, nearLag, Math.Clamp(steps / keys.GroupCount / 4, 2, farSteps) * nearLag, keys);
        suspects.RemoveAll(variable => keys.Contains(variable) || !OftenTurns(variable) || !Follows(variable, withinGroups, leastZ));
        return suspects.Count < 2 ? [] : suspects.ConvertAll(variable => variable.Name);
    }

    private static bool Follows(BnVariable variable, SignTest test, double leastZ)
    {
        (int nearer, int farther) = test.Count(variable);
        int lead = nearer - farther;
        return lead > LeastLead * (nearer + farther) && lead > leastZ * Math.Sqrt(nearer + farther);
    }

    /// <summary>Whether most rows repeat the one before and few come back later, as when each was written out by its count.</summary>
    private static bool IsFrequencyTable(BnDataset dataset)
    {
        bool AreEqual(int row, int other) => dataset.Variables.All(variable => variable.ValueOf(row).Equals(variable.ValueOf(other)));
        int count = Math.Min(MostComparedRows, dataset.RowCount - 1);
        int[] rows = [.. Enumerable.Range(0, count).Select(i => 1 + (int)((long)i * (dataset.RowCount - 1) / count))];
        if (2 * rows.Count(row => AreEqual(row, row - 1)) < count)
        {
            return false;
        }

        int[] firstsOfRuns = [.. rows.Where((row, i) => i == 0 || !AreEqual(row, rows[i - 1]))];
        int returns = firstsOfRuns.Where((row, i) => firstsOfRuns.Take(i).Any(earlier => AreEqual(earlier, row))).Count();
        return 10 * returns <= firstsOfRuns.Length;
    }

    private static bool OftenTurns(BnVariable variable)
    {
        int turns = 0,
            direction = 0;
        double last = double.NaN;
        for (int row = 0; row < variable.Length && turns < FewestTurns; row++)
        {
            if (variable.IsMissing(row))
            {
                continue;
            }

            double value = variable.ValueOf(row);
            int step = value > last ? 1 : value < last ? -1 : direction;
            turns += step * direction < 0 ? 1 : 0;
            direction = step;
            last = value;
        }

        return turns == FewestTurns;
    }
}
