using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FastBns.Tests.Reference;

/// <summary>The tests straight from their definitions, sharing no code with the engine.</summary>
internal sealed class PlainTest(BnDataset dataset, PcSettings settings)
{
    private readonly BnVariable[] variables = [.. dataset.Variables.OrderBy(variable => variable.Name, StringComparer.Ordinal)];
    private readonly Dictionary<string, (double, double, double)> known = [];
    private readonly HashSet<string> shortOfRows = [];
    private readonly double[] logFactorials = [.. Enumerable.Range(0, dataset.RowCount + 1).Select(SpecialFunctions.FactorialLn)];

    public (double Statistic, double Df, double P) Run(int x, int y, int[] given)
    {
        var key = KeyOf(x, y, given);
        return known.TryGetValue(key, out var result)
            ? result
            : known[key] = Compute(x, y, given);
    }

    public int[] CompleteRows(int[] members) =>
        [.. Enumerable.Range(0, dataset.RowCount).Where(row => members.All(variable => !variables[variable].IsMissing(row)))];

    /// <summary>
    /// The statistic less some multiple of its df, per row and to seven digits. Fisher's z gives way to Bartlett's statistic.
    /// </summary>
    public double Gain(int x, int y, int[] given, double penalty)
    {
        var rows = CompleteRows([x, y, .. given]);
        var (statistic, df, _) = dataset.IsContinuous ? Wilks(x, y, given) : Run(x, y, given);
        return Independence.TestResult.Comparable((statistic - (penalty * df)) / Math.Max(1, rows.Length));
    }

    public bool IsUntestable(int x, int y, int[] given) => Run(x, y, given).Df == 0 || shortOfRows.Contains(KeyOf(x, y, given));

    private static string KeyOf(int x, int y, int[] given) => $"{Math.Min(x, y)} {Math.Max(x, y)} {string.Join(' ', given)}";

    private (double, double, double) Compute(int x, int y, int[] given) =>
        settings.Test == IndependenceTest.Mixed && given.Append(x).Append(y).Any(variable => variables[variable].Measurements is not null)
            ? Wilks(x, y, given)
        : dataset.IsContinuous ? FisherZ(x, y, given)
        : Discrete(x, y, given);

    private (double, double, double) Wilks(int x, int y, int[] given) =>
        PlainWilks.Run(variables[x], variables[y], [.. given.Select(variable => variables[variable])], CompleteRows([x, y, .. given]));

    private (double, double, double) Discrete(int x, int y, int[] given)
    {
        int Code(int variable, int row) => variables[variable].Codes[row];
        int Levels(int variable) => variables[variable].Levels.Count;
        var rows = CompleteRows([x, y, .. given]);
        double statistic = 0,
            df = 0,
            mean = 0;
        foreach (
            var stratum in rows.GroupBy(row =>
                given.Aggregate(UInt128.Zero, (key, variable) => (key * (uint)Levels(variable)) + (uint)Code(variable, row))
            )
        )
        {
            var byX = stratum.CountBy(row => Code(x, row)).ToDictionary();
            var byY = stratum.CountBy(row => Code(y, row)).ToDictionary();
            var cells = stratum.CountBy(row => (Code(x, row), Code(y, row))).ToDictionary();
            double total = stratum.Count();
            df += (byX.Count - 1) * (byY.Count - 1);
            foreach (var (a, b) in byX.SelectMany(a => byY.Select(b => (a, b))))
            {
                double observed = cells.GetValueOrDefault((a.Key, b.Key)),
                    expected = (double)a.Value * b.Value / total;
                statistic +=
                    settings.Test == IndependenceTest.ChiSquared ? Math.Pow(observed - expected, 2) / expected
                    : observed > 0 ? 2 * observed * Math.Log(observed / expected)
                    : 0;
                mean += settings.DegreesOfFreedom == DegreesOfFreedom.Expected ? CellMean((int)total, a.Value, b.Value) : 0;
            }
        }

        var strata = given.Aggregate(1.0, (product, variable) => product * Levels(variable));
        df = settings.DegreesOfFreedom switch
        {
            DegreesOfFreedom.Classic => (Levels(x) - 1.0) * (Levels(y) - 1) * strata,
            DegreesOfFreedom.Expected when df > 0 => Math.Max(1, mean),
            _ => df,
        };
        var untested =
            df == 0 || rows.Length < settings.MinRowsPerCell * Levels(x) * Levels(y) * strata || rows.Length < settings.MinRowsPerDf * df;
        shortOfRows.UnionWith(untested ? [KeyOf(x, y, given)] : []);
        return (statistic, df, untested || statistic <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(df / 2, statistic / 2));
    }

    /// <summary>The mean of one cell's term over the hypergeometric distribution.</summary>
    private double CellMean(int total, int xMargin, int yMargin)
    {
        double expected = (double)xMargin * yMargin / total,
            mean = 0;
        for (var n = Math.Max(0, xMargin + yMargin - total); n <= Math.Min(xMargin, yMargin); n++)
        {
            var chance = Math.Exp(LogChoose(xMargin, n) + LogChoose(total - xMargin, yMargin - n) - LogChoose(total, yMargin));
            mean +=
                settings.Test == IndependenceTest.ChiSquared ? chance * (n - expected) * (n - expected) / expected
                : n > 0 ? chance * 2 * n * Math.Log(n / expected)
                : 0;
        }

        return mean;
    }

    private double LogChoose(int n, int k) => logFactorials[n] - logFactorials[k] - logFactorials[n - k];

    private (double, double, double) FisherZ(int x, int y, int[] given)
    {
        var rows = CompleteRows([x, y, .. given]);
        var design = Matrix<double>.Build.Dense(rows.Length, given.Length + 1, (row, column) =>
            column == 0 ? 1 : variables[given[column - 1]].Values[rows[row]]
        );
        Vector<double> Residual(int variable)
        {
            var values = Vector<double>.Build.Dense(rows.Length, row => variables[variable].Values[rows[row]]);
            return values - (design * design.QR().Solve(values));
        }

        double df = rows.Length - given.Length - 3,
            z = Math.Atanh(Residual(x).Normalize(2) * Residual(y).Normalize(2)) * Math.Sqrt(df);
        return (z, df, SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2)));
    }
}
