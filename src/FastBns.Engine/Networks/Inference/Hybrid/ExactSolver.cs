using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>Solves a component without sampling, where its form allows that at a bearable cost.</summary>
/// <param name="assignment">Holds the observed values.</param>
/// <param name="mostSteps">Roughly, the evaluations of a node that one component may cost.</param>
/// <param name="options">How to run.</param>
internal sealed class ExactSolver(Assignment assignment, double mostSteps, InferenceOptions options)
{
    // Up to here, going through the joint levels costs less than a junction tree.
    private const int FewCombinations = 32;
    private const int PointsOfQuadrature = 200;
    private const int MostKeptTrees = 256;

    private readonly Quadrature quadrature = new(assignment);
    private readonly Dictionary<HybridComponent, ReducedNetwork?> reduced = [];

    /// <summary>Null if it must be sampled.</summary>
    public Solution? TrySolve(HybridComponent part, int[] wanted)
    {
        int free = part.Measurements.Length;
        if (free == 0 && part.Combinations > FewCombinations && ReducedOf(part) is { } tables)
        {
            return tables.Solve(assignment, wanted, options.Cancellation);
        }

        bool isNormal = free > 0 && JointNormal.Holds(part, assignment);
        double steps =
            free == 0 ? 0
            : isNormal ? (4.0 * part.OfMeasurements.Length) + (Math.Pow(free, 3) / 300)
            : free == 1 ? PointsOfQuadrature * part.OfMeasurements.Length
            : double.PositiveInfinity;
        bool isAffordable =
            double.IsFinite(steps) && (part.Combinations == 1 || part.Combinations * (steps + part.Order.Length) <= mostSteps);
        return isAffordable ? Enumerate(part, wanted, isNormal) : null;
    }

    private ReducedNetwork? ReducedOf(HybridComponent part)
    {
        if (!reduced.TryGetValue(part, out ReducedNetwork? network))
        {
            if (reduced.Count == MostKeptTrees)
            {
                reduced.Clear();
            }

            network = reduced[part] = ReducedNetwork.TryCreate(part, (long)Math.Min(options.MemoryLimit, 100 * mostSteps));
        }

        return network;
    }

    /// <summary>Goes through the joint levels of the categories, and integrates the measurements out of each.</summary>
    private Solution Enumerate(HybridComponent part, int[] wanted, bool isNormal)
    {
        int[] measurements = part.Measurements.Length == 0 ? [] : Array.FindAll(wanted, node => part.Network.Nodes[node].IsContinuous);
        double[] logs = new double[(int)part.Combinations];
        Belief[][] beliefs = new Belief[logs.Length][];
        Array.ForEach(part.Categories, node => assignment.Values[node] = 0);
        for (int i = 0; i < logs.Length; i++, Odometer.Advance(assignment.Values, part.Categories, part.LevelCounts))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            logs[i] = assignment.LogLikelihoodOf(part.OfCategoriesAlone) + LogShareAllowed(part);
            if (part.Measurements.Length > 0 && double.IsFinite(logs[i]))
            {
                Solution inner = isNormal
                    ? JointNormal.Solve(part, assignment, measurements, options.Cancellation)
                    : quadrature.Solve(part, measurements.Length > 0);
                logs[i] += inner.LogEvidence;
                beliefs[i] = inner.Beliefs;
            }
        }

        double most = logs.Max();
        if (!double.IsFinite(most))
        {
            return Solution.Impossible;
        }

        double[] weights = Array.ConvertAll(logs, log => Assignment.WeightOf(log - most));
        double total = weights.Sum();
        Belief BeliefOf(int node)
        {
            if (Array.IndexOf(measurements, node) is not (>= 0 and int place))
            {
                return MarginalOf(part, node, weights, total);
            }

            IEnumerable<int> possible = Enumerable.Range(0, weights.Length).Where(i => weights[i] > 0);
            return weights.Length == 1
                ? beliefs[0][place]
                : new MixedBelief(possible.Select(i => (weights[i] / total, (ValueBelief)beliefs[i][place])));
        }

        return new Solution(most + Assignment.LogOf(total), Array.ConvertAll(wanted, BeliefOf));
    }

    private static LevelBelief MarginalOf(HybridComponent part, int node, double[] weights, double total)
    {
        int place = Array.IndexOf(part.Categories, node),
            stride = 1;
        foreach (int count in part.LevelCounts.AsSpan(place + 1))
        {
            stride *= count;
        }

        double[] probabilities = new double[part.LevelCounts[place]];
        for (int i = 0; i < weights.Length; i++)
        {
            probabilities[i / stride % probabilities.Length] += weights[i] / total;
        }

        return new LevelBelief(probabilities);
    }

    private double LogShareAllowed(HybridComponent part)
    {
        double sum = 0;
        foreach (int node in part.Categories)
        {
            sum += part.Restrictions[node] is { } restriction ? Assignment.LogOf(restriction.Weights![(int)assignment.Values[node]]) : 0;
        }

        return sum;
    }
}
