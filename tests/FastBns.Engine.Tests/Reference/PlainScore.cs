using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FastBns.Tests.Reference;

/// <summary>The scores as the textbooks write them, for data without gaps.</summary>
internal static class PlainScore
{
    public static double BDeu(BnVariable node, BnVariable[] parents, double sampleSize)
    {
        var perStratum = sampleSize / parents.Aggregate(1.0, (strata, parent) => strata * parent.Levels.Count);
        var perCell = perStratum / node.Levels.Count;
        return Strata(node, parents)
            .Sum(rows =>
                Rise(perStratum, 0) - Rise(perStratum, rows.Count())
                + rows.CountBy(row => node.Codes[row]).Sum(cell => Rise(perCell, cell.Value) - Rise(perCell, 0))
            );
    }

    public static double Bic(BnVariable node, BnVariable[] parents) =>
        Strata(node, parents)
            .Sum(rows => rows.CountBy(row => node.Codes[row]).Sum(cell => cell.Value * Math.Log((double)cell.Value / rows.Count())))
        - (parents.Aggregate(node.Levels.Count - 1.0, (count, parent) => count * parent.Levels.Count) * Math.Log(node.Length) / 2);

    /// <summary>A measurement regressed on measurements, with a mean for each joint level of the categories.</summary>
    public static double NormalBic(BnVariable node, BnVariable[] parents)
    {
        double[][] columns =
        [
            .. Strata(node, [.. parents.Where(parent => parent.Measurements is null)])
                .Select(rows => Enumerable.Range(0, node.Length).Select(row => rows.Contains(row) ? 1.0 : 0).ToArray()),
            .. parents.Select(parent => parent.Measurements).OfType<double[]>(),
        ];
        var design = Matrix<double>.Build.DenseOfColumnArrays(columns);
        var values = Vector<double>.Build.Dense(node.Measurements);
        var residuals = values - (design * design.QR().Solve(values));
        var deviation = Math.Sqrt(residuals.DotProduct(residuals) / (node.Length - columns.Length));
        return residuals.Sum(residual => MathNet.Numerics.Distributions.Normal.PDFLn(0, deviation, residual))
            - ((columns.Length + 1) * Math.Log(node.Length) / 2);
    }

    /// <summary>The best BDeu of any DAG, by trying every set of parents and every sink of every subset.</summary>
    public static double Optimum(BnVariable[] variables, double edgePenalty)
    {
        var sets = 1 << variables.Length;
        var bestWithin = new double[variables.Length, sets];
        var best = new double[sets];
        for (var set = 0; set < sets; set++)
        {
            int[] members = [.. Enumerable.Range(0, variables.Length).Where(member => (set >> member) % 2 == 1)];
            foreach (var node in Enumerable.Range(0, variables.Length).Except(members))
            {
                var own = BDeu(variables[node], [.. members.Select(member => variables[member])], 1) - (edgePenalty * members.Length);
                bestWithin[node, set] = members.Select(member => bestWithin[node, set ^ (1 << member)]).Append(own).Max();
            }

            best[set] = set == 0 ? 0 : members.Max(sink => best[set ^ (1 << sink)] + bestWithin[sink, set ^ (1 << sink)]);
        }

        return best[^1];
    }

    private static double Rise(double prior, int count) => SpecialFunctions.GammaLn(prior + count);

    private static IEnumerable<IGrouping<long, int>> Strata(BnVariable node, BnVariable[] parents) =>
        Enumerable.Range(0, node.Length).GroupBy(row => parents.Aggregate(0L, (key, parent) => (key * 307) + parent.Codes[row]));
}
