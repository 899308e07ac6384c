using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Networks;

/// <summary>One worker's values for the nodes of a network, and each node's distribution given its parents' values.</summary>
internal sealed class Assignment(BnNetwork network)
{
    private readonly BnNetworkNode[] nodes = [.. network.Nodes];
    private readonly double[] scratch = new double[network.Nodes.Max(node => node.Levels.Count)];

    /// <summary>Each node's measurement, or the number of its level.</summary>
    public double[] Values { get; } = new double[network.Nodes.Count];

    /// <summary>Null for a category.</summary>
    public MeasurementRegression? MeasurementOf(int node) => nodes[node].Measurement;

    public ConditionalValue ConditionalOf(int node) =>
        nodes[node].Measurement!.Given(new ParentValues(Values, network.ParentNumbers[node]));

    /// <summary>Of a category's levels. Good until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> ProbabilitiesOf(int node)
    {
        BnNetworkNode own = nodes[node];
        int levels = own.LevelCount;
        if (!own.HasTable)
        {
            ((LogisticRegression)own.Regression!).FindProbabilities(
                new ParentValues(Values, network.ParentNumbers[node]),
                scratch.AsSpan(0, levels)
            );
            return scratch.AsSpan(0, levels);
        }

        int combination = 0;
        foreach (int parent in network.ParentNumbers[node])
        {
            combination = (combination * nodes[parent].LevelCount) + (int)Values[parent];
        }

        return own.Table.AsSpan(combination * levels, levels);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogLikelihoodOf(int node) =>
        MeasurementOf(node) is null ? LogOf(ProbabilitiesOf(node)[(int)Values[node]]) : ConditionalOf(node).LogLikelihood(Values[node]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogLikelihoodOf(int[] someNodes)
    {
        double sum = 0;
        foreach (int node in someNodes)
        {
            sum += LogLikelihoodOf(node);
        }

        return sum;
    }

    /// <summary>Gives a node a value at random, given its parents.</summary>
    public void Draw(int node, SeededRandom random) =>
        Values[node] = MeasurementOf(node) is null ? random.Pick(ProbabilitiesOf(node)) : ConditionalOf(node).Draw(random);

    /// <summary>The probabilities of a category's levels given its parents and some children. Its own value is left as it was.</summary>
    /// <param name="node">The category.</param>
    /// <param name="children">Those that count.</param>
    /// <param name="weights">What is known of its levels, if anything.</param>
    /// <param name="probabilities">Takes the result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindPosterior(int node, int[] children, double[]? weights, Span<double> probabilities)
    {
        ProbabilitiesOf(node).CopyTo(probabilities);
        if (children.Length == 0 && weights is null)
        {
            return;
        }

        double own = Values[node],
            most = double.MinValue;
        for (int level = 0; level < probabilities.Length; level++)
        {
            Values[node] = level;
            probabilities[level] = LogOf(probabilities[level] * (weights?[level] ?? 1)) + LogLikelihoodOf(children);
            most = Math.Max(most, probabilities[level]);
        }

        Values[node] = own;
        foreach (ref double probability in probabilities)
        {
            probability = WeightOf(probability - most);
        }

        Distributions.Normalize(probabilities, probabilities.Length);
    }

    /// <summary>The inverse of <see cref="LogOf"/>. It is zero for NaN, which is one impossibility over another.</summary>
    public static double WeightOf(double log) => log > -700 ? PortableMath.Exp(log) : 0;

    public static double LogOf(double probability) =>
        probability > 0 ? PortableMath.Log(Math.Max(probability, 1e-305)) : double.NegativeInfinity;
}
