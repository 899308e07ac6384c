using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>
/// A component whose hidden nodes are all categories, as a network of tables for the junction tree. Each observed node and each
/// restriction becomes an observed child with two levels, whose table is its likelihood.
/// </summary>
internal sealed class ReducedNetwork
{
    private readonly HybridComponent part;
    private readonly int[] restricted;
    private readonly int[][] hiddenParents;
    private readonly BnNetwork network;
    private readonly Observations row;
    private readonly JunctionTree? tree;

    private ReducedNetwork(HybridComponent part, int[][] hiddenParents, long memoryLimit)
    {
        this.part = part;
        this.hiddenParents = hiddenParents;
        restricted = Array.FindAll(part.Categories, node => part.Restrictions[node] is not null);
        IReadOnlyList<BnNetworkNode> nodes = part.Network.Nodes;
        BnNetworkNode NodeOf(string name, IReadOnlyList<string> levels, int[] parents) =>
            new(name, levels, parents.Select(parent => $"{parent}"), new double[(int)CombinationsOf(part, parents) * levels.Count]);
        string[] twoLevels = ["seen", "not seen"];
        network = new BnNetwork(
            part.Network.Name,
            [
                .. part.Order.Select((node, i) => NodeOf($"{node}", part.IsDrawn[i] ? nodes[node].Levels : twoLevels, hiddenParents[i])),
                .. restricted.Select(node => NodeOf($"{node} allowed", twoLevels, [node])),
            ]
        );
        int[] levels = [.. part.IsDrawn.Select(isHidden => isHidden ? -1 : 0), .. new int[restricted.Length]],
            all = [.. Enumerable.Range(0, levels.Length)];
        row = new Observations(network, levels);
        tree = TreeStore.Of(network).TryGet(new HiddenComponent(Array.FindAll(all, node => levels[node] < 0), all), memoryLimit);
    }

    /// <summary>Null if the tables or the tree would be too large.</summary>
    public static ReducedNetwork? TryCreate(HybridComponent part, long memoryLimit)
    {
        int[][] hiddenParents = [.. part.Order.Select(node => Array.FindAll(part.Network.ParentNumbers[node], part.IsHidden))];
        double cells = part.Order.Select((node, i) => CombinationsOf(part, hiddenParents[i]) * part.Network.Nodes[node].LevelCount).Sum();
        return cells * sizeof(double) <= Math.Min(memoryLimit, BnNetwork.MaxTableCells)
            && new ReducedNetwork(part, hiddenParents, memoryLimit) is { tree: not null } reduced
            ? reduced
            : null;
    }

    public Solution Solve(Assignment assignment, int[] wanted, CancellationToken cancellation)
    {
        double logScale = 0;
        for (int i = 0; i < part.Order.Length; i++)
        {
            logScale += Fill(i, assignment);
        }

        for (int i = 0; i < restricted.Length; i++)
        {
            double[] weights = part.Restrictions[restricted[i]]!.Weights!;
            for (int level = 0; level < weights.Length; level++)
            {
                network.Tables[part.Order.Length + i][2 * level] = weights[level];
                network.Tables[part.Order.Length + i][(2 * level) + 1] = 1 - weights[level];
            }
        }

        int[] places = Array.ConvertAll(wanted, node => Array.IndexOf(part.Order, node));
        Propagator propagator = new(network.Tables, row, cancellation);
        propagator.Run(tree!, [0], places.Contains);
        Belief BeliefAt(int place) => new LevelBelief([.. propagator.MarginalOf(Array.Find(tree!.Cliques, each => each.Node == place)!)]);
        double logEvidence = logScale + propagator.LogEvidenceOf(0);
        return double.IsFinite(logEvidence) ? new Solution(logEvidence, Array.ConvertAll(places, BeliefAt)) : Solution.Impossible;
    }

    private static double CombinationsOf(HybridComponent part, int[] nodes) =>
        nodes.Aggregate(1.0, (product, node) => product * part.Network.Nodes[node].LevelCount);

    /// <summary>Returns the logarithm of what a likelihood was divided by, to make it a probability.</summary>
    private double Fill(int place, Assignment assignment)
    {
        int node = part.Order[place],
            levels = network.Nodes[place].LevelCount,
            cell = 0;
        int[] parents = hiddenParents[place],
            counts = Array.ConvertAll(parents, parent => part.Network.Nodes[parent].LevelCount);
        double[] table = network.Tables[place];
        double most = double.MinValue;
        Array.ForEach(parents, parent => assignment.Values[parent] = 0);
        do
        {
            if (part.IsDrawn[place])
            {
                assignment.ProbabilitiesOf(node).CopyTo(table.AsSpan(cell));
            }
            else
            {
                table[cell] = assignment.LogLikelihoodOf(node);
                most = Math.Max(most, table[cell]);
            }

            cell += levels;
        } while (Odometer.Advance(assignment.Values, parents, counts));

        if (part.IsDrawn[place])
        {
            return 0;
        }

        for (cell = 0; cell < table.Length; cell += 2)
        {
            table[cell] = Assignment.WeightOf(table[cell] - most);
            table[cell + 1] = 1 - table[cell];
        }

        return most;
    }
}
