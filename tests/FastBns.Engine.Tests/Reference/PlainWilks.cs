using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace FastBns.Tests.Reference;

/// <summary>Wilks' lambda from the canonical correlations of residuals, by Gram-Schmidt on whole columns.</summary>
internal static class PlainWilks
{
    public static (double Statistic, double Df, double P) Run(BnVariable x, BnVariable y, BnVariable[] given, int[] rows)
    {
        Vector<double> Column(Func<int, double> valueOf) => Vector<double>.Build.Dense(rows.Length, i => valueOf(rows[i]));
        IEnumerable<Vector<double>> Indicators(Func<int, string> key) =>
            rows.Select(key).Distinct().Select(level => Column(row => key(row) == level ? 1 : 0));
        IEnumerable<Vector<double>> ColumnsOf(BnVariable variable) =>
            variable.Measurements is { } values ? [Column(row => values[row])] : Indicators(row => $"{variable.Codes[row]}");

        var categories = given.Where(variable => variable.Measurements is null).ToArray();
        var design = Extend(
            [],
            Indicators(row => string.Join(' ', categories.Select(variable => variable.Codes[row])))
                .Concat(given.Except(categories).SelectMany(ColumnsOf))
        );
        var xs = Extend(design, ColumnsOf(x));
        var ys = Extend(design, ColumnsOf(y));
        double p = xs.Count,
            q = ys.Count,
            residualDf = rows.Length - design.Count;
        if (p * q == 0 || residualDf < p + q)
        {
            return (0, 0, 1);
        }

        var cosines = Matrix<double>.Build.Dense(xs.Count, ys.Count, (i, j) => xs[i] * ys[j]);
        var lambda = (Matrix<double>.Build.DenseIdentity(ys.Count) - cosines.TransposeThisAndMultiply(cosines)).Determinant();
        double factor = residualDf - ((p + q + 1) / 2),
            root = (p * p) + (q * q) > 5 ? Math.Sqrt(((p * p * q * q) - 4) / ((p * p) + (q * q) - 5)) : 1;
        return (
            -factor * Math.Log(lambda),
            p * q,
            Beta.CDF(((factor * root) - (p * q / 2) + 1) / 2, p * q / 2, Math.Pow(lambda, 1 / root))
        );
    }

    /// <summary>Unit vectors for what the columns add to the basis.</summary>
    public static List<Vector<double>> Extend(List<Vector<double>> basis, IEnumerable<Vector<double>> columns)
    {
        List<Vector<double>> added = [];
        foreach (var column in columns)
        {
            var residual = basis.Concat(added).Aggregate(column, (left, unit) => left - (unit * (unit * left)));
            if (residual.L2Norm() > 1e-6 * column.L2Norm())
            {
                added.Add(residual.Normalize(2));
            }
        }

        return added;
    }
}
