using FastBns.Graphs;
using FastBns.Questions;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class LaggedGraphTests
{
    private static readonly BnGraph Server = Typed("disk[t-1]->disk<-db[t-1]", "disk[t-2]->db--disk", "db->web", "fan[t-1]->fan");

    [Theory]
    [InlineData("a[t-2] -> b[t]", "a[t-2] -> b")]
    [InlineData("b<-a [ T - 2 ]", "a[t-2] -> b")]
    [InlineData("a[t-1]->a", "a[t-1] -> a")]
    [InlineData("a[t-3] -> b[t-1] -> a", "a[t-2] -> b, b[t-1] -> a")]
    [InlineData("a[t-1] -- b[t-1]", "a -- b")]
    [InlineData("a[t-2] -> b <- a[t-1]", "a[t-1] -> b, a[t-2] -> b")]
    public void Lags_are_read_as_typed(string text, string expected) => Assert.Equal(expected, Typed(text).EdgeText());

    [Theory]
    [InlineData("a -> b[t-1]", "InvalidEdge", "back in time")]
    [InlineData("a -> b[t+1]", "InvalidEdge", "step in time")]
    [InlineData("a[t-10001] -> b", "InvalidEdge", "up to 10,000")]
    [InlineData("a[t-1] -- b", "UnsupportedEdge", "'a[t-1] -- b' has a lag but is no arrow")]
    [InlineData("b <-> a[t-1]", "UnsupportedEdge", "'a[t-1] <-> b' has a lag")]
    [InlineData("a[t] -> a", "InvalidGraph", "loop")]
    [InlineData("a[t-1] -> b[t-1] -> a[t-1]", "CyclicGraph", "a -> b -> a")]
    public void A_slip_is_refused(string text, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => Typed(text)).Message);

    [Fact]
    public void A_nodes_own_name_wins_and_cannot_stand_beside_lags()
    {
        var byHand = new BnGraph("g", ["a", "a[t-1]", "b"], []);
        var edge = Edit(byHand, editor => editor.Add, "a[t-1] -> b").Edges.Single();
        Assert.Equal(("a[t-1]", 0), (edge.From, edge.Lag));
        Assert.Contains("'a[t-1]' has the name", Refuses("InvalidGraph", () => Edit(byHand, editor => editor.Add, "a[t-2] -> b")).Message);
    }

    [Fact]
    public void A_loop_cannot_be_listed_twice() =>
        Assert.Contains("twice", GraphRules.FindFault(Server.Nodes, [Server.Edges[^1], Server.Edges[^1]])?.Problem);

    [Fact]
    public void An_edge_equals_its_text_only_at_its_lag()
    {
        var edge = Typed("a[t-1] -> b").Edges[0];
        Assert.All(["a[t-1] -> b", "B[t] <- A[T-1]", "a[t-2]->b[t-1]"], text => Assert.True(edge.Equals(text)));
        Assert.All(["a -> b", "a[t-2] -> b", "a[t-1] -- b", "b[t-1] -> a", "a -> b[t-1]"], text => Assert.False(edge.Equals(text)));
        Assert.True(Typed("a -- b").Edges[0].Equals("b[t] -- a[t]"));
    }

    [Fact]
    public void An_edit_touches_one_lag()
    {
        string Changes(BnGraph edited) =>
            $"+{string.Join(',', edited.Edges.Except(Server.Edges))} -{string.Join(',', Server.Edges.Except(edited.Edges))}";
        Assert.Equal("+disk[t-1] -> db -", Changes(Edit(Server, editor => editor.Add, "DISK[t-1]->DB")));
        Assert.Equal("+disk -> db -db -- disk", Changes(Edit(Server, editor => editor.Add, "disk->db")));
        Assert.Equal("+ -db -- disk", Changes(Edit(Server, editor => editor.Remove, "disk--db")));
        Assert.Equal("+ -disk[t-2] -> db", Changes(Edit(Server, editor => editor.Remove, "Disk[t-2]->db")));
        Assert.Contains("'disk[t-2] -> db'", Refuses("UnknownEdge", () => Edit(Server, editor => editor.Remove, "disk[t-1]->db")).Message);
        Refuses("InvalidEdge", () => Edit(Server, editor => editor.Reverse, "disk[t-2]->db"));
    }

    [Fact]
    public void A_selection_goes_through_lags_and_keeps_them()
    {
        var part = GraphSelection.Of(Server, ["web"], [NodeRelation.Ancestors], Assert.Fail);
        Assert.Equal("db -- disk, db[t-1] -> disk, db -> web, disk[t-2] -> db, disk[t-1] -> disk", part.EdgeText());
    }

    [Fact]
    public void An_edge_at_another_lag_is_one_missing_and_one_extra()
    {
        var comparison = new BnComparison(Typed("a[t-1]->b", "a[t-1]->a", "a->b"), Typed("a[t-2]->b", "a[t-1]->a", "b->a"));
        Assert.Equal(
            ("a[t-2] -> b", "a[t-1] -> b", "a -> b"),
            ($"{comparison.Missing.Single()}", $"{comparison.Extra.Single()}", $"{comparison.Misdirected.Single()}")
        );
    }

    [Theory]
    [InlineData("a[t-1]->a->b->c", "a[t-1] -> a, a -> b, b -> c")]
    [InlineData("a[t-1]->b<-a", "a -> b, a[t-1] -> b")]
    [InlineData("a<-c[t-1]->b<-a", "a -- b, c[t-1] -> a, c[t-1] -> b")]
    public void Lagged_arrows_stay_in_a_cpdag_and_direct_others(string dag, string expected) =>
        Assert.Equal(expected, Typed(dag).ToCpdag().EdgeText());

    [Fact]
    public void A_cpdag_has_the_arrows_that_all_dags_with_the_same_colliders_in_time_share()
    {
        static string Colliders(BnGraph dag)
        {
            var arrows = PlainUnrolling.ArrowsOf(dag, 6).ToHashSet();
            var colliders =
                from one in arrows
                from other in arrows
                where one.To == other.To && one.From != other.From
                where !arrows.Contains((one.From, other.From)) && !arrows.Contains((other.From, one.From))
                select $"{one}{other}";
            return string.Concat(colliders.Order(StringComparer.Ordinal));
        }

        for (var seed = 0; seed < 150; seed++)
        {
            var dag = PlainUnrolling.RandomGraph(new Random(seed), 4);
            BnEdge Turned(BnEdge edge, bool turn) => turn ? new(edge.To, edge.From, EdgeKind.Directed) : edge;
            var sameRow = dag.Edges.Where(edge => edge.Lag == 0).ToArray();
            var members = Enumerable
                .Range(0, 1 << sameRow.Length)
                .Select(bits => sameRow.Select((edge, i) => Turned(edge, ((bits >> i) & 1) == 1)))
                .Select(edges => new BnGraph("member", dag.Nodes, [.. edges, .. dag.Edges.Except(sameRow)]))
                .Where(member => GraphRules.FindFault(member.Nodes, member.Edges) is null && Colliders(member) == Colliders(dag))
                .ToArray();
            Assert.Equal(
                dag.Edges.Where(edge => members.All(member => member.Edges.Contains(edge))),
                dag.ToCpdag().Edges.Where(edge => edge.Kind == EdgeKind.Directed)
            );
        }
    }

    [Fact]
    public void What_cannot_hold_a_lag_refuses_it()
    {
        Refuses("UnsupportedEdge", () => Server.ToPdag(Server.Names));
        Refuses("UnsupportedEdge", () => Server.Marks);
        Refuses("UnsupportedEdge", () => Server.DiagramFor("A question"));
        Assert.Equal(["disk", "db", "web", "fan", "db[t-1]", "disk[t-2]", "disk[t-1]", "fan[t-1]"], Server.OneStep.Nodes);
    }

    private static BnGraph Edit(BnGraph graph, Func<GraphEditor, Action<BnEdge>> action, string text)
    {
        var editor = new GraphEditor(graph);
        editor.Parse(text).ForEach(action(editor));
        return editor.Build(Assert.Fail);
    }
}
