namespace FastBns.Graphs;

/// <summary>What perfect tests would show of a DAG of which only some nodes are observed. Hidden nodes stay, without edges.</summary>
/// <param name="dag">The graph, with or without bidirected edges.</param>
/// <param name="isHidden">Whether a node is not observed.</param>
/// <param name="cancellation">Checked for each node.</param>
internal sealed class PagProjection(MarkedGraph dag, Func<int, bool> isHidden, CancellationToken cancellation = default)
{
    private readonly InducingPaths paths = new(dag, isHidden);

    public bool IsAncestor(int node, int other) => paths.IsAncestor(node, other);

    /// <summary>The maximal ancestral graph: an edge for each pair that nothing separates, with a tail at a cause.</summary>
    public MarkedGraph ToMag()
    {
        EdgeMark MarkAt(int node, int other) => IsAncestor(node, other) ? EdgeMark.Tail : EdgeMark.Arrow;
        List<Step> edges = [];
        foreach (int node in Enumerable.Range(0, dag.NodeCount).Where(node => !isHidden(node)))
        {
            cancellation.ThrowIfCancellationRequested();
            edges.AddRange(paths.LaterPartnersOf(node).Select(other => new Step(node, MarkAt(node, other), other, MarkAt(other, node))));
        }

        return new MarkedGraph(dag.NodeCount, edges);
    }

    /// <summary>The marks that every MAG with the same independences shares.</summary>
    public Pag ToPag()
    {
        MarkedGraph mag = ToMag();
        Pag pag = new(mag.NeighbourLists());
        for (int node = 0; node < mag.NodeCount; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int end in mag.UnshieldedCollidersAt(node).Select(ends => ends.One).Distinct())
            {
                pag.Orient(end, "*->", node, MarkReason.Collider);
            }
        }

        // The observed ancestors of two nodes separate them, if anything does.
        bool? IsInSeparator(int one, int node, int other) => IsAncestor(node, one) || IsAncestor(node, other);
        new FciRules(pag, new HashSet<Triple>(), IsInSeparator, cancellation).Apply();
        return pag;
    }
}
