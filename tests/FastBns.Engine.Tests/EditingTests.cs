using FastBns.Fitting;
using FastBns.Questions;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class EditingTests
{
    [Theory]
    [InlineData("A->B<-C", "A -> B, C -> B")]
    [InlineData(" blood pressure --> x-1 --- Ratio->B ", "Ratio -> B, Ratio -- x-1, blood pressure -> x-1")]
    [InlineData("C<->B o-o A <-o D", "A o-o B, B <-> C, D o-> A")]
    [InlineData("A->B<->A", "A -> B, A <-> B")]
    [InlineData("x <- o -> y", "o -> x, o -> y")]
    public void Edges_are_read_as_typed(string text, string expected) =>
        Assert.Equal(
            expected.Split(", ").Order(StringComparer.Ordinal),
            Typed(text).Edges.Select(edge => $"{edge}").Order(StringComparer.Ordinal)
        );

    [Theory]
    [InlineData("A->B->C->A", "CyclicGraph", "A -> B -> C -> A")]
    [InlineData("A->B->A", "CyclicGraph", "A -> B -> A")]
    [InlineData("A->A", "InvalidGraph", "loop")]
    [InlineData("A->B--A", "InvalidGraph", "joins a pair twice")]
    [InlineData("A=>B", "InvalidEdge", "no mark")]
    [InlineData("A->>B", "InvalidEdge", "not one of")]
    [InlineData("A->", "InvalidEdge", "lacks a name")]
    [InlineData("A->B, B->C", "InvalidEdge", "would make a node 'B, B'")]
    [InlineData("A -> {B C}", "InvalidEdge", "would make a node '{B C}'")]
    [InlineData("U [latent] -> B", "InvalidEdge", "would make a node 'U [latent]'")]
    [InlineData("A + B -> C", "InvalidEdge", "would make a node 'A + B'")]
    [InlineData("\"A\" -> C", "InvalidEdge", "would make a node")]
    [InlineData("A @-> B", "InvalidEdge", "would make a node 'A @'")]
    [InlineData("A o-- B", "UnsupportedEdge", "'A o-- B'")]
    public void A_slip_is_refused(string text, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => Typed(text)).Message);

    [Theory]
    [InlineData("add", "c->b", "A -> B, C -> B, C -> D")]
    [InlineData("add", "A--B", "A -- B, B -- C, C -> D")]
    [InlineData("add", "A<->B", "A -> B, A <-> B, B -- C, C -> D")]
    [InlineData("add", "New->a", "A -> B, B -- C, C -> D, New -> A")]
    [InlineData("remove", "B<-A", "B -- C, C -> D")]
    [InlineData("remove", "D--C", "A -> B, B -- C")]
    [InlineData("reverse", "C->D", "A -> B, B -- C, D -> C")]
    public void An_edit_changes_its_edge_and_leaves_the_original(string action, string edge, string expected)
    {
        var graph = Typed("A->B--C->D");
        var edited = Edit(graph, action, edge);
        Assert.Equal((expected, "A -> B, B -- C, C -> D"), (edited.EdgeText(), graph.EdgeText()));
        Assert.Equal(graph.Nodes, edited.Nodes.Take(4));
    }

    [Theory]
    [InlineData("Daeth", "Death")]
    [InlineData("wieght", "Weight")]
    [InlineData("smokyrs", "smokeyrs")]
    [InlineData("Deaths", "Death")]
    [InlineData("Height", null)]
    [InlineData("Weight2", null)]
    [InlineData("Deatx", null)]
    public void A_new_node_that_looks_like_a_slip_gets_a_warning(string added, string meant)
    {
        var editor = new GraphEditor(Typed("smokeyrs->Weight->Death"));
        editor.AddNode(added);
        List<string> warnings = [];
        editor.Build(warnings.Add);
        Assert.Equal(meant is null ? [] : [$"'{added}' is a new node. Did you mean '{meant}'?"], warnings);
    }

    [Fact]
    public void A_graph_with_a_hidden_cause_has_no_cpdag() =>
        Assert.Contains("'B <-> C'", Refuses("UnsupportedEdge", () => Typed("A->B<->C").ToCpdag()).Message);

    [Theory]
    [InlineData("add", "B->A", "CyclicGraph", "A -> B -> A")]
    [InlineData("remove", "B->A", "UnknownEdge", "It has 'A -> B'")]
    [InlineData("remove", "A--D", "UnknownEdge", "not joined")]
    [InlineData("remove", "A->Bee", "UnknownVariable", "Did you mean 'B'")]
    [InlineData("reverse", "B--C", "InvalidEdge", "no direction to reverse")]
    public void An_edit_that_cannot_be_made_says_why(string action, string edge, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => Edit(Typed("A->B--C->D"), action, edge)).Message);

    [Fact]
    public void A_known_name_may_hold_a_mark()
    {
        var graph = new BnGraph("odd", ["a->b", "c, d"], []);
        Assert.Equal(new BnEdge("a->b", "c, d", EdgeKind.Directed), Assert.Single(Edit(graph, "add", "a->b->c, d").Edges));
    }

    [Fact]
    public void An_edited_graph_has_its_own_strengths_and_its_data_but_no_learner()
    {
        var learned = PcStable.Learn(Structures.Sample("A:", "B:", "C:AB", "D:C"));
        var edited = Edit(learned, "remove", "B->C");
        var (before, after) = (learned.Edges[0].Strength, edited.Edges[0].Strength);
        Assert.True(after < before - 0.01, $"{after} against {before}");
        Assert.Equal((learned.Dataset, null, null), (edited.Dataset, edited.Settings, edited.Statistics));
        Assert.Null(Edit(learned, "add", "New->A").Edges[0].Strength);
    }

    [Theory]
    [InlineData(NodeRelation.Neighbours, "B C D H", "")]
    [InlineData(NodeRelation.Parents, "B C", "")]
    [InlineData(NodeRelation.Children, "C D", "")]
    [InlineData(NodeRelation.Ancestors, "A B C", "'Z' may belong")]
    [InlineData(NodeRelation.Descendants, "C D E", "")]
    [InlineData(NodeRelation.MarkovBlanket, "B C D S H G", "")]
    [InlineData(NodeRelation.None, "C", "")]
    public void A_selection_has_the_related_nodes_and_the_edges_among_them(NodeRelation relation, string nodes, string warning)
    {
        var graph = Typed("A->B->C->D->E", "S->D", "C<->H<-G", "Z--A");
        List<string> warnings = [];
        var part = GraphSelection.Of(graph, ["c"], [relation], warnings.Add);
        Assert.Equal(nodes, string.Join(' ', part.Nodes));
        Assert.Equal(graph.Edges.Where(edge => nodes.Contains(edge.From) && nodes.Contains(edge.To)), part.Edges);
        Assert.Equal(warning.Length > 0, warnings.Count > 0);
        Assert.StartsWith(warning, string.Concat(warnings));
    }

    [Theory]
    [InlineData("A -> B", "A -> B|a->b|B <- A|A --> B", "B -> A|A -- B|A <-> B|A -> Bee|A|")]
    [InlineData("B -- A", "A -- B|B--A", "A -> B")]
    [InlineData("A o-> B", "A o-> B|B <-o A", "A -> B|B o-> A")]
    public void An_edge_equals_its_spellings(string typed, string same, string other)
    {
        var edge = Typed(typed).Edges[0];
        Assert.All(same.Split('|'), text => Assert.True(edge.Equals(text), text));
        Assert.All(other.Split('|'), text => Assert.False(edge.Equals(text), text));
    }

    [Fact]
    public void A_comparison_counts_each_edge_of_a_pair()
    {
        var comparison = new BnComparison(Typed("A->B<->A", "B<->C o-> D"), Typed("A->B->C->D<->C"));
        Assert.Equal(
            ("C <-> D", "A <-> B", "B <-> C, C o-> D"),
            ($"{comparison.Missing}", $"{comparison.Extra}", $"{comparison.Misdirected}")
        );
    }

    [Fact]
    public void What_has_no_hidden_causes_refuses_them_by_name()
    {
        var data = Of("A:abab", "B:aabb");
        Assert.Contains("'A <-> B'", Refuses("UnsupportedEdge", () => TableFitter.Fit(Typed("A<->B"), data, 0, Assert.Fail)).Message);
        Refuses("UnsupportedEdge", () => PcStable.Learn(data, new() { Required = [new("A", "B", EdgeKind.Bidirected)] }));
        Refuses("UnsupportedEdge", () => BnConstraint.Parse("A<->B", Data.NameIndex.Of(data)));
    }

    private static BnGraph Edit(BnGraph graph, string action, string edge)
    {
        var editor = new GraphEditor(graph);
        editor.Parse(edge).ForEach(action == "add" ? editor.Add : action == "remove" ? editor.Remove : editor.Reverse);
        return editor.Build(Assert.Fail);
    }
}
