using MathNet.Numerics.LinearAlgebra;

namespace FastBns.Tests.Reference;

/// <summary>
/// A linear model on a graph, with random weights. Its exact covariances say what is independent and what adjusts, without any path.
/// </summary>
internal sealed class LinearModel
{
    private readonly List<string> nodes;
    private readonly Matrix<double> effects;
    private readonly Matrix<double> covariance;

    public LinearModel(BnGraph dag, Random random)
    {
        nodes = [.. dag.Nodes];
        var weights = Matrix<double>.Build.Dense(nodes.Count, nodes.Count);
        var noise = Matrix<double>.Build.DenseDiagonal(nodes.Count, nodes.Count, _ => 0.5 + random.NextDouble());
        double Weight() => (0.5 + random.NextDouble()) * (random.Next(2) == 0 ? 1 : -1);
        foreach (var edge in dag.Edges)
        {
            var (from, to) = (nodes.IndexOf(edge.From), nodes.IndexOf(edge.To));
            if (edge.Kind == EdgeKind.Directed)
            {
                weights[to, from] = Weight();
                continue;
            }

            var hidden = Vector<double>.Build.Dense(nodes.Count, node => node == from || node == to ? Weight() : 0);
            noise += hidden.OuterProduct(hidden);
        }

        effects = (Matrix<double>.Build.DenseIdentity(nodes.Count) - weights).Inverse();
        covariance = effects * noise * effects.Transpose();
    }

    public static IEnumerable<string[]> Subsets(string[] items) =>
        Enumerable.Range(0, 1 << items.Length).Select(bits => items.Where((_, item) => ((bits >> item) & 1) == 1).ToArray());

    public bool AreIndependent(string x, string y, string[] given) => Math.Abs(Regress(x, y, given).Slope) < 1e-9;

    public bool Adjusts(string x, string y, string[] given) =>
        Math.Abs(Regress(x, y, given).Slope - effects[nodes.IndexOf(y), nodes.IndexOf(x)]) < 1e-9;

    public bool HasEffect(string x, string y) => Math.Abs(effects[nodes.IndexOf(y), nodes.IndexOf(x)]) > 1e-9;

    /// <summary>The slope of y on x beside the others, and the variance of its estimate times the rows.</summary>
    public (double Slope, double Variance) Regress(string x, string y, string[] given)
    {
        int[] members = [.. given.Prepend(y).Prepend(x).Select(node => nodes.IndexOf(node))];
        var precision = Matrix<double>.Build.Dense(members.Length, members.Length, (a, b) => covariance[members[a], members[b]]).Inverse();
        var slope = -precision[0, 1] / precision[1, 1];
        return (slope, (precision[0, 0] / precision[1, 1]) - (slope * slope));
    }
}
