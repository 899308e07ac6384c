using System.Text;
using System.Text.Json;
using FastBns.Formats.Files;
using FastBns.Formats.Graphs;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class DotTests : Scratch
{
    [PeerFact("dot", "-V")]
    public void The_graph_is_the_one_that_graphviz_draws()
    {
        var texts = Enumerable.Range(0, 1500).Select(seed => new RandomDot(seed).Write()).ToArray();
        var drawings = new Utf8JsonReader(
            Encoding.UTF8.GetBytes(Peer.Run("dot", "-Kcirco", "-Tjson", Save(string.Join('\n', texts), "all.dot"))),
            new JsonReaderOptions { AllowMultipleValues = true }
        );
        var compared = 0;
        foreach (var text in texts)
        {
            Assert.True(drawings.Read());
            var expected = Drawn(JsonElement.ParseValue(ref drawings));
            var actual = InputFile.Read(Save(text), Outcome);
            Assert.True(expected == actual, $"{text}\nGraphviz: {expected}\nFastBns: {actual}");
            compared += expected == "refused" ? 0 : 1;
        }

        Assert.InRange(compared, 500, 1400);
    }

    [Theory]
    [InlineData("digraph { a -> b, c }", "a -> b, a -> c")]
    [InlineData("digraph { \"a\" + \"b\" -> c }", "ab -> c")]
    [InlineData("digraph { subgraph s { a b } c -> subgraph s {} }", "c -> a, c -> b")]
    [InlineData("digraph { subgraph s { a b } c -> subgraph s }", "c -> a, c -> b")]
    [InlineData("digraph { a [label=<<b>A</b>>]; a -> b }", "a -> b")]
    [InlineData("digraph { 0 [label=<<b>R&amp;D</b><br/>cost>]; 1 [label=\"X\\N\"]; 0 -> 1 }", "R&D cost -> X1")]
    [InlineData("digraph { Sepal.Length -> CD4+; 1st -> x-1 }", "1st -> x-1, Sepal.Length -> CD4+")]
    [InlineData("digraph { a -> b [dir=both, arrowtail=normal, arrowhead=none] }", "b -> a")]
    [InlineData("digraph { a -> b [dir=both]; b -> c [arrowtail=odot] }", "a <-> b, b o-> c")]
    public void Each_form_has_its_meaning(string text, string edges)
    {
        Assert.Equal(edges, GraphReader.Read(Save(text), null, Assert.Fail).EdgeText());
    }

    [Fact]
    public void The_arrows_of_causal_learn_are_kept() =>
        Assert.Equal(
            "Growth -> Yield, Sun -> Growth, Water -> Growth",
            GraphReader.Read(CasePath("dot-arrows.dot"), null, Assert.Fail).EdgeText()
        );

    [Fact]
    public void The_marks_of_a_pag_are_kept() =>
        Assert.Equal("A o-> B, B <-> C, C -> D, D -- E", GraphReader.Read(CasePath("tetrad-pag.dot"), null, Assert.Fail).EdgeText());

    [Theory]
    [InlineData("digraph { 0 [label=A]; 1 [label=B]; 0 -> 1 [arrowhead=odot] }", "UnsupportedEdge", "'A --o B'")]
    [InlineData("digraph { a -- b }", "InvalidGraph", "[dir=none]")]
    [InlineData("graph { a -> b }", "InvalidGraph", "'digraph'")]
    [InlineData("digraph { a <-> b }", "InvalidGraph", "'<->'")]
    [InlineData("digraph { a -> -> b }", "InvalidGraph", "expected a node")]
    [InlineData("digraph {\n\"a\" + b }", "InvalidGraph", "line 2")]
    [InlineData("digraph {\na [label=<<b>x] }", "InvalidGraph", "line 2")]
    [InlineData("digraph { x -> a -> b -> c -> a }", "CyclicGraph", "a -> b -> c -> a")]
    public void What_would_be_misread_is_refused(string text, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => GraphReader.Read(Save(text), null, Assert.Fail)).Message);

    [Fact]
    public void Labels_that_cannot_be_names_get_a_warning()
    {
        Assert.Equal("0 -> 1", GraphReader.Read(Save("digraph { node [label=A]; 0 -> 1 }"), null, Warnings.Add).EdgeText());
        Assert.Contains("two have the label 'A'", Assert.Single(Warnings));
    }

    /// <summary>Before the check for cycles, which most random graphs would fail.</summary>
    private static string Outcome(InputFile file)
    {
        try
        {
            Assert.True(DotReader.Recognizes(file));
            var graph = DotReader.Read(file, _ => { });
            return Describe(graph.Nodes, graph.Edges.Select(edge => edge.ToString()));
        }
        catch (BnException error) when (error.ErrorId == "UnsupportedEdge" || error.Message.Contains(" join"))
        {
            return "refused";
        }
    }

    /// <summary>Goes by the shapes in the picture, and not by any attribute.</summary>
    private static string Drawn(JsonElement drawing)
    {
        static JsonElement[] List(JsonElement owner, string name) =>
            owner.TryGetProperty(name, out var list) ? [.. list.EnumerateArray()] : [];
        static char MarkOf(JsonElement edge, string end) =>
            List(edge, end).Select(step => step.GetProperty("op").GetString()).LastOrDefault(op => op is "P" or "p" or "e") switch
            {
                null => '-',
                "e" => 'o',
                _ => '>',
            };
        var names = List(drawing, "objects").Select(item => item.GetProperty("name").GetString()).ToArray();
        var arcs = new HashSet<(string From, string To)>();
        var others = new HashSet<(string Low, string High, string Marks)>();
        foreach (var edge in List(drawing, "edges").Where(edge => List(edge, "_draw_").Length > 0))
        {
            var (tail, head) = (names[edge.GetProperty("tail").GetInt32()], names[edge.GetProperty("head").GetInt32()]);
            var marks = $"{MarkOf(edge, "_tdraw_")}{MarkOf(edge, "_hdraw_")}";
            if (tail == head || marks is "o-" or "-o")
            {
                return "refused";
            }

            if (marks.Contains('-'))
            {
                arcs.UnionWith(marks == "->" ? [(tail, head)] : marks == ">-" ? [(head, tail)] : [(tail, head), (head, tail)]);
            }
            else
            {
                others.Add(string.CompareOrdinal(tail, head) < 0 ? (tail, head, marks) : (head, tail, $"{marks[1]}{marks[0]}"));
            }
        }

        // A circle's edge must be alone between its ends. Whether a <-> may stand beside an undirected edge is checked later.
        bool IsAlone((string Low, string High, string Marks) edge) =>
            !arcs.Contains((edge.Low, edge.High))
            && !arcs.Contains((edge.High, edge.Low))
            && others.Count(other => (other.Low, other.High) == (edge.Low, edge.High) && other.Marks != ">>") == 1;
        if (!others.Where(edge => edge.Marks != ">>").All(IsAlone))
        {
            return "refused";
        }

        return Describe(
            names.Skip(drawing.GetProperty("_subgraph_cnt").GetInt32()),
            arcs.Where(arc => !arcs.Contains((arc.To, arc.From)) || string.CompareOrdinal(arc.From, arc.To) < 0)
                .Select(arc => $"{arc.From} {(arcs.Contains((arc.To, arc.From)) ? "--" : "->")} {arc.To}")
                .Concat(others.Select(edge =>
                    edge.Marks == ">o"
                        ? $"{edge.High} o-> {edge.Low}"
                        : $"{edge.Low} {edge.Marks[0].ToString().Replace('>', '<')}-{edge.Marks[1]} {edge.High}"
                ))
        );
    }

    private static string Describe(IEnumerable<string> nodes, IEnumerable<string> edges) =>
        $"{string.Join(" | ", nodes)} with {string.Join(", ", edges.Order(StringComparer.Ordinal))}";
}
