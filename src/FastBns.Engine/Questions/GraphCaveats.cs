using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Questions;

/// <summary>Warns where an answer rests on something that its graph does not settle.</summary>
internal sealed class GraphCaveats(BnGraph graph, CausalDiagram diagram, Action<string> warn)
{
    /// <summary>The share of a bootstrap's replicates below which an arrow's direction is in doubt.</summary>
    public const double SureDirection = 0.75;

    /// <summary>An open path between nodes runs among their ancestors, so nothing elsewhere matters.</summary>
    public void CheckAncestorsOf(IReadOnlyList<int> nodes)
    {
        int[] above = [.. new Walk(diagram.Drawn, nodes, (_, step) => step.ToMark != EdgeMark.Arrow).Nodes];

        // A collider that the data showed and the PAG lacks could make a confounded arrow look visible.
        HashSet<string> skipped = diagram.IsPag ? [.. graph.Conflicts.Where(each => each.Y is not null).Select(each => each.Z)] : [];
        bool IsDoubtful(int node) => diagram.Doubtful.Contains(node) || skipped.Contains(ColumnOf(node));
        if (above.Where(IsDoubtful).Select(ColumnOf).Distinct().ToArray() is [_, ..] places)
        {
            string named = Wording.Names(places, 5);
            warn(
                diagram.IsPag
                    ? $"The marks at {named} are in conflict or do not settle whether arrows meet, "
                        + "so the answer holds for one choice only. Correct the edges there with Edit-BnGraph."
                    : $"The graph does not settle whether arrows meet at {named}, so the answer holds for one choice only. "
                        + "Direct the undirected edges there with Edit-BnGraph -Add."
            );
        }

        if (above.Select(ColumnOf).Intersect(graph.NodesLackingCauses).ToArray() is [_, ..] cut)
        {
            warn($"This part of '{graph.Name}' lacks causes of {Wording.Names(cut, 5)}, so the answer may be wrong. Ask the whole graph.");
        }
    }

    /// <summary>The edges at these nodes decide which variables are confounders and which are effects.</summary>
    public void CheckDirectionsAt(IReadOnlySet<int> nodes)
    {
        Step[] forced =
        [
            .. nodes
                .SelectMany(node => diagram.Drawn.StepsFrom(node).Where(step => step.IsUndirected))
                .SelectMany(open => diagram.Completed.StepsFrom(open.From).Where(step => step.To == open.To && !step.IsUndirected))
                .Select(step => step.IsToChild ? step : step.Back)
                .Distinct(),
        ];
        if (forced.Length > 0)
        {
            string arrows = Wording.Edges(forced.Select(step => $"{ColumnOf(step.From)} -> {ColumnOf(step.To)}").Distinct(), 5);
            warn(
                $"The answer takes undirected edges as {arrows}, since the other way would make a new collider or a cycle. "
                    + "Direct them with Edit-BnGraph -Add."
            );
        }

        bool IsNear(BnEdge edge) => nodes.Overlaps([graph.Names.Resolve(edge.From), graph.Names.Resolve(edge.To)]);
        BnEdge[] near = [.. graph.Edges.Where(IsNear).Select(AsDrawn).Distinct()];
        if (Array.FindAll(near, edge => edge.DirectedBy == DirectionBasis.Shape) is [_, ..] byShape)
        {
            warn(
                $"The answer rests on {Wording.Edges(byShape, 5)}, which only the shape of the data directed. "
                    + "Learn with -Tier or -Required, or confirm them with Edit-BnGraph -Add."
            );
        }

        if (Array.FindAll(near, edge => edge is { Type.IsSymmetric: false, DirectionConfidence: < SureDirection }) is [_, ..] weak)
        {
            warn(
                $"The answer rests on {Wording.Edges(weak, 5)}, which under three quarters of the replicates directed that way. "
                    + "Learn with -Tier or -Required to settle them."
            );
        }
    }

    private string ColumnOf(int node) => diagram.PlaceOf(node).Column;

    /// <summary>An edge that repeats in time is named once, as the user's graph has it.</summary>
    private BnEdge AsDrawn(BnEdge edge)
    {
        LaggedName from = diagram.PlaceOf(graph.Names.Resolve(edge.From)),
            to = diagram.PlaceOf(graph.Names.Resolve(edge.To));
        BnEdge drawn = BnEdge.Of(from.Column, to.Column, edge.Kind, edge.Confidence, edge.DirectionConfidence);
        return drawn.By(edge.DirectedBy).WithLag(from.Lag - to.Lag);
    }
}
