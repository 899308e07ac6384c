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
        Assert.StartsWith("Y by X in 6 rows, with nothing held fixed.", plot.Figure.Element("figcaption").Value);
        Assert.Null(EdgePlots.Of(Of("X:aa??", "Y:??uv"), 0, default).Draw(new BnEdge("X", "Y", EdgeKind.Directed)));
    }

    [Fact]
    public void A_plot_of_many_levels_says_what_it_leaves_out()
    {
        const string Letters = "abcdefghijklmnaaa";
        var plot = EdgePlots.Of(Of($"X:{Letters}", $"Y:{Letters}"), 0, default).Draw(new BnEdge("X", "Y", EdgeKind.Directed));
        Assert.Equal(("a b c d e 9 others", "j 0% 0% 0% 0% 0% 100% 1"), (LinesOf(plot)[1], LinesOf(plot)[^1]));
        Assert.EndsWith("These are the 10 commonest of 14 levels.", plot.Figure.Element("figcaption").Value);
    }

    [Fact]
    public void A_curve_has_the_means_of_its_ranges_and_a_lag_pairs_a_row_with_the_one_before()
    {
        double[] x = [.. Enumerable.Range(0, 21).Select(i => (double)i)];
        BnDataset data = new("steps", [BnVariable.FromNumbers("X", x), BnVariable.FromNumbers("Y", [.. x.Select(value => 2 * value)])]);
        var plot = EdgePlots.Of(data, 1, default).Draw(new BnEdge("X", "Y", EdgeKind.Directed).WithLag(1));
        var title = plot.Figure.Descendants(Markup.Svg + "title").Single();
        Assert.Equal("The mean of Y by X[t-1]: 11 for 0 to 9; 31 for 10 to 19", title.Value);
    }

    [Fact]
    public void An_edge_without_data_says_so_and_an_edited_one_is_tested()
    {
        Assert.Contains("came without the data", PageOf(Typed("A->B")));
        var editor = new Questions.GraphEditor(PcStable.Learn(Case("plant.csv")));
        editor.Parse("Shift->Ambient").ForEach(editor.Add);
        Assert.Contains("The data do not bear this link out.", PageOf(editor.Build(Assert.Fail)));
    }

    [Fact]
    public void An_edge_without_a_sign_still_opens_with_what_the_data_show()
    {
        var page = PageOf(ScoreSearch.Learn(Case("plant.csv"), new ScoreSettings { Robust = true }));
        Assert.Contains(
            "data-evidence=\"With nothing held fixed, the mean of Yield is highest (88.58) where Shift is day, and lowest (87.06) where",
            page
        );
        var letters = new string('a', 20) + new string('b', 20) + "c";
        var plot = EdgePlots.Of(Of($"X:{letters}", $"Y:uuuuu{letters[5..]}"), 0, default).Draw(new BnEdge("X", "Y", EdgeKind.Directed));
        Assert.EndsWith("the share of Y = b is highest (100%) where X is b, and lowest (0%) where X is a.", plot.Contrast);
    }

    [Fact]
    public void A_wild_value_is_left_out_of_a_plot_which_says_so()
    {
        double[] y = [.. Enumerable.Range(0, 400).Select(row => row == 0 ? 99_999 : 1.0 + (row % 100 / 100.0))];
        BnDataset data = new("wild", [MixedNetworks.Labelled("X", y.Select((_, row) => row % 2)), MixedNetworks.Measured("Y", y)]);
        var plot = EdgePlots.Of(data, 0, default).Draw(new BnEdge("X", "Y", EdgeKind.Directed));
        Assert.Equal(["0 1.492 199", "1 1.5 200"], LinesOf(plot).Skip(1));
        Assert.Contains("It leaves out 1 value far from all others.", plot.Figure.Value);
    }

    [Fact]
    public void A_part_has_the_evidence_of_its_whole()
    {
        var graph = ScoreSearch.Learn(Case("plant.csv"), new ScoreSettings { Robust = true });
        var part = Questions.GraphSelection.Of(graph, ["Yield"], [NodeRelation.Neighbours], Assert.Fail);
        Assert.Contains("Without the edge the score would lose", PageOf(part));
    }

    private static string PageOf(BnGraph graph) => OutputFile.ToText(output => GraphPage.Write(graph, [], output, default));

    private static string[] LinesOf(EdgePlot plot) => [.. plot.Figure.Descendants("tr").Select(TextOf)];

    private static string TextOf(XElement line) =>
        string.Join(' ', line.Elements().Where(cell => !cell.HasElements).Select(cell => cell.Value));
}
