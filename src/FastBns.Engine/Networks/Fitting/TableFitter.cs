using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Fitting;

/// <summary>Extends a graph to a DAG and estimates its tables from data.</summary>
internal static class TableFitter
{
    /// <param name="graph">The structure.</param>
    /// <param name="dataset">The data. A row with a gap in a node or its parents is left out of that node's table.</param>
    /// <param name="prior">The Dirichlet pseudo-count added to every cell; zero for maximum likelihood.</param>
    /// <param name="warn">Told when the graph has no consistent extension, and of arrows that are dropped.</param>
    public static BnNetwork Fit(BnGraph graph, BnDataset dataset, double prior, Action<string> warn)
    {
        if (dataset.IsContinuous)
        {
            throw new BnException(
                "TestDoesNotFitData",
                $"Tables need categories, but '{dataset.Name}' is continuous. Fit it with -Model Regression, or import it with -Bins."
            );
        }

        int[][] parents = NetworkStructure.ParentsOf(graph, dataset, warn);
        NameIndex names = graph.Names;
        Dictionary<string, BnVariable> byName = dataset.Variables.ToDictionary(variable => variable.Name);
        bool isMixed = graph.Learner?.UsesBinnedValues == true;
        int[][] kept = isMixed && dataset.HasBins ? BinnedParents.Trim(graph, dataset, parents) : parents;
        BnEdge[] dropped = BnEdge.InOrder(
            parents.SelectMany((own, node) =>
                own.Except(kept[node]).Select(parent => new BnEdge(names[parent], names[node], EdgeKind.Directed))
            )
        );
        if (dropped.Length > 0)
        {
            warn(
                $"The rows cannot fill tables over all the parents of {Wording.Names(dropped.Select(edge => edge.To).Distinct(), 5)}, "
                    + $"so fitting dropped {Wording.Edges(dropped)}. "
                    + "ConvertTo-BnNetwork -Model Regression keeps every arrow."
            );
        }

        BnVariable[][] families =
        [
            .. graph.Nodes.Select(node =>
                (BnVariable[])[.. kept[names.Resolve(node)].Select(parent => byName[names[parent]]), byName[node]]
            ),
        ];
        CheckSizes(families);
        IEnumerable<BnNetworkNode> nodes = families.Select(family => FitNode(family[^1], family[..^1], prior));
        return NetworkStructure.Assemble(graph, nodes, dropped, new BnFitSettings { Prior = prior });
    }

    public static double CellsOf(IEnumerable<BnVariable> family) =>
        family.Aggregate(1.0, (cells, variable) => cells * variable.Levels.Count);

    private static void CheckSizes(BnVariable[][] families)
    {
        BnVariable[] largest = families.MaxBy(CellsOf)!;
        if (CellsOf(largest) > BnNetwork.MaxTableCells || families.Sum(CellsOf) > BnNetwork.MaxCells)
        {
            throw new BnException(
                "TableTooLarge",
                $"The table of '{largest[^1].Name}' given its {Wording.Count(largest.Length - 1, "parent")} would have {Wording.Number(CellsOf(largest))} cells. "
                    + $"The limit is {Wording.Number(BnNetwork.MaxTableCells)} a table and {Wording.Number(BnNetwork.MaxCells)} in all. "
                    + "Use -Model Regression, merge levels, or learn a sparser graph with a lower -Alpha or -MaxParents."
            );
        }
    }

    public static BnNetworkNode FitNode(BnVariable node, BnVariable[] parents, double prior)
    {
        DiscreteColumn[] family = [.. parents.Select(parent => parent.Codes!), node.Codes!];
        double[] table = new double[(int)CellsOf([.. parents, node])];
        bool[] isEmpty = new bool[table.Length / node.Levels.Count];
        Array.Fill(table, prior);
        Array.Fill(isEmpty, true);
        for (int row = 0; row < node.Length; row++)
        {
            if (DiscreteColumn.CombinationOf(family, row) is >= 0 and int cell)
            {
                table[cell]++;
                isEmpty[cell / node.Levels.Count] = false;
            }
        }

        Distributions.Normalize(table, node.Levels.Count);
        return new BnNetworkNode(node.Name, node.Levels, parents.Select(parent => parent.Name), table)
        {
            IsEmptyCombination = isEmpty,
            Style = node.Style,
            TrainingRange = Bins.OfLabels(node.Levels) is { AreObserved: false } ? node.FindRange() : null,
        };
    }
}
