using System.Text.Json.Nodes;
using System.Xml.Linq;
using FastBns.Formats.Files;
using FastBns.Formats.Graphs;
using FastBns.Formats.Pictures;
using FastBns.Learning;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class LaggedFormatTests : Scratch
{
    private static readonly BnGraph Small = Typed("a[t-1]->a--b", "a[t-2]->b", "b[t-1]->a");
    private static readonly BnGraph Busy = Typed("a[t-1]->a<-a[t-2]", "a[t-1]->b<-a[t-12]", "b[t-1]->a->b", "b--x:1", "x:1[t-1]->x<->b");

    [Theory]
    [InlineData(GraphFormat.Csv, "From,To,Kind,Lag\na,a,Directed,1\na,b,Undirected,0\na,b,Directed,2\nb,a,Directed,1\n")]
    [InlineData(
        GraphFormat.Dot,
        "digraph \"typed\" {\n  \"a\";\n  \"b\";\n  \"a\" -> \"a\" [lag=1, label=\"t-1\"];\n  \"a\" -> \"b\" [dir=none];\n"
            + "  \"a\" -> \"b\" [lag=2, label=\"t-2\"];\n  \"b\" -> \"a\" [lag=1, label=\"t-1\"];\n}\n"
    )]
    [InlineData(
        GraphFormat.Mermaid,
        "flowchart TD\n  n0[\"a\"]\n  n1[\"b\"]\n  n0 -->|\"t-1\"| n0\n  n0 --- n1\n  n0 -->|\"t-2\"| n1\n  n1 -->|\"t-1\"| n0\n"
    )]
    [InlineData(
        GraphFormat.Tetrad,
        "Graph Nodes:\na;b;a:1;b:1;a:2;b:2\n\nGraph Edges:\n1. a:1 --> a\n2. a --- b\n3. a:2 --> b\n4. b:1 --> a\n"
            + "5. a:2 --> a:1\n6. a:1 --- b:1\n7. b:2 --> a:1\n8. a:2 --- b:2\n\nGraph Attributes:\nLag: 2\n"
    )]
    public void Text_formats_are_these_bytes(GraphFormat format, string expected) => Assert.Equal(expected, Text(Small, format));

    [Theory]
    [InlineData(GraphFormat.Json)]
    [InlineData(GraphFormat.Csv)]
    [InlineData(GraphFormat.Dot)]
    [InlineData(GraphFormat.GraphML)]
    [InlineData(GraphFormat.Tetrad)]
    public void Lags_come_back(GraphFormat format)
    {
        var edges = Busy.Edges.Select(edge => BnEdge.Of(edge.From, edge.To, edge.Kind, 0.75, 1).WithLag(edge.Lag));
        var copy = ReadGraph(Text(new BnGraph("busy", Busy.Nodes, edges) { UnobservedNodes = ["x"] }, format));
        Assert.Equal(Busy.Edges, copy.Edges);
        Assert.Equal(Busy.Nodes.Order(), copy.Nodes.Order());
        Assert.Equal(format == GraphFormat.Csv ? [] : ["x"], copy.UnobservedNodes);
        Assert.All(copy.Edges, edge => Assert.Equal(format == GraphFormat.Tetrad ? null : 0.75, edge.Confidence));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(GraphFormat.AdjacencyMatrix)]
    [InlineData(GraphFormat.ModelString)]
    [InlineData(GraphFormat.Dagitty)]
    public void A_format_without_lags_refuses_them(GraphFormat format) =>
        Assert.Contains("'a[t-1] -> a'. It has no lags. Choose Json", Refuses("UnsupportedEdge", () => Text(Small, format)).Message);

    [Theory]
    [InlineData("From,To,Lag\na,a,1\na,b,\nb,a,2.0\na,b,2\n", "a[t-1] -> a, a -> b, a[t-2] -> b, b[t-2] -> a")]
    [InlineData("digraph { edge [lag=1]; a -> b -> a; a -> b [lag=0] }", "a -> b, a[t-1] -> b, b[t-1] -> a")]
    [InlineData("dag { a -> a [lag=2] }", "a[t-2] -> a")]
    [InlineData("Graph Nodes:\nX;Y;X:1;Y:1\n\nGraph Edges:\n1. Y <-- X:1\n2. X --- Y\n\nGraph Attributes:\nLag: 1", "X -- Y, X[t-1] -> Y")]
    [InlineData(
        "<graphml><key id='k' for='edge' attr.name='lag'><default>3</default></key>"
            + "<graph><node id='a'/><edge source='a' target='a'/></graph></graphml>",
        "a[t-3] -> a"
    )]
    public void Other_tools_lags_are_read(string content, string expected)
    {
        Assert.Equal(expected, ReadGraph(content).EdgeText());
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("1. X:1 o-> Y", "X:1 o-> Y")]
    [InlineData("1. X:1 --> Y\n2. X:1 --- Y:1", "X:1 -> Y, X:1 -- Y:1")]
    public void Steps_of_Tetrad_that_are_not_one_step_repeated_stay_nodes(string edges, string expected)
    {
        Assert.Equal(expected, ReadGraph($"Graph Nodes:\nX;Y;X:1;Y:1\n\nGraph Edges:\n{edges}\n\nGraph Attributes:\nLag: 1").EdgeText());
        Assert.Contains("stay nodes of their own", Warnings.Single());
    }

    [Fact]
    public void Steps_of_Tetrad_are_plain_nodes_unless_the_file_declares_lags()
    {
        const string Steps = "Graph Nodes:\nX;X:1\n\nGraph Edges:\n1. X:1 --> X\n";
        Assert.Equal("X:1 -> X", ReadGraph(Steps).EdgeText());
        Assert.Equal("X[t-1] -> X", ReadGraph($"{Steps}\nGraph Attributes:\nLag: 1\n").EdgeText());
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("From,To,Lag\na,b,1\na,b,-1\n", "InvalidGraph", "line 3: '-1' is not a lag")]
    [InlineData("From,To,Lag\na,b,1.5\n", "InvalidGraph", "'1.5' is not a lag")]
    [InlineData("From,To,Kind,Lag\na,b,Undirected,1\n", "UnsupportedEdge", "line 2: 'a[t-1] -- b' has a lag")]
    [InlineData("From,To,Lag\na,b,1\na[t-1],b,0\n", "InvalidGraph", "'a[t-1]' has the name")]
    [InlineData("digraph {\na -> b [lag=soon] }", "InvalidGraph", "line 2: 'soon' is not a lag")]
    [InlineData(
        """{"format":"FastBns.Graph","version":4,"name":"g","nodes":["a"],"edges":[{"from":"a","to":"a","kind":"Directed","lag":-1}]}""",
        "InvalidGraph",
        "a lag is out of range"
    )]
    public void A_bad_lag_is_refused_with_its_place(string content, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => ReadGraph(content)).Message);

    [Fact]
    public void Only_a_graph_with_a_lag_somewhere_gets_version_4()
    {
        int VersionOf(BnGraph graph) => (int)JsonNode.Parse(Text(graph, GraphFormat.Json))["version"];
        BnGraph Learned(ScoreSettings settings) => new("g", ["a", "b"], []) { Learner = new ScoreLearner(settings) };
        Assert.Equal((4, 2, 4), (VersionOf(Small), VersionOf(Learned(new())), VersionOf(Learned(new() { Lag = 2 }))));
        Assert.Equal(4, VersionOf(Learned(new() { Forbidden = [new("a", "b") { Lag = 1 }] })));
        Assert.DoesNotContain("\"lag\"", Text(Learned(new() { Required = [new("a", "b")] }), GraphFormat.Json));
        Assert.Equal(2, ReadGraph(Text(Learned(new() { Lag = 2 }), GraphFormat.Json)).ScoreSettings.Lag);
    }

    [Fact]
    public void A_version_4_file_opens_whole()
    {
        var path = Path.Combine(AppContext.BaseDirectory, "Fixtures", "graph-v4.json");
        var graph = GraphReader.Read(path, null, Assert.Fail);
        Assert.Equal("cpu -- db, disk[t-2] -> db, disk[t-1] -> disk", graph.EdgeText());
        Assert.Equal((2, 3, DirectionBasis.Time), (graph.Lag, graph.Settings.Lag, graph.Edges[1].DirectedBy));
        Assert.Equal([2, null, 0], graph.Settings.Required.Concat(graph.Settings.Forbidden).Select(constraint => constraint.Lag));
        Assert.Equal(("disk[t-2]", 3), (graph.AmbiguousTriples.Single().X, graph.Bootstrap.Edges.Single().Lag));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(path)), JsonNode.Parse(Text(graph, GraphFormat.Json))));
    }

    [PeerFact("dot", "-V")]
    public void Graphviz_draws_each_lag()
    {
        var picture = Peer.Run("dot", "-Tplain", Save(Text(Busy, GraphFormat.Dot), "busy.dot"));
        Assert.Equal(Busy.Edges.Count(edge => edge.Lag > 0), picture.Split('\n').Count(line => line.Contains(" \"t-")));
    }

    [PeerFact("python3", "-c", "import networkx")]
    public void Networkx_reads_each_lag()
    {
        const string Script = "import sys, networkx; print(sorted(networkx.read_graphml(sys.argv[1]).edges(data='lag')))";
        Assert.Equal(
            "[('a', 'a', 1), ('a', 'b', 0), ('a', 'b', 2), ('b', 'a', 0), ('b', 'a', 1)]",
            Peer.Run("python3", "-c", Script, Save(Text(Small, GraphFormat.GraphML), "small.graphml")).Trim()
        );
    }

    // The larger is past the size for layers.
    [Theory]
    [InlineData(3)]
    [InlineData(150)]
    public void Every_edge_of_a_picture_has_a_line_and_a_label_of_its_own(int nodes)
    {
        string[] EdgesAt(int i) => [$"n{i}[t-1]->n{i}<-n{i}[t-2]", $"n{i}[t-1]->n{i / 2}x<-n{i}[t-2]", $"n{i / 2}x[t-1]->n{i}->n{i + 1}"];
        var graph = Typed([.. Enumerable.Range(0, nodes).SelectMany(EdgesAt)]);
        var layout = new GraphLayout(graph, NodeBox.Plain, default);
        var labels = graph.Edges.Where(edge => edge.Lag > 0).Select(edge => (edge.Ends, edge.From, edge.To, At: layout.LabelOf(edge)));
        Assert.Equal(graph.Edges.Count, graph.Edges.Select(layout.PathOf).Distinct().Count());
        Assert.All(labels, label => Assert.True(label.At is ( > 0, > 0) && label.At.X < layout.Width && label.At.Y < layout.Height));
        foreach (var pair in labels.GroupBy(label => string.Concat(new[] { label.From, label.To }.Order())))
        {
            var gaps =
                from one in pair
                from other in pair
                where one != other
                select double.Hypot(one.At.X - other.At.X, one.At.Y - other.At.Y);
            Assert.True(gaps.Min() > 18);
        }
    }

    [Fact]
    public void A_picture_says_what_its_labels_mean()
    {
        var texts = XDocument.Parse(Text(Small, GraphFormat.Svg)).Descendants(Markup.Svg + "text").Select(text => text.Value);
        Assert.Equal(["t-1", "t-2", "t-1", "a", "b", LagLabels.Key], texts);
        var page = Text(Small, GraphFormat.Html);
        Assert.Contains(LagLabels.Key, page);
        Assert.Contains(
            "data-evidence=\"Directed by time: the cause is 2 steps earlier.&#xA;"
                + "This edge was drawn or read from a file, and came without the data that could weigh it.\"",
            page
        );
    }

    private static string Text(BnGraph graph, GraphFormat format) => OutputFile.ToText(output => GraphWriter.Write(graph, format, output));

    private BnGraph ReadGraph(string content) => GraphReader.Read(Save(content), null, Warnings.Add);
}
