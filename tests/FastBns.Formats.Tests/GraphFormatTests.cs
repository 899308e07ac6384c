using System.Text.RegularExpressions;
using System.Xml.Linq;
using FastBns.Formats.Files;
using FastBns.Formats.Graphs;
using FastBns.Formats.Pictures;
using FastBns.Formats.Stored;
using FastBns.Learning;
using FastBns.Networks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class GraphFormatTests : Scratch
{
    private static readonly string[] OddNames =
    [
        "</script>",
        "a\"b\\",
        "=1+1",
        "end",
        "温度",
        "NA",
        " a, b; c ",
        "two\nlines",
        "'=x",
        "From",
        "To",
        "1",
        "&amp;",
        "alone",
    ];
    private static readonly BnGraph Small = new(
        "g",
        ["B", "A", "C", "D"],
        [new("C", "B", EdgeKind.Undirected), new("A", "B", EdgeKind.Directed)]
    );
    private static readonly BnGraph Odd = new(
        "</title>",
        OddNames,
        OddNames[..^2].Select((name, i) => new BnEdge(name, OddNames[i + 1], (EdgeKind)(i % 2)))
    );

    [Theory]
    [InlineData(
        GraphFormat.Dot,
        "digraph \"g\" {\n  \"B\";\n  \"A\";\n  \"C\";\n  \"D\";\n  \"A\" -> \"B\";\n  \"B\" -> \"C\" [dir=none];\n}\n"
    )]
    [InlineData(GraphFormat.Csv, "From,To,Kind\nA,B,Directed\nB,C,Undirected\n")]
    [InlineData(GraphFormat.AdjacencyMatrix, ",B,A,C,D\nB,0,0,1,0\nA,1,0,0,0\nC,1,0,0,0\nD,0,0,0,0\n")]
    [InlineData(GraphFormat.Mermaid, "flowchart TD\n  n0[\"B\"]\n  n1[\"A\"]\n  n2[\"C\"]\n  n3[\"D\"]\n  n1 --> n0\n  n0 --- n2\n")]
    [InlineData(GraphFormat.Tetrad, "Graph Nodes:\nB;A;C;D\n\nGraph Edges:\n1. A --> B\n2. B --- C\n")]
    public void Text_formats_are_these_bytes(GraphFormat format, string expected) => Assert.Equal(expected, Text(Small, format));

    [Theory]
    [InlineData(GraphFormat.Json)]
    [InlineData(GraphFormat.Csv)]
    [InlineData(GraphFormat.AdjacencyMatrix)]
    public void Any_name_comes_back_unchanged(GraphFormat format)
    {
        var copy = ReadGraph(Text(Odd, format));
        Assert.Equal(Odd.EdgeText(), copy.EdgeText());
        Assert.Equal(
            (format == GraphFormat.Csv ? OddNames[..^1] : OddNames).Order(StringComparer.Ordinal),
            copy.Nodes.Order(StringComparer.Ordinal)
        );
        Assert.Equal(0, new BnComparison(Odd, copy).Shd);
        Assert.DoesNotMatch("(?m)(^|,)\"?=", Text(Odd, format));
    }

    [Theory]
    [InlineData(GraphFormat.Json)]
    [InlineData(GraphFormat.Csv)]
    [InlineData(GraphFormat.AdjacencyMatrix)]
    public void A_graph_of_one_node_and_no_edge_comes_back(GraphFormat format) =>
        Assert.Empty(ReadGraph(Text(new BnGraph("one", ["A"], []), format)).Edges);

    [Fact]
    public void Names_are_text_in_markup_and_in_diagram_languages()
    {
        IEnumerable<XElement> All(GraphFormat format, string name) =>
            XDocument.Parse(Text(Odd, format)).Descendants().Where(element => element.Name.LocalName == name);
        Assert.Equal(OddNames, All(GraphFormat.GraphML, "node").Select(node => node.Attribute("id").Value));
        Assert.Equal(OddNames, All(GraphFormat.Svg, "text").Select(text => text.Value));
        Assert.Equal(6, All(GraphFormat.Svg, "path").Count(path => path.Attribute("marker-end") is not null));
        var page = Text(Odd, GraphFormat.Html);
        Assert.Equal(
            (1, 1),
            (Regex.Count(page, "</script>"), Regex.Count(page[..page.IndexOf("<body>", StringComparison.Ordinal)], "</title>"))
        );
        Assert.All(Text(Odd, GraphFormat.Mermaid).Split('\n')[1..(OddNames.Length + 1)], line =>
            Assert.Matches("""^  n\d+\["([\w ]|#\d+;)+"\]$""", line)
        );
        Assert.Equal(OddNames, Text(Odd, GraphFormat.Tetrad).Split('\n')[1].Split(';').Select(WordText.Decode));
        Assert.Contains("_x0001_", Text(new BnGraph("", ["\u0001"], []), GraphFormat.GraphML));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(60, 70)]
    [InlineData(400, 800)]
    public void No_two_nodes_of_a_picture_overlap_and_all_are_inside_it(int nodes, int edges)
    {
        var graph = nodes == 0 ? new BnGraph("", [], []) : RandomNetwork.Create(nodes, edges, 2, 1).ToCpdag();
        var layout = new GraphLayout(graph, NodeBox.Plain, default);
        var boxes = graph.Nodes.Select(name => (Centre: layout.CentreOf(name), Width: GraphLayout.WidthOf(name))).ToArray();
        Assert.All(boxes, box =>
            Assert.True(box.Centre.X > box.Width / 2 && box.Centre.X < layout.Width && box.Centre.Y > 0 && box.Centre.Y < layout.Height)
        );
        Assert.Equal(
            nodes,
            boxes.Sum(a =>
                boxes.Count(b => Math.Abs(a.Centre.X - b.Centre.X) < a.Width && Math.Abs(a.Centre.Y - b.Centre.Y) < GraphLayout.NodeHeight)
            )
        );
    }

    [Theory]
    [InlineData("\"\",\"from\",\"to\"\n\"1\",\"A\",\"B\"\n\"2\",\"B\",\"C\"\n\"3\",\"C\",\"B\"\n\"4\",\"D\",\"\"\n")]
    [InlineData("sep=;\r\nTarget;Source;kind\r\nB;A;directed\r\n\r\nB;C;--\r\n;D;\r\n")]
    [InlineData("A B C D\nA 0 1 0 0\nB 0 0 1 0\nC 0 1 0 0\nD 0 0 0 0\n")]
    [InlineData("A,B,C,D\n0.0,1.0,0,0\nFALSE,FALSE,TRUE,FALSE\n0,1,0,0\n0,0,0,0\n")]
    public void Other_tools_lists_and_matrices_are_read(string content) =>
        Assert.Equal(("A -> B, B -- C", 4), ReadGraph(content) is var graph ? (graph.EdgeText(), graph.Nodes.Count) : default);

    [Theory]
    [InlineData("From,To,Kind\nA,B,Sideways\n", "InvalidGraph", "line 2: 'Sideways'")]
    [InlineData("From,To\nA,A\n", "InvalidGraph", "line 2")]
    [InlineData("From,To\nA,B\nB,C\nC,A\n", "CyclicGraph", "-Undirected")]
    [InlineData(",A,B\nA,0,2\nB,0,0\n", "InvalidGraph", "line 2: '2' is not 0 or 1")]
    [InlineData(",A,B\nB,0,1\nA,0,0\n", "InvalidGraph", "line 2")]
    [InlineData("graph [ node [ id 1 ] ]", "InvalidGraph", "not graph JSON")]
    [InlineData("{\"format\": \"FastBns.Graph\", \"version\": 99, \"nodes\": 5}", "NewerFormat", "version 99")]
    [InlineData("{\"nodes\": []}", "InvalidGraph", "not a FastBns.Graph file")]
    [InlineData("{\"format\": \"FastBns.Graph\", \"version\": 1,\n\"name\": \"x\", \"nodes\": [", "InvalidGraph", "line 2")]
    public void A_faulty_graph_is_refused(string content, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => ReadGraph(content)).Message);

    [Fact]
    public void A_version_1_file_opens_whole()
    {
        var stored = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "graph-v1.json"));
        var graph = ReadGraph(stored);
        Assert.Equal("Age -> 温度, Smoker -- 温度", graph.EdgeText());
        Assert.Equal(
            (0.9, 0.75, 7, true),
            (graph.Edges[0].Confidence, graph.Edges[0].DirectionConfidence, graph.Bootstrap.Seed, graph.TimedOut)
        );
        Assert.Equal(
            ("Age->温度", TimeSpan.FromSeconds(90), ColliderRule.Majority),
            (graph.Settings.Required[0].ToString(), graph.Settings.TimeLimit, graph.Settings.Collider)
        );
        Assert.Equal("Age -> 温度 <- Smoker: ContradictsKnowledge", graph.Conflicts[0].ToString());
        Assert.True(
            System.Text.Json.Nodes.JsonNode.DeepEquals(
                System.Text.Json.Nodes.JsonNode.Parse(stored),
                System.Text.Json.Nodes.JsonNode.Parse(Text(graph, GraphFormat.Json))
            )
        );
    }

    [Theory]
    [InlineData("graph-v2.json")]
    [InlineData("graph-v2-score.json")]
    public void A_version_2_file_opens_whole(string fixture)
    {
        var stored = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", fixture));
        var graph = ReadGraph(stored);
        Assert.Equal((0.42, -1), (graph.Edges[0].Strength, graph.Edges[0].Sign));
        Assert.True(
            System.Text.Json.Nodes.JsonNode.DeepEquals(
                System.Text.Json.Nodes.JsonNode.Parse(stored),
                System.Text.Json.Nodes.JsonNode.Parse(Text(graph, GraphFormat.Json))
            )
        );
    }

    [Fact]
    public void Json_remembers_that_an_edge_list_may_lack_isolated_nodes()
    {
        var whole = new BnGraph("whole", ["A", "B", "Alone"], [new("A", "B", EdgeKind.Directed)]);
        Assert.Equal(0, new BnComparison(whole, ReadGraph(Text(ReadGraph("From,To\nA,B\n"), GraphFormat.Json))).Shd);
        Assert.False(ReadGraph(Text(whole, GraphFormat.Json)).MayLackIsolatedNodes);
    }

    [Fact]
    public void A_checkpoint_from_before_gaps_were_corrected_resumes_with_a_warning_each_time()
    {
        var path = Path.Combine(Folder, "progress.json");
        var dataset = Of($"A:?{string.Concat(Enumerable.Repeat("ab", 30))}", $"B:?{string.Concat(Enumerable.Repeat("xy", 30))}");
        var bootstrap = new Bootstrap(dataset, new ScoreLearner(new()), new(1));
        Checkpoint Open() => new(path, dataset, bootstrap.Learner, bootstrap.Resampling, Warnings.Add);
        var tally = new BootstrapTally();
        bootstrap.Run(tally.Undone(2), tally.Add, new());
        Open().Save(tally);
        Open().Load(2);
        Assert.Empty(Warnings);

        var stored = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(path)).AsObject();
        stored.Remove("hasCorrectedGaps");
        File.WriteAllText(path, stored.ToJsonString());
        var resumed = Open();
        resumed.Save(resumed.Load(2));
        Assert.Equal(tally.Votes, Open().Load(2).Votes);
        Assert.Equal(2, Warnings.Count(warning => warning.Contains("Remove it to learn them again")));
    }

    [Fact]
    public void Json_has_a_member_for_every_setting()
    {
        var stored = System
            .Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "graph-v4.json")))[
                "settings"
            ]
            .AsObject();
        Assert.Equal(
            typeof(PcSettings).GetProperties().Select(property => property.Name.ToUpperInvariant()).Order(),
            stored.Select(member => member.Key.Replace("Seconds", "").ToUpperInvariant()).Order()
        );
    }

    [Fact]
    public void A_version_1_checkpoint_resumes_to_the_uninterrupted_result_and_fits_nothing_else()
    {
        var path = Path.Combine(AppContext.BaseDirectory, "Fixtures", "checkpoint-v1.json");
        var dataset = Sampler.Draw(RandomNetwork.Create(5, 5, 3, 1), 300, 1);
        var settings = new PcSettings { Required = [new("X1", "X2")] }.For(dataset);
        var bootstrap = new Bootstrap(dataset, new PcLearner(settings), new(4));
        BootstrapTally resumed = new Checkpoint(
                path,
                new BnDataset("reordered", dataset.Variables.Reverse()),
                new PcLearner(settings with { Threads = 9 }),
                new(4)
            ).Load(10),
            whole = new();
        Assert.Equal(5, resumed.DoneCount);
        bootstrap.Run(resumed.Undone(10), resumed.Add, new());
        bootstrap.Run(whole.Undone(10), whole.Add, new());
        Assert.Equal(whole.Votes.OrderBy(entry => entry.Key), resumed.Votes.OrderBy(entry => entry.Key));
        Assert.Contains(
            "other data",
            Refuses("CheckpointMismatch", () => new Checkpoint(path, dataset.FirstRows(299), bootstrap.Learner, new(4)).Load(10)).Message
        );
        Assert.Contains(
            "other settings",
            Refuses("CheckpointMismatch", () =>
                new Checkpoint(path, dataset, new PcLearner(settings with { Alpha = 0.01 }), new(4)).Load(10)
            ).Message
        );
        Refuses("CheckpointMismatch", () => new Checkpoint(path, dataset, bootstrap.Learner, new(5)).Load(10));
        Refuses("CheckpointMismatch", () => new Checkpoint(path, dataset, bootstrap.Learner, new(4, 0.8)).Load(10));
        Refuses("CheckpointMismatch", () => new Checkpoint(path, dataset, bootstrap.Learner, new(4)).Load(6));
        Refuses("InvalidCheckpoint", () => new Checkpoint(Save("A,B\n"), dataset, bootstrap.Learner, new(4)).Load(10));
    }

    private static string Text(BnGraph graph, GraphFormat format) => OutputFile.ToText(output => GraphWriter.Write(graph, format, output));

    private BnGraph ReadGraph(string content) => GraphReader.Read(Save(content), null, Warnings.Add);
}
