using System.Collections;

namespace FastBns.Graphs;

/// <summary>
/// Finds the pairs that no set of observed nodes separates: those joined by a path on which every node is hidden or a collider, and every
/// collider causes one of the ends (Richardson and Spirtes, 2002).
/// </summary>
/// <param name="dag">The graph, with or without bidirected edges.</param>
/// <param name="isHidden">Whether a node is not observed.</param>
internal sealed class InducingPaths(MarkedGraph dag, Func<int, bool> isHidden)
{
    private readonly BitArray?[] ancestors = new BitArray[dag.NodeCount];

    /// <summary>A node counts among its own ancestors.</summary>
    public bool IsAncestor(int node, int other) => (ancestors[other] ??= FindAncestors(other))[node];

    /// <summary>The observed nodes with a higher number that nothing separates from an observed node, ascending.</summary>
    public IEnumerable<int> LaterPartnersOf(int node) =>
        WalkFrom(node, _ => true)
            .Nodes.Where(other => other > node && !isHidden(other))
            .Where(other => WalkFrom(node, passed => IsAncestor(passed, node) || IsAncestor(passed, other)).Reaches(other));

    private Walk WalkFrom(int start, Func<int, bool> mayEnter) =>
        new(
            dag,
            [start],
            (arrival, step) => (arrival is not { } last || last.CollidesWith(step) || isHidden(step.From)) && mayEnter(step.To)
        );

    private BitArray FindAncestors(int node)
    {
        BitArray found = new(dag.NodeCount);
        foreach (int ancestor in dag.Ancestors(node).Nodes)
        {
            found[ancestor] = true;
        }

        return found;
    }
}
