using FastBns.Data;
using FastBns.Gaussian;

namespace FastBns.Mixed;

/// <summary>A measurement or a category, ready to be a <see cref="Term"/>.</summary>
internal sealed class MixedColumn
{
    /// <summary>Levels past this many, rarest first, share one indicator: a matrix over them all would take too long to reduce.</summary>
    public const int MaxIndicators = 50;

    public MixedColumn(BnVariable variable, int key)
    {
        HasGaps = variable.MissingCount > 0;
        if (variable.Measurements is { } values)
        {
            Values = values;
            double[] unit = HasGaps ? [] : [.. values];
            LogLength = Correlations.Normalize(unit);
            Whole = new Term(unit, null, 1, key);
            Levels = Whole;
            return;
        }

        DiscreteColumn column = variable.Codes!;
        int[] codes = new int[column.Length];
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = column[row] < column.LevelCount ? column[row] : -1;
        }

        Levels = new Term(null, codes, column.LevelCount, key);
        Whole = column.LevelCount > MaxIndicators ? new Term(null, Pooled(codes, column), MaxIndicators, key) : Levels;
    }

    /// <summary>A measurement as it was given, with NaN for a gap; null for a category.</summary>
    public double[]? Values { get; }

    public bool HasGaps { get; }

    /// <summary>The logarithm of a measurement's length about its mean; zero for a constant or a category.</summary>
    public double LogLength { get; }

    /// <summary>The term over all rows, in which a category's gap is -1. A measurement with gaps has no values here.</summary>
    public Term Whole { get; }

    /// <summary>The same with no level pooled, for dividing the rows into strata.</summary>
    public Term Levels { get; }

    public bool IsGap(int row) => Values is null ? Levels.Codes![row] < 0 : double.IsNaN(Values[row]);

    /// <summary>The variables with their rows sorted by value, so that sums of doubles do not depend on the order they came in.</summary>
    public static BnVariable[] InCanonicalOrder(BnVariable[] variables)
    {
        int[] order = [.. Enumerable.Range(0, variables[0].Length)];
        double[] keys = new double[order.Length];

        // Each run of rows that agree so far is sorted by the next column.
        Stack<(int Start, int End, int Column)> runs = new([(0, order.Length, 0)]);
        while (runs.TryPop(out (int Start, int End, int Column) run))
        {
            BnVariable variable = variables[run.Column];
            double[]? values = variable.Measurements;
            for (int i = run.Start; i < run.End; i++)
            {
                keys[i] = values is null ? variable.Codes![order[i]] : values[order[i]];
            }

            Array.Sort(keys, order, run.Start, run.End - run.Start);
            for (int start = run.Start, end = start; start < run.End && run.Column + 1 < variables.Length; start = end)
            {
                while (end < run.End && keys[end].Equals(keys[start]))
                {
                    end++;
                }

                if (end - start > 1)
                {
                    runs.Push((start, end, run.Column + 1));
                }
            }
        }

        bool isInOrder = true;
        for (int row = 0; row < order.Length; row++)
        {
            isInOrder &= order[row] == row;
        }

        return Array.ConvertAll(variables, variable => isInOrder ? variable : variable.SelectRows(order));
    }

    private static int[] Pooled(int[] codes, DiscreteColumn column)
    {
        int[] indicatorOf = new int[column.LevelCount];
        foreach (
            (int rank, int level) in Enumerable.Range(0, column.LevelCount).OrderByDescending(level => column.CodeCounts[level]).Index()
        )
        {
            indicatorOf[level] = Math.Min(rank, MaxIndicators - 1);
        }

        return Array.ConvertAll(codes, code => code < 0 ? code : indicatorOf[code]);
    }
}
