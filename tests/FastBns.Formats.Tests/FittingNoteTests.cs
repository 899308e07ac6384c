using FastBns.Fitting;
using FastBns.Formats.Files;
using FastBns.Formats.Networks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class FittingNoteTests : Scratch
{
    private const string Edited = """
        network n { property FastBns_fitting = "NOTE"; }
        variable A { type discrete [ 2 ] { a, b }; }
        variable B { type discrete [ 2 ] { a, b }; }
        variable C { type discrete [ 2 ] { a, b }; }
        probability ( A ) { table 0.5, 0.5; }
        probability ( B ) { table 0.5, 0.5; }
        probability ( C | A, B ) { (a, a) 0.5, 0.5; (a, b) 0.9, 0.1; (b, a) 0.5, 0.5; (b, b) LAST; }
        """;

    [Theory]
    [InlineData(NetworkFormat.Bif)]
    [InlineData(NetworkFormat.XmlBif)]
    [InlineData(NetworkFormat.Net)]
    [InlineData(NetworkFormat.Xdsl)]
    public void What_fitting_lost_survives_whatever_the_names(NetworkFormat format)
    {
        string[] names = ["a b, c/d", "\"x\";", "empty", "é = 1"];
        var dataset = new BnDataset(
            "lossy",
            Of("A:aaaabbcc", "B:xxyyxxxx", "C:pqqqpqpp", "D:ppqqpqpq")
                .Variables.Select((column, i) => BnVariable.FromLabels(names[i], column.Labels()))
        );
        BnEdge[] arrows = [new(names[0], names[2], EdgeKind.Directed), new(names[1], names[2], EdgeKind.Directed)];
        var fitted = TableFitter.Fit(new BnGraph("lossy", names, arrows), dataset, 1, Assert.Fail);
        var network = new BnNetwork("lossy", fitted.Nodes)
        {
            DroppedEdges = [new(names[3], names[2], EdgeKind.Directed)],
            UndirectedEdges = [new(names[0], names[2], EdgeKind.Undirected), new(names[2], names[3], EdgeKind.Undirected)],
        };
        var back = NetworkFiles.Read(Save(OutputFile.ToText(output => NetworkFiles.Write(network, format, output)), "saved"));
        Assert.Contains("empty: 0 0 0 0 1 1", LossesOf(network));
        Assert.Equal(LossesOf(network), LossesOf(back));
    }

    [Theory]
    [InlineData(NetworkFormat.Bif)]
    [InlineData(NetworkFormat.XmlBif)]
    [InlineData(NetworkFormat.Net)]
    [InlineData(NetworkFormat.Xdsl)]
    public void A_long_note_is_cut_into_properties_that_pyAgrum_can_hold(NetworkFormat format)
    {
        var graph = Formats.Graphs.GraphReader.Read(CasePath("confounders.dot"), null, Assert.Fail);
        var network = TableFitter.Fit(graph, Case("confounders.csv"), 0, Assert.Fail);
        var text = OutputFile.ToText(output => NetworkFiles.Write(network, format, output));
        var parts = text.Split('\n').Where(line => line.Contains("FastBns_fitting")).ToArray();
        Assert.InRange(parts.Length, 10, 20);
        Assert.All(parts, line => Assert.InRange(line.Length, 1, 4000));
        Assert.Equal(LossesOf(network).Split("; ").Order(), LossesOf(NetworkFiles.Read(Save(text, "saved"))).Split("; ").Order());
    }

    [Theory]
    [InlineData("empty C / A B / 1-2 / uniform", "0.2, 0.8", "C: 0 0 1 0")]
    [InlineData("empty C / A B / 1-2", "0.2, 0.8", "C: 0 1 1 0")]
    [InlineData("empty C / B A / 1 / uniform", "0.2, 0.8", "C: 1 0 1 0")]
    [InlineData("empty C / A B / 7", "0.2, 0.8", "C: 1 0 1 0")]
    [InlineData("dropped A C, dropped A B, dropped A Gone, undirected A Gone, later A", "0.2, 0.8", "A -> B")]
    [InlineData("", "NaN, NaN", "C: 0 0 0 1")]
    public void An_edited_file_keeps_what_still_holds(string note, string lastRow, string expected) =>
        Assert.Equal(expected, LossesOf(ReadEdited(note, lastRow)));

    [Theory]
    [InlineData("empty C / A B / 3-1")]
    [InlineData("dropped A")]
    public void A_damaged_note_is_refused(string note) =>
        Assert.Contains("FastBns_fitting is damaged", Refuses("InvalidBif", () => ReadEdited(note, "0.2, 0.8")).Message);

    private static string LossesOf(BnNetwork network) =>
        string.Join(
            "; ",
            network
                .Nodes.Where(node => node.IsEmptyCombination is not null)
                .Select(node => $"{node.Name}: {string.Join(' ', node.IsEmptyCombination.Select(Convert.ToInt32))}")
                .Concat(network.DroppedEdges.Concat(network.UndirectedEdges).Select(edge => $"{edge}"))
        );

    private BnNetwork ReadEdited(string note, string lastRow) =>
        NetworkFiles.Read(Save(Edited.Replace("NOTE", note).Replace("LAST", lastRow), "edited.bif"));
}
