using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;

namespace FastBns.Formats.Pictures;

/// <summary>
/// Routes the edges of a part with lags that is too large for layers. Straight lines would lie on each other where a pair has several
/// edges, so those bow apart, and a node's loops nest at its right.
/// </summary>
internal static class BentEdges
{
    // From one label to the next.
    private const double Spacing = 26;

    public static void Route(GeometryGraph part)
    {
        Dictionary<Node, int> numbers = part.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        bool IsForwards(Edge edge) => numbers[edge.Source] < numbers[edge.Target];
        (Node, Node) PairOf(Edge edge) => IsForwards(edge) ? (edge.Source, edge.Target) : (edge.Target, edge.Source);
        foreach (Edge[] shared in part.Edges.GroupBy(PairOf).Select(pair => pair.ToArray()))
        {
            foreach ((int place, Edge edge) in shared.Index())
            {
                double bow = Spacing * (place - ((shared.Length - 1) / 2.0));
                CubicBezierSegment curve =
                    edge.Source == edge.Target ? Loop(edge.Source, place) : Bow(edge, IsForwards(edge) ? bow : -bow);
                edge.Label?.Center = curve[(curve.ParStart + curve.ParEnd) / 2];
                Arrowheads.TrimSplineAndCalculateArrowheads(edge, curve, narrowestInterval: false, keepOriginalSpline: true);
            }
        }
    }

    // The middle of such a curve lies three quarters of the way to its control points.
    private static CubicBezierSegment Loop(Node node, int place)
    {
        double reach = ((node.Width / 2) + (Spacing * (place + 1))) / 0.75,
            spread = node.Height * (0.6 + (0.3 * place));
        Point centre = node.Center;
        return new CubicBezierSegment(centre, centre + new Point(reach, spread), centre + new Point(reach, -spread), centre);
    }

    private static CubicBezierSegment Bow(Edge edge, double bow)
    {
        Point third = (edge.Target.Center - edge.Source.Center) / 3,
            aside = new Point(-third.Y, third.X) * (bow / 0.75 / Math.Max(third.Length, 1));
        Point from = edge.Source.Center;
        return new CubicBezierSegment(from, from + third + aside, from + (2 * third) + aside, edge.Target.Center);
    }
}
