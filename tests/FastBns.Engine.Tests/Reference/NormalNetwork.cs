using FastBns.Networks;
using MathNet.Numerics.LinearAlgebra;

namespace FastBns.Tests.Reference;

/// <summary>A random linear network, with its answers from the joint normal distribution.</summary>
internal sealed class NormalNetwork
{
    private readonly LinearNode[] nodes;

    public NormalNetwork(Random random, int size)
    {
        LinearNode NodeOf(int node)
        {
            string[] parents = [.. Enumerable.Range(0, node).Where(_ => random.Next(node + 1) < 2).Select(parent => $"N{parent}")];
            var slopes = Simulation.Column(parents.Length, _ => random.NextNormal());
            return new LinearNode($"N{node}", parents, 100 * random.NextNormal(), slopes, 0.5 + (2 * random.NextDouble()));
        }

        nodes = [.. Enumerable.Range(0, size).Select(NodeOf)];
        Network = LinearNode.ToNetwork("linear", nodes, default);
    }

    public BnNetwork Network { get; }

    public (double Mean, double Variance) Posterior(int target, Dictionary<int, double> given, Dictionary<int, double> set)
    {
        var (means, covariance) = Joint(set);
        if (given.Count == 0)
        {
            return (means[target], covariance[target, target]);
        }

        var (offsets, among) = Seen(given, means, covariance);
        var with = Vector<double>.Build.DenseOfEnumerable(given.Keys.Select(node => covariance[target, node]));
        return (means[target] + (with * among.Solve(offsets)), covariance[target, target] - (with * among.Solve(with)));
    }

    public double LogDensity(Dictionary<int, double> given)
    {
        var (means, covariance) = Joint([]);
        var (offsets, among) = Seen(given, means, covariance);
        return -((offsets * among.Solve(offsets)) + Math.Log(among.Determinant()) + (given.Count * Math.Log(2 * Math.PI))) / 2;
    }

    private static (Vector<double>, Matrix<double>) Seen(Dictionary<int, double> given, Vector<double> means, Matrix<double> covariance)
    {
        int[] seen = [.. given.Keys];
        return (
            Vector<double>.Build.Dense(seen.Length, i => given[seen[i]] - means[seen[i]]),
            Matrix<double>.Build.Dense(seen.Length, seen.Length, (i, j) => covariance[seen[i], seen[j]])
        );
    }

    private (Vector<double> Means, Matrix<double> Covariance) Joint(Dictionary<int, double> set)
    {
        double SlopeOf(int child, int parent) =>
            !set.ContainsKey(child) && Array.IndexOf(nodes[child].Parents, $"N{parent}") is >= 0 and var place
                ? nodes[child].Slopes[place]
                : 0;
        var size = nodes.Length;
        var total = (Matrix<double>.Build.DenseIdentity(size) - Matrix<double>.Build.Dense(size, size, SlopeOf)).Inverse();
        var noise = Matrix<double>.Build.DenseDiagonal(size, size, node => set.ContainsKey(node) ? 0 : nodes[node].Variance);
        var intercepts = Vector<double>.Build.Dense(size, node => set.GetValueOrDefault(node, nodes[node].Intercept));
        return (total * intercepts, total * noise * total.Transpose());
    }
}
