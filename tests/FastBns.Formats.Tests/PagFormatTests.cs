using System.Text.Json.Nodes;
using System.Xml.Linq;
using FastBns.Formats.Files;
using FastBns.Formats.Graphs;
using FastBns.Formats.Stored;
using FastBns.Formats.Tables;
using FastBns.Learning;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class PagFormatTests : Scratch
{
    private static readonly BnGraph Pag = Typed("A o-> B <-> C -> D", "E o-o F"),
        WithoutCircles = new("g", ["A", "B"], Typed("A -> B").Edges) { IsPag = true };

    [Theory]
    [InlineData(GraphFormat.Json)]
    [InlineData(GraphFormat.Dot)]
    [InlineData(GraphFormat.Tetrad)]
    [InlineData(GraphFormat.Dagitty)]
    [InlineData(GraphFormat.AdjacencyMatrix)]
    [InlineData(GraphFormat.Csv)]
    [InlineData(GraphFormat.GraphML)]
    public void A_PAG_comes_back_as_one(GraphFormat format)
    {
        Assert.Equal(Pag.EdgeText(), ReadGraph(Text(Pag, format)).EdgeText());
        var back = ReadGraph(Text(WithoutCircles, format));
        Assert.Equal(("A -> B", GraphWriter.KeepsPag(format)), (back.EdgeText(), back.IsPag));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Only_a_PAG_without_circles_says_that_it_is_one()
    {
        Assert.DoesNotContain("\"pag\"", Text(Pag, GraphFormat.Json));
        var stored = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "graph-v5-pag.json"));
        Assert.True(ReadGraph(stored).IsPag);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(stored), JsonNode.Parse(Text(WithoutCircles, GraphFormat.Json))));
    }

    [Fact]
    public void A_bootstrap_of_FCI_opens_whole()
    {
        var stored = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "graph-v5-fci.json"));
        var graph = ReadGraph(stored);
        Assert.Equal((FciMethod.Classic, 8, 0.01), (graph.FciSettings.Method, graph.FciSettings.DSepLimit, graph.Settings.Alpha));
        Assert.Equal(1, graph.Edges.Single(edge => edge.Kind == EdgeKind.Bidirected).Shares["<->"]);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(stored), JsonNode.Parse(Text(graph, GraphFormat.Json))));
    }

    [Fact]
    public void A_version_2_checkpoint_opens_with_its_votes_for_each_kind_of_edge()
    {
        var path = Path.Combine(AppContext.BaseDirectory, "Fixtures", "checkpoint-v2.json");
        var data = DatasetReader.Read(Path.Combine(AppContext.BaseDirectory, "../../../../../samples/survey.csv"));
        var bootstrap = new Bootstrap(data, new FciLearner(new PcLearner(FciLearner.ClassicDefaults(false))), new(1));
        var again = new BootstrapTally();
        bootstrap.Run(again.Undone(4), again.Add, new());
        var stored = new Checkpoint(path, data, bootstrap.Learner, bootstrap.Resampling).Load(4);
        Assert.Equal(again.Votes.OrderBy(entry => entry.Key), stored.Votes.OrderBy(entry => entry.Key));
        Assert.Contains(new EdgeVotes(0, 0, 0, Bidirected: 4), stored.Votes.Values);
    }

    [Theory]
    [InlineData("Graph Nodes:\nA;B;C;D\n\nGraph Edges:\n1. A o-> B\n2. B --> C dd nl\n3. D <-- C pd pl\n", "A o-> B, B -> C, C -> D")]
    [InlineData("digraph {\n0 [label=A];\n1 [label=B];\n0 -> 1 [dir=both, arrowtail=odot, arrowhead=normal];\n}", "A o-> B")]
    [InlineData(",A,B,C,D\nA,0,2,0,0\nB,1,0,-1,1\nC,0,1,0,0\nD,0,1,0,0\n", "A o-> B, B -> C, B <-> D")]
    [InlineData(",A,B,C,D\nA,0,2,0,0\nB,1,0,2,2\nC,0,3,0,0\nD,0,2,0,0\n", "A o-> B, B -> C, B <-> D")]
    [InlineData("A,B,C\n0,2.0,0\n1.0,0,1.0\n0,2.0,0\n", "A o-> B, C o-> B")]
    [InlineData("causal-learn,A,B\nA,0,2\nB,2,0\n", "A o-o B")]
    [InlineData("amat.pag,A,B\nA,0,2\nB,2,0\n", "A <-> B")]
    [InlineData("amat.pag,From,To\nFrom,0,1\nTo,1,0\n", "From o-o To")]
    public void Other_tools_PAGs_are_read(string text, string edges)
    {
        var graph = ReadGraph(text);
        Assert.Equal((edges, true, 0), (graph.EdgeText(), graph.IsPag, Warnings.Count));
    }

    [Theory]
    [InlineData(",A,B,C\nA,0,-1,0\nB,1,0,-1\nC,0,-1,0\n", "A -> B, B -- C")]
    [InlineData(",A,B\nA,0,1\nB,1,0\n", "A -- B")]
    public void A_matrix_without_circles_is_no_PAG(string text, string edges) =>
        Assert.Equal((edges, false), (ReadGraph(text).EdgeText(), ReadGraph(text).IsPag));

    [Theory]
    [InlineData(",A,B,C\nA,0,2,0\nB,1,0,1\nC,0,1,0\n", "do not show whose marks")]
    [InlineData(",A,B\nA,0,3\nB,3,0\n", "do not show whose marks")]
    [InlineData(",A,B\nA,0,2\nB,0,0\n", "line 2: '2' is not 0 or 1")]
    [InlineData(",A,B\nA,0,3\nB,-1,0\n", "'3' is not 0 or 1")]
    [InlineData("amat.pag,A,B\nA,0,2\nB,0,0\n", "are not two marks. Write 3 for a tail")]
    public void A_matrix_that_may_mean_something_else_is_refused(string text, string words) =>
        Assert.Contains(words, Refuses("InvalidGraph", () => ReadGraph(text)).Message);

    [Fact]
    public void Pictures_say_what_the_marks_mean()
    {
        var named = new BnGraph("g", ["{1}", "<b>"], [new BnEdge("{1}", "<b>", EdgeKind.PartlyDirected)]);
        string[] TextsOf(BnGraph graph, string tag) =>
            [.. XDocument.Parse(Text(graph, GraphFormat.Svg)).Descendants().Where(each => each.Name.LocalName == tag).Select(e => e.Value)];
        Assert.Equal(["{1} o-> <b>: <b> does not cause {1}"], TextsOf(named, "title"));
        Assert.Equal(["{1}", "<b>", "A o-> B: B does not cause A"], TextsOf(named, "text"));
        Assert.Contains(
            "data-evidence=\"Meaning: C causes D.&#xA;"
                + "This edge was drawn or read from a file, and came without the data that could weigh it.\"",
            Text(Pag, GraphFormat.Html)
        );
        Assert.Contains("[tooltip=\"B does not cause A\"]", Text(Pag, GraphFormat.Dot));
        Assert.Equal(["A", "B"], TextsOf(Typed("A <-> B"), "text"));
    }

    private static string Text(BnGraph graph, GraphFormat format) => OutputFile.ToText(output => GraphWriter.Write(graph, format, output));

    private BnGraph ReadGraph(string text) => GraphReader.Read(Save(text), null, Warnings.Add);
}
