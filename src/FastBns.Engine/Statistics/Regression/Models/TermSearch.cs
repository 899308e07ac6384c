using System.Runtime.CompilerServices;
using FastBns.Mixed;

namespace FastBns.Regression;

/// <summary>Finds the terms that a model lacks, by a score test of each against its residuals.</summary>
internal static class TermSearch
{
    // A single column that passes this rough statistic gets a full test, if it is among the strongest.
    private const double LeastRoughStatistic = 1.5;
    private const int MostFullTests = 6;

    /// <summary>The candidates whose evidence passes their bar, and by how much, strongest first.</summary>
    /// <param name="model">The fit so far.</param>
    /// <param name="candidates">Those that it has already are passed over.</param>
    /// <param name="barOf">The evidence that a term needs, as a normal score.</param>
    public static List<(DesignTerm Term, double Excess)> Missing(
        Glm model,
        IEnumerable<DesignTerm> candidates,
        Func<DesignTerm, double> barOf
    )
    {
        Design design = model.Design;
        DesignTerm[] terms = [.. candidates.Where(term => !design.Has(term))];
        double[][] variances = model.Variances;
        double[] statistics = design.Workforce.Map(terms, term => RoughStatisticOf(term, model, variances));
        double Excess(int i) => NormalScoreOf(statistics[i], terms[i].FreedomIn(design.Inputs) * variances.Length) - barOf(terms[i]);

        // What the design already fits of a column hides its evidence from the rough test.
        IEnumerable<int> doubtful = Enumerable
            .Range(0, terms.Length)
            .Where(i => terms[i].Categories.Length == 0 && statistics[i] > LeastRoughStatistic && Excess(i) <= 0);
        int[] tested = [.. doubtful.OrderByDescending(Excess).Take(MostFullTests)];
        double[] full = model.ScoresOf(Array.ConvertAll(tested, i => terms[i].ColumnIn(design.Inputs, design.RowCount)!));
        foreach ((int i, double statistic) in tested.Zip(full))
        {
            statistics[i] = statistic;
        }

        return
        [
            .. Enumerable.Range(0, terms.Length).Where(i => Excess(i) > 0).OrderByDescending(Excess).Select(i => (terms[i], Excess(i))),
        ];
    }

    /// <summary>
    /// Of a χ² statistic, by Wilson and Hilferty (1931). The cube root is found by square roots, which round alike everywhere.
    /// </summary>
    private static double NormalScoreOf(double statistic, int freedom)
    {
        double ratio = statistic / freedom,
            root = Math.Sqrt(ratio),
            variance = 2.0 / (9 * freedom);
        for (int step = 0; step < 8; step++)
        {
            root = Math.Sqrt(Math.Sqrt(ratio * root));
        }

        return (root - 1 + variance) / Math.Sqrt(variance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double RoughStatisticOf(DesignTerm term, Glm model, double[][] variances)
    {
        const int RowsPerChunk = 1024;
        Design design = model.Design;
        ModelInput[] inputs = design.Inputs;
        int levels = (int)term.WidthIn(inputs);
        int[]? codes = term.CodesIn(inputs);
        double[] first = term.Measurements is [int input, ..] ? inputs[input].Columns[term.Column] : design.Columns[0],
            second = term.Measurements is [_, int other] ? inputs[other].Columns[0] : design.Columns[0],
            overlaps = new double[variances.Length * levels],
            spreads = new double[overlaps.Length],
            part = new double[levels];
        Span<double> chunk = stackalloc double[RowsPerChunk],
            weighted = stackalloc double[RowsPerChunk];
        void Add(ReadOnlySpan<double> values, int start, Span<double> sums)
        {
            if (codes is null)
            {
                sums[0] += Lanes.Sum(values);
                return;
            }

            int count = Math.Min(values.Length, codes.Length - start);
            Array.Clear(part);
            Term.SumByLevel(codes.AsSpan(start, count), values[..count], part);
            for (int level = 0; level < levels; level++)
            {
                sums[level] += part[level];
            }
        }

        for (int start = 0; start < first.Length; start += RowsPerChunk)
        {
            int length = Math.Min(RowsPerChunk, first.Length - start);
            Span<double> column = chunk[..length],
                work = weighted[..length];
            Lanes.Multiply(first.AsSpan(start), second.AsSpan(start), column);
            for (int equation = 0; equation < variances.Length; equation++)
            {
                Lanes.Multiply(column, model.Residuals[equation].AsSpan(start), work);
                Add(work, start, overlaps.AsSpan(equation * levels));
                Lanes.Multiply(column, variances[equation].AsSpan(start), work);
                Lanes.Multiply(column, work, work);
                Add(work, start, spreads.AsSpan(equation * levels));
            }
        }

        double slack = model.Slack;
        foreach (int _ in term.Measurements)
        {
            slack /= design.RowCount;
        }

        return overlaps.Zip(spreads, (overlap, spread) => overlap * overlap / (spread + slack)).Sum();
    }
}
