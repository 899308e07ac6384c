using FastBns.Formats.Files;
using FastBns.Formats.Graphs;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Graphs in other tools' formats, ours and theirs.</summary>
public class GraphExchangeTests : Scratch
{
    [Theory]
    [InlineData(GraphFormat.Dot)]
    [InlineData(GraphFormat.GraphML)]
    [InlineData(GraphFormat.Tetrad)]
    public void What_we_write_reads_back(GraphFormat format)
    {
        string[] nodes = ["a b", "x\"y\\", "A&B;C", "node", "->", "1", "温度\n(2)", "%", "alone:"];
        var graph = new BnGraph(
            "data",
            nodes,
            nodes[1..^1].Select((node, i) => new BnEdge(nodes[i], node, i % 3 == 0 ? EdgeKind.Undirected : EdgeKind.Directed))
        );
        var back = ReadGraph(OutputFile.ToText(output => GraphWriter.Write(graph, format, output)));
        Assert.Equal(nodes, back.Nodes);
        Assert.Equal(graph.EdgeText(), back.EdgeText());
    }

    [Theory]
    [InlineData(GraphFormat.Dot)]
    [InlineData(GraphFormat.GraphML)]
    public void Confidence_reads_back(GraphFormat format)
    {
        var graph = new BnGraph("data", ["A", "B"], [BnEdge.Of("A", "B", EdgeKind.Directed, 0.85, 1)]);
        Assert.Equal(0.85, ReadGraph(OutputFile.ToText(output => GraphWriter.Write(graph, format, output))).Edges[0].Confidence);
    }

    [Theory]
    [InlineData(
        "Graph Nodes:\r\nA;B;C;D\r\n\r\nGraph Edges:\r\n1. B <-- A dd nl\r\n2. B --- C [B --- C]:0.9;\r\n\r\nGraph Attributes:\r\nScore: 1.5\r\n"
    )]
    [InlineData("/* bnlearn */ digraph {\n A; B; C; D\n edge [dir=none] \"B\" -> \"C\" ;\n edge [dir=forward] A->B ;\n}")]
    [InlineData("strict digraph g { rankdir=LR; node [shape=box]; subgraph s { A:n -> B -> {C} } C -> B; D -> A [style=invis] }")]
    [InlineData("digraph { 0 [label=A]; 1 [label=B]; 2 [label=C]; 3 [label=D]; 1 -> 0 [dir=back]; 1 -> 2 [arrowhead=none] }")]
    [InlineData(
        "<graphml><key id='v' attr.name='name'/><graph edgedefault='directed'><node id='n0'><data key='v'>A</data></node><node id='n1'><data key='v'>B</data></node>"
            + "<node id='n2'><data key='v'>C</data></node><node id='n3'><data key='v'>D</data></node>"
            + "<edge source='n0' target='n1'/><edge source='n2' target='n1' directed='false'/></graph></graphml>"
    )]
    public void What_others_write_is_read(string text)
    {
        var graph = ReadGraph(text);
        Assert.Equal(("A B C D", "A -> B, B -- C"), (string.Join(' ', graph.Nodes), graph.EdgeText()));
    }

    [Theory]
    [InlineData("Graph Nodes:\nA;B\n\nGraph Edges:\n1. A o-- B", "UnsupportedEdge", "line 5: 'A o-- B'")]
    [InlineData("Graph Nodes:\nA;B\n\nGraph Edges:\n1. A --> C", "InvalidGraph", "not listed")]
    [InlineData("digraph {\nA -> ; }", "InvalidGraph", "line 2")]
    [InlineData("network n { }", "InvalidGraph", "Import-BnNetwork")]
    public void What_is_no_graph_of_ours_is_refused(string text, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => ReadGraph(text)).Message);

    [Theory]
    [InlineData("null.tetrad", "A B C", "A -> B")]
    [InlineData("yed.graphml", "Rain Wet", "Rain -> Wet")]
    public void The_cases_are_read(string name, string nodes, string edges)
    {
        var graph = GraphReader.Read(CasePath(name), null, Assert.Fail);
        Assert.Equal((nodes, edges), (string.Join(' ', graph.Nodes), graph.EdgeText()));
    }

    [Theory]
    [InlineData("none", "standard", "Rain -> Wet")]
    [InlineData("delta", "none", "Wet -> Rain")]
    [InlineData("none", "none", "Rain -- Wet")]
    public void An_edge_of_yed_points_as_it_is_drawn(string source, string target, string expected)
    {
        var arrows = $"<data key='d9'><y:PolyLineEdge><y:Arrows source='{source}' target='{target}'/></y:PolyLineEdge></data>";
        var text = File.ReadAllText(CasePath("yed.graphml")).Replace("target=\"n1\"/>", $"target='n1'>{arrows}</edge>");
        Assert.Equal(expected, ReadGraph(text).EdgeText());
    }

    [Fact]
    public void A_dag_has_a_cpdag()
    {
        var dag = GraphReader.Read(CasePath("truth.tetrad"), null, Warnings.Add);
        Assert.Equal(("X -> Y", "X -- Y"), (dag.EdgeText(), dag.ToCpdag().EdgeText()));
        Assert.Equal("A -> C, B -> C, B -- E, C -> D", ReadGraph("digraph { {A B} -> C -> D; E -> B }").ToCpdag().EdgeText());
    }

    private BnGraph ReadGraph(string text) => GraphReader.Read(Save(text), null, Warnings.Add);
}
