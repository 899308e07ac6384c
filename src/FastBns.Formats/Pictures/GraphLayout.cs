using Microsoft.Msagl.Core;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Core.Routing;
using Microsoft.Msagl.Layout.Layered;
using Microsoft.Msagl.Layout.MDS;
using Microsoft.Msagl.Miscellaneous;

namespace FastBns.Formats.Pictures;

/// <summary>Places a graph's nodes and routes its edges with MSAGL, one connected part at a time. Y grows downwards.</summary>
internal sealed class GraphLayout
{
    public const double NodeHeight = 28,
        FontSize = 13;

    private const double Gap = 24,
        ArrowLength = 9;

    // Layers and splines grow slow and unreadable beyond this; such a part gets distance scaling and straight lines.
    private const int MaxLayeredEdges = 700;

    private readonly Dictionary<string, Node> nodes;
    private readonly Dictionary<BnEdge, Edge> edges = [];
    private readonly Dictionary<Node, Point> origins = [];

    public GraphLayout(BnGraph graph, Func<string, NodeBox> boxOf, CancellationToken cancellation)
    {
        nodes = graph.Nodes.ToDictionary(
            name => name,
            name => new Node(CurveFactory.CreateRectangleWithRoundedCorners(boxOf(name).Width, boxOf(name).Height, 6, 6, default))
        );
        foreach (BnEdge edge in graph.Edges)
        {
            edges[edge] = new Edge(nodes[edge.From], nodes[edge.To]);
            edges[edge].EdgeGeometry.SourceArrowhead = RoomFor(edge.FromMark);
            edges[edge].EdgeGeometry.TargetArrowhead = RoomFor(edge.ToMark);
            if (edge.Lag > 0)
            {
                edges[edge].Label = new Label(LagLabels.WidthOf(edge), LagLabels.Height, edges[edge]);
            }
        }

        GeometryGraph[] parts = Split([.. nodes.Values], [.. edges.Values]);
        Array.ForEach(parts, part => Arrange(part, cancellation));
        Pack(parts);
    }

    public double Width { get; private set; }

    public double Height { get; private set; }

    /// <summary>A generous guess, since the viewer's font is not known.</summary>
    public static double WidthOf(string name) =>
        18
        + (
            FontSize
            * name.Sum(letter =>
                letter >= 0x2E80 || letter is 'M' or 'W' or 'm' or 'w' or '@' ? 1
                : char.IsUpper(letter) ? 0.72
                : 0.6
            )
        );

    public (double X, double Y) CentreOf(string name) => Place(nodes[name], nodes[name].Center);

    /// <summary>The centre of the label of an edge with a lag.</summary>
    public (double X, double Y) LabelOf(BnEdge edge) => Place(edges[edge].Source, edges[edge].Label.Center);

    /// <summary>The edge as SVG path data.</summary>
    public string PathOf(BnEdge edge)
    {
        Edge routed = edges[edge];
        string At(Point point) => Place(routed.Source, point) is var (x, y) ? FormattableString.Invariant($"{x:0.#},{y:0.#}") : "";
        string Step(ICurve piece) =>
            piece switch
            {
                Curve joined => string.Concat(joined.Segments.Select(Step)),
                CubicBezierSegment bezier => $"C{At(bezier.B(1))} {At(bezier.B(2))} {At(bezier.B(3))}",
                LineSegment line => $"L{At(line.End)}",
                _ => string.Concat(
                    Enumerable.Range(1, 8).Select(i => $"L{At(piece[piece.ParStart + ((piece.ParEnd - piece.ParStart) * i / 8)])}")
                ),
            };
        ICurve curve = routed.Curve ?? new LineSegment(routed.Source.Center, routed.Target.Center);
        return $"M{At(curve.Start)}{Step(curve)}";
    }

    private static Arrowhead? RoomFor(EdgeMark mark) => mark == EdgeMark.Tail ? null : new Arrowhead { Length = ArrowLength };

    private static GeometryGraph[] Split(Node[] allNodes, Edge[] allEdges)
    {
        Dictionary<Node, GeometryGraph> partOf = [];
        ILookup<Node, Node> neighbours = allEdges
            .SelectMany(edge => new[] { (edge.Source, edge.Target), (edge.Target, edge.Source) })
            .ToLookup(arc => arc.Item1, arc => arc.Item2);
        foreach (Node first in allNodes.Where(node => !partOf.ContainsKey(node)))
        {
            GeometryGraph part = new();
            for (Stack<Node> pending = new([first]); pending.TryPop(out Node? node);)
            {
                if (partOf.TryAdd(node, part))
                {
                    part.Nodes.Add(node);
                    neighbours[node].ToList().ForEach(pending.Push);
                }
            }
        }

        Array.ForEach(allEdges, edge => partOf[edge.Source].Edges.Add(edge));
        return [.. partOf.Values.Distinct()];
    }

    private static void Arrange(GeometryGraph part, CancellationToken cancellation)
    {
        if (part.Edges.Count > 0)
        {
            bool isLayered = part.Edges.Count <= MaxLayeredEdges,
                isBent = !isLayered && part.Edges.Any(edge => edge.Label is not null);
            LayoutAlgorithmSettings settings =
                isLayered
                    ? new SugiyamaLayoutSettings
                    {
                        NodeSeparation = 14,
                        LayerSeparation = 38,
                        EdgeRoutingSettings = { EdgeRoutingMode = EdgeRoutingMode.SugiyamaSplines },
                    }
                    : new MdsLayoutSettings
                    {
                        NodeSeparation = isBent ? 70 : 14,
                        IterationsWithMajorization = part.Nodes.Count < 1500 ? 30 : 0,
                        EdgeRoutingSettings = { EdgeRoutingMode = isBent ? EdgeRoutingMode.None : EdgeRoutingMode.StraightLine },
                    };
            CancelToken stop = new();
            using CancellationTokenRegistration link = cancellation.Register(() => stop.Canceled = true);
            LayoutHelpers.CalculateLayout(part, settings, stop);
            if (isBent)
            {
                BentEdges.Route(part);
            }
        }

        part.Margins = 0;
        part.UpdateBoundingBox();
    }

    /// <summary>Shelves, tallest parts first, in about the shape of a screen.</summary>
    private void Pack(GeometryGraph[] parts)
    {
        double area = parts.Sum(part => (part.Width + Gap) * (part.Height + Gap));
        double limit = Math.Max(Math.Sqrt(area * 2), parts.Select(part => part.Width + Gap).DefaultIfEmpty().Max()),
            x = Gap,
            y = Gap;
        Width = Gap;
        Height = Gap;
        foreach (GeometryGraph part in parts.OrderByDescending(part => Math.Round(part.Height)))
        {
            (x, y) = x + part.Width > limit && x > Gap ? (Gap, Height) : (x, y);
            foreach (Node node in part.Nodes)
            {
                origins[node] = new Point(x - part.Left, y + part.Top);
            }

            x += part.Width + Gap;
            Width = Math.Max(Width, x);
            Height = Math.Max(Height, y + part.Height + Gap);
        }
    }

    private (double X, double Y) Place(Node member, Point point) => (origins[member].X + point.X, origins[member].Y - point.Y);
}
