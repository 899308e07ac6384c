using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Fitting;

/// <summary>
/// A table whose counts are topped up with rows from a simpler fit, in which each parent acts alone as in a logistic regression. The
/// number of those rows is the one that best predicts each real row from the others.
/// </summary>
internal static class SmoothedTable
{
    private const int RowsPerCombination = 2,
        FittingRounds = 25;

    // The rows that may be added to each combination start at this, and double so many times.
    private const double FewestAdded = 0.125;
    private const int AddedSteps = 17;

    /// <summary>Whether the parents are categories, and the rows are enough for their combinations.</summary>
    public static bool IsBorne(BnVariable node, BnVariable[] parents) =>
        Array.TrueForAll(parents, parent => parent.Measurements is null)
        && TableFitter.CellsOf([.. parents, node]) <= BnNetwork.MaxTableCells
        && (parents.Length <= 1 || TableFitter.CellsOf(parents) * RowsPerCombination <= node.Length);

    /// <summary>The variables have no gaps.</summary>
    public static double[] Of(BnVariable node, BnVariable[] parents)
    {
        DiscreteColumn[] family = [.. parents.Select(parent => parent.Codes!), node.Codes!];
        int levels = node.Levels.Count;
        double[] counts = new double[(int)TableFitter.CellsOf([.. parents, node])];
        for (int row = 0; row < node.Length; row++)
        {
            counts[DiscreteColumn.CombinationOf(family, row)]++;
        }

        double[] overall = [.. Enumerable.Range(0, levels).Select(level => node.Codes!.CodeCounts[level] + (1.0 / levels))];
        Distributions.Normalize(overall, levels);
        if (parents.Length == 0)
        {
            return overall;
        }

        double[] simpler = [.. Enumerable.Range(0, counts.Length).Select(cell => overall[cell % levels])];
        if (parents.Length > 1)
        {
            FitMargins(simpler, counts, Array.ConvertAll(family, column => column.LevelCount));
        }

        IEnumerable<double> choices = Enumerable.Range(0, AddedSteps).Select(step => Math.ScaleB(FewestAdded, step));
        double added = choices.MaxBy(rows => LeftOutLikelihood(counts, simpler, levels, rows));
        double[] table = [.. counts.Zip(simpler, (count, share) => count + (added * share))];
        Distributions.Normalize(table, levels);
        return table;
    }

    /// <summary>
    /// Iterative proportional fitting, until each parent's table with the node is as observed. Each level of a parent gets at least one
    /// more row, spread over its combinations as the node is overall, so that no probability reaches zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FitMargins(double[] fit, double[] counts, int[] levelCounts)
    {
        int levels = levelCounts[^1];
        double spare = (double)levelCounts[..^1].Max() * levels / fit.Length;
        double[] goal = [.. counts.Zip(fit, (count, share) => count + (spare * share))],
            totals = [.. goal.Chunk(levels).Select(distribution => distribution.Sum())];
        for (int round = 0; round < FittingRounds; round++)
        {
            for (int parent = levelCounts.Length - 2, stride = 1; parent >= 0; stride *= levelCounts[parent--])
            {
                double[] wanted = new double[levelCounts[parent] * levels],
                    fitted = new double[wanted.Length];
                for (int combination = 0; combination < totals.Length; combination++)
                {
                    for (int level = 0, margin = combination / stride % levelCounts[parent] * levels; level < levels; level++)
                    {
                        wanted[margin + level] += goal[(combination * levels) + level];
                        fitted[margin + level] += totals[combination] * fit[(combination * levels) + level];
                    }
                }

                for (int combination = 0; combination < totals.Length; combination++)
                {
                    for (int level = 0, margin = combination / stride % levelCounts[parent] * levels; level < levels; level++)
                    {
                        fit[(combination * levels) + level] *= wanted[margin + level] / fitted[margin + level];
                    }
                }

                Distributions.Normalize(fit, levels);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LeftOutLikelihood(double[] counts, double[] simpler, int levels, double added)
    {
        double sum = 0;
        for (int start = 0; start < counts.Length; start += levels)
        {
            double total = 0;
            for (int cell = start; cell < start + levels; cell++)
            {
                total += counts[cell];
                sum += counts[cell] > 0 ? counts[cell] * Assignment.LogOf(counts[cell] - 1 + (added * simpler[cell])) : 0;
            }

            sum -= total > 0 ? total * PortableMath.Log(total - 1 + added) : 0;
        }

        return sum;
    }
}
