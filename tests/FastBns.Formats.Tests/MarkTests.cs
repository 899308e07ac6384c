using System.Text.Json.Nodes;
using System.Xml.Linq;
using FastBns.Formats.Files;
using FastBns.Formats.Graphs;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Every format holds every kind of edge, or refuses it by name.</summary>
public class MarkTests : Scratch
{
    private static readonly BnGraph Marked = Typed("A->B--C", "C<->D<-C", "E o-> D", "F o-o E", "U->A");

    [Theory]
    [InlineData(GraphFormat.Dot)]
    [InlineData(GraphFormat.Json)]
    [InlineData(GraphFormat.GraphML)]
    [InlineData(GraphFormat.Csv)]
    [InlineData(GraphFormat.Tetrad)]
    [InlineData(GraphFormat.Dagitty)]
    public void Every_mark_and_unobserved_node_comes_back(GraphFormat format)
    {
        var back = ReadGraph(Text(new BnGraph("g", Marked.Nodes, Marked.Edges) { UnobservedNodes = ["U"] }, format));
        Assert.Equal(Marked.EdgeText(), back.EdgeText());
        Assert.Equal(GraphWriter.KeepsUnobserved(format) ? "U" : "", $"{back.UnobservedNodes}");
        Assert.Equal("A <-> B", ReadGraph(Text(Typed("A<->B"), format)).EdgeText());
    }

    [Theory]
    [InlineData(GraphFormat.AdjacencyMatrix, "C <-> D")]
    [InlineData(GraphFormat.ModelString, "B -- C")]
    [InlineData(GraphFormat.Mermaid, "E o-> D")]
    public void A_format_that_cannot_hold_a_mark_names_the_edge(GraphFormat format, string edge) =>
        Assert.Contains($"{format} cannot take the edge '{edge}'", Refuses("UnsupportedEdge", () => Text(Marked, format)).Message);

    [Fact]
    public void Pictures_have_a_shape_for_each_mark()
    {
        Assert.EndsWith("n0 <--> n1\n  n1 o--o n2\n", Text(Typed("A<->B o-o C"), GraphFormat.Mermaid));
        var picture = XDocument.Parse(Text(Marked, GraphFormat.Svg)).Descendants().ToArray();
        string ShapeAt(XElement edge, string end) =>
            picture.FirstOrDefault(marker => $"url(#{marker.Attribute("id")?.Value})" == edge.Attribute(end)?.Value)
                ?.Elements().Single().Name.LocalName;
        static string ShapeOf(EdgeMark mark) => mark == EdgeMark.Tail ? null : mark == EdgeMark.Arrow ? "path" : "circle";
        Assert.Equal(
            Marked.Edges.Select(edge => (ShapeOf(edge.FromMark), ShapeOf(edge.ToMark))),
            picture
                .Where(element => element.Attribute("class")?.Value == "edge")
                .Select(edge => (ShapeAt(edge, "marker-start"), ShapeAt(edge, "marker-end")))
        );
        Assert.Contains("B: something unmeasured causes both", Text(Marked, GraphFormat.Html));
    }

    [Fact]
    public void Only_a_graph_that_needs_it_gets_version_3_and_such_a_file_opens_whole()
    {
        int VersionOf(string edges) => (int)JsonNode.Parse(Text(Typed(edges), GraphFormat.Json))["version"];
        Assert.Equal((1, 3, 3), (VersionOf("A->B--C"), VersionOf("A<->B"), VersionOf("A o-o B")));
        var stored = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "graph-v3.json"));
        var graph = ReadGraph(stored);
        Assert.Equal((Marked.EdgeText(), "U"), (graph.EdgeText(), $"{graph.UnobservedNodes}"));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(stored), JsonNode.Parse(Text(graph, GraphFormat.Json))));
    }

    [Fact]
    public void A_graph_of_the_flexible_score_opens_whole()
    {
        var stored = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "graph-v3-flexible.json"));
        var graph = ReadGraph(stored);
        Assert.Equal((true, ScoreKind.Flexible), (graph.ScoreSettings.Robust, graph.ScoreSettings.Score));
        Assert.Equal(2, graph.Edges.Count(edge => edge.DirectedBy == DirectionBasis.Shape));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(stored), JsonNode.Parse(Text(graph, GraphFormat.Json))));
    }

    [Theory]
    [InlineData("From,To,FromMark,ToMark\nA,B,Circle,Arrow\nC,B,arrow,tail\n", "A o-> B, B -> C")]
    [InlineData("From,To,Kind\nB,A,<-o\nB,C,<->\n", "A o-> B, B <-> C")]
    [InlineData("Graph Nodes:\nA;B;C\n\nGraph Edges:\n1. B <-o A\n2. C o-o B\n", "A o-> B, B o-o C")]
    [InlineData("dag {\nbb=\"0,0,1,1\"\n\"a b\" [exposure,pos=\"-2.2,1.5\"]\nY [outcome]\n\"a b\" -> Y [pos=\"1,2\"]\n}", "a b -> Y")]
    [InlineData("dag{x<-{a b}->y;a<->b node->edge}", "a <-> b, a -> x, a -> y, b -> x, b -> y, node -> edge")]
    [InlineData("pdag { a -- b <- c }", "a -- b, c -> b")]
    [InlineData("pag { a @-@ b <-@ c }", "a o-o b, c o-> b")]
    [InlineData("[A][C][B|A:C]", "A -> B, C -> B")]
    [InlineData("[1] \"[M. Work|Smoking]\n  [Smoking]\"\n", "Smoking -> M. Work")]
    public void Other_tools_marks_are_read(string text, string edges) => Assert.Equal(edges, ReadGraph(text).EdgeText());

    [Theory]
    [InlineData("dag { a -> b -> a }", "CyclicGraph", "a -> b -> a")]
    [InlineData("pag { a @-- b }", "UnsupportedEdge", "'a o-- b'")]
    [InlineData("pag { a @-> b a -> b }", "InvalidGraph", "join the same pair")]
    [InlineData("pdag { a <-> b a -- b }", "InvalidGraph", "joins a pair twice")]
    [InlineData("[A|B][B|A]", "CyclicGraph", "cycle")]
    [InlineData("[A][B|A:Z]", "InvalidGraph", "not listed")]
    [InlineData("[A][B|A][B]", "InvalidGraph", "listed twice")]
    [InlineData("[A][B|]", "InvalidGraph", "faulty at '[B|]'")]
    [InlineData("From,To,FromMark,ToMark\nA,B,1,Arrow\n", "InvalidGraph", "line 2: '1' is not a mark")]
    public void A_faulty_graph_is_refused(string text, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => ReadGraph(text)).Message);

    [Fact]
    public void Dagittys_latent_nodes_are_unobserved_and_its_mags_get_a_warning()
    {
        Assert.Equal("U, V", $"{ReadGraph("dag { U [latent,pos=\"1,1\"] V [unobserved] U -> A V -> A }").UnobservedNodes}");
        Assert.Empty(Warnings);
        ReadGraph("mag { a -> b }");
        Assert.Contains("may hide a common cause", Assert.Single(Warnings));
    }

    [Fact]
    public void A_model_string_has_parents_first() =>
        Assert.Equal("[A][a_x003A_b][C|A:a_x003A_b]\n", Text(Typed("C<-A", "a:b->C"), GraphFormat.ModelString));

    private static string Text(BnGraph graph, GraphFormat format) => OutputFile.ToText(output => GraphWriter.Write(graph, format, output));

    private BnGraph ReadGraph(string text) => GraphReader.Read(Save(text), null, Warnings.Add);

    [Theory]
    [InlineData("dag { S [selected] A [pos=\"1,2\",adjusted] X -> S <- Y }", "on 'S', 'A' were left out")]
    [InlineData("Graph Nodes:\nX;Y\n\nGraph Edges:\n1. X --> Y pd pl", "allows a hidden cause")]
    public void A_mark_that_would_change_an_answer_is_not_dropped_silently(string text, string words)
    {
        List<string> warnings = [];
        GraphReader.Read(Save(text), null, warnings.Add);
        Assert.Contains(words, Assert.Single(warnings));
    }
}
