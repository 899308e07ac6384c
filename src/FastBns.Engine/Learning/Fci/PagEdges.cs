using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Learning;

/// <summary>Names the edges of a PAG.</summary>
internal static class PagEdges
{
    public static IEnumerable<BnEdge> Of(Pag pag, NameIndex names) =>
        pag.Edges.Select(InKnownOrder).Select(step => new BnEdge(names[step.From], names[step.To], KindOf(step)).By(BasisOf(pag, step)));

    /// <summary>The edge as its kind is written: -&gt; and o-&gt;, never &lt;- or &lt;-o.</summary>
    public static Step InKnownOrder(Step step) => EdgeType.Find(step.FromMark, step.ToMark) is null ? step.Back : step;

    public static EdgeKind KindOf(Step step) => EdgeType.Find(step.FromMark, step.ToMark)!.Kind;

    private static DirectionBasis BasisOf(Pag pag, Step arrow) =>
        pag.ReasonAt(arrow.From, arrow.To) == MarkReason.Required ? DirectionBasis.Knowledge : DirectionBasis.Independences;
}
