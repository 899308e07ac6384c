using System.Xml.Linq;
using FastBns.Formats.Files;
using FastBns.Formats.Pages;
using FastBns.Learning;
using static FastBns.Tests.Tables;

namespace FastBns.Tests.Pages;

public class EdgeNoteTests
{
    [SharedFact]
    public void On_wine_the_sentence_names_what_is_held_fixed_and_the_plot_has_the_plain_means()
    {
        var wine = Formats.Tables.DatasetReader.Read(SharedFiles.PathOf("data/real/wine.tsv.gz"));
        var graph = PcStable.Learn(wine, new PcSettings { Robust = true });
        var page = PageOf(graph);
        Assert.Matches(
            "type = white goes with lower free_sulfur_dioxide when [^.]*total_sulfur_dioxide[^.]* are held fixed, but with higher",
            page
        );
        var words = page[..page.IndexOf("<script", StringComparison.Ordinal)];
        Assert.DoesNotMatch(@"Meek|No set separates|p = 0\b[^.]|\dE-\d|given \{", words);
        var plot = EdgePlots.Of(wine, 0, default).Draw(new BnEdge("type", "free_sulfur_dioxide", EdgeKind.Directed));
        Assert.Equal(["red 15.87 1,599", "white 35.31 4,898"], LinesOf(plot).Skip(1));
    }

    [Fact]
    public void A_confidence_comes_with_its_number_of_resamples_and_its_meaning()
    {
        var bootstrap = new Bootstrap(Case("passengers.csv"), new PcLearner(new PcSettings()), new Resampling(1, 0.5));
        var tally = new BootstrapTally();
        bootstrap.Run(tally.Undone(40), tally.Add, new RunOptions());
        var graph = bootstrap.Consensus(tally, 0.1, default);
        var page = PageOf(graph);
        Assert.Contains(graph.Edges, edge => edge.Confidence < 1);
        Assert.All(graph.Edges, edge => Assert.Contains($"found again in {Math.Round(40 * edge.Confidence.Value)} of 40 resamples", page));
        Assert.Contains("the share of 40 resamples", page);
    }

    [Fact]
    public void A_table_of_shares_counts_the_rows_that_have_both()
    {
        var plot = EdgePlots.Of(Of("X:aaaab?bb", "Y:uuuvvv?v"), 0, default).Draw(new BnEdge("X", "Y", EdgeKind.Directed));
        Assert.Equal(["X Y Count", "u v", "a 75% 25% 4", "b 0% 100% 2"], LinesOf(plot));
        Assert.StartsWith("Y by X in 6 rows, with nothing held fixed.", plot.Element("figcaption").Value);
        Assert.Null(EdgePlots.Of(Of("X:aa??", "Y:??uv"), 0, default).Draw(new BnEdge("X", "Y", EdgeKind.Directed)));
    }

    [Fact]
    public void A_plot_of_many_levels_says_what_it_leaves_out()
    {
        const string Letters = "abcdefghijklmnaaa";
        var plot = EdgePlots.Of(Of($"X:{Letters}", $"Y:{Letters}"), 0, default).Draw(new BnEdge("X", "Y", EdgeKind.Directed));
        Assert.Equal(("a b c d e 9 others", "j 0% 0% 0% 0% 0% 100% 1"), (LinesOf(plot)[1], LinesOf(plot)[^1]));
        Assert.EndsWith("These are the 10 commonest of 14 levels.", plot.Element("figcaption").Value);
    }

    [Fact]
    public void A_curve_has_the_means_of_its_ranges_and_a_lag_pairs_a_row_with_the_one_before()
    {
        double[] x = [.. Enumerable.Range(0, 21).Select(i => (double)i)];
        BnDataset data = new("steps", [BnVariable.FromNumbers("X", x), BnVariable.FromNumbers("Y", [.. x.Select(value => 2 * value)])]);
        var plot = EdgePlots.Of(data, 1, default).Draw(new BnEdge("X", "Y", EdgeKind.Directed).WithLag(1));
        Assert.Equal("The mean of Y by X[t-1]: 11 for 0 to 9; 31 for 10 to 19", plot.Descendants(Markup.Svg + "title").Single().Value);
    }

    [Fact]
    public void An_edge_without_data_says_so_and_an_edited_one_is_tested()
    {
        Assert.Contains("came without the data", PageOf(Typed("A->B")));
        var editor = new Questions.GraphEditor(PcStable.Learn(Case("plant.csv")));
        editor.Parse("Shift->Ambient").ForEach(editor.Add);
        Assert.Contains("The data do not bear this link out.", PageOf(editor.Build(Assert.Fail)));
    }

    private static string PageOf(BnGraph graph) => OutputFile.ToText(output => GraphPage.Write(graph, output, default));

    private static string[] LinesOf(XElement plot) => [.. plot.Descendants("tr").Select(TextOf)];

    private static string TextOf(XElement line) =>
        string.Join(' ', line.Elements().Where(cell => !cell.HasElements).Select(cell => cell.Value));
}
