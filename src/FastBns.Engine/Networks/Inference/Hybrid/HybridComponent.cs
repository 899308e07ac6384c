namespace FastBns.Inference;

/// <summary>A <see cref="HiddenComponent"/> of a network with regressions, sorted by what solving it needs.</summary>
internal sealed class HybridComponent
{
    private readonly HashSet<int> hidden;

    /// <param name="network">The network.</param>
    /// <param name="part">The nodes.</param>
    /// <param name="restrictions">For every node of the network.</param>
    public HybridComponent(BnNetwork network, HiddenComponent part, Restriction?[] restrictions)
    {
        Network = network;
        Restrictions = restrictions;
        hidden = [.. part.Hidden];
        HashSet<int> tables = [.. part.Tables];
        Order = [.. part.Tables.OrderBy(node => network.TopologicalRanks[node])];
        IsDrawn = Array.ConvertAll(Order, hidden.Contains);
        Categories = Array.FindAll(part.Hidden, node => !network.Nodes[node].IsContinuous);
        Measurements = Array.FindAll(part.Hidden, node => network.Nodes[node].IsContinuous);
        LevelCounts = Array.ConvertAll(Categories, node => network.Nodes[node].LevelCount);
        Combinations = LevelCounts.Aggregate(1.0, (product, count) => product * count);
        Children = part.Hidden.ToDictionary(node => node, node => Array.FindAll(network.ChildNumbers[node], tables.Contains));
        OfMeasurements = [.. Measurements.SelectMany(node => Children[node].Append(node)).Distinct().Order()];
        OfCategoriesAlone = [.. part.Tables.Except(OfMeasurements)];
    }

    public BnNetwork Network { get; }

    public Restriction?[] Restrictions { get; }

    /// <summary>The hidden nodes and their observed children, parents first.</summary>
    public int[] Order { get; }

    /// <summary>Whether each node of <see cref="Order"/> is hidden.</summary>
    public bool[] IsDrawn { get; }

    /// <summary>The hidden categories.</summary>
    public int[] Categories { get; }

    public int[] LevelCounts { get; }

    /// <summary>The number of joint levels of the hidden categories.</summary>
    public double Combinations { get; }

    /// <summary>The hidden measurements.</summary>
    public int[] Measurements { get; }

    /// <summary>Those of each hidden node that bear on the answer.</summary>
    public Dictionary<int, int[]> Children { get; }

    /// <summary>The nodes whose families hold a hidden measurement.</summary>
    public int[] OfMeasurements { get; }

    /// <summary>The other nodes.</summary>
    public int[] OfCategoriesAlone { get; }

    public bool IsHidden(int node) => hidden.Contains(node);
}
