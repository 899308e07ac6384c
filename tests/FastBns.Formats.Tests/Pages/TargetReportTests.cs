using System.Net;
using FastBns.Effects;
using FastBns.Formats.Files;
using FastBns.Formats.Reports;
using FastBns.Learning;
using FastBns.Studies;
using static FastBns.Tests.Tables;

namespace FastBns.Tests.Pages;

[Collection(nameof(Browser))]
public class TargetReportTests(Browser browser)
{
    private static readonly BnDataset Plant = Case("plant.csv");
    private static readonly BnDataset Survey = Case("survey.csv");

    private static readonly BnGraph PlantDag = Typed(
        "Ambient->Temperature",
        "Load->Temperature->Yield",
        "Shift->Yield",
        "Load->Vibration->Wear"
    );

    [Fact]
    public void An_effect_is_that_of_the_question_and_a_peak_does_not_pass_for_no_effect()
    {
        var study = new TargetStudy(new(PlantDag, Plant, "yield") { Relations = [NodeRelation.Ancestors] });
        var asked = new EffectQuestion(new(Plant, "Shift", "Yield") { Graph = PlantDag }).Answer(Assert.Fail, default).Single();
        var text = TextOf(study);
        Assert.Contains(
            FormattableString.Invariant(
                $"Changing Shift from day to night lowers Yield by {-asked.Estimate:0.00} on average (95% interval {-asked.Upper:0.00} to"
            ),
            text
        );
        Assert.Matches(@"middle values of Temperature, Yield is higher than at either end\. Changing Temperature [^<]* lowers Yield", text);
        Assert.DoesNotMatch("Changing (Temperature|Load) [^<]*has no clear effect", text);
        Assert.Equal(["Ambient", "Load"], study.IndirectEffects.Select(effect => effect.Treatment).Order());
        Assert.Contains("the data contradict none", text);
    }

    [Fact]
    public void A_drawing_that_the_data_contradict_says_so_at_the_top()
    {
        var text = TextOf(new TargetStudy(new(Typed("Ambient->Shift->Yield", "Temperature->Wear"), Plant, "Shift")));
        var top = text[..text.IndexOf("<h2>Warnings", StringComparison.Ordinal)];
        Assert.Contains("The data do not bear the link out.", top);
        Assert.Contains("The data contradict the graph in", top);
        Assert.Matches("(Temperature and Yield|Yield and Temperature) are related", text);
    }

    [Fact]
    public void An_effect_that_the_graph_leaves_open_is_not_told()
    {
        var undirected = TextOf(new TargetStudy(new(Typed("Load--Vibration"), Plant, "Vibration")));
        Assert.Contains("The effect of Load on Vibration cannot be told, since it depends on a direction that is open.", undirected);
        Assert.DoesNotContain("Changing Load", undirected);

        var pag = new FciLearner(new ScoreLearner(new ScoreSettings { Robust = true })).Learn(Survey, new RunOptions());
        var text = TextOf(new TargetStudy(new(pag, null, "Smoking") { Resamples = 5 }));
        Assert.Contains("The effect of Tax on Smoking cannot be told, since something unmeasured may cause both.", text);
        Assert.Contains("This edge is no effect: something unmeasured causes both.", text);
        Assert.Matches("Changing Smoking from [^<]* lowers Lungs", text);
    }

    [Fact]
    public void Confidences_are_those_of_a_bootstrap_and_follow_the_graphs_own_direction()
    {
        var data = Case("passengers.csv");
        var graph = PcStable.Learn(data, new PcSettings { Robust = true });
        var bootstrap = new Bootstrap(data, graph.Learner, new Resampling(7, 0.8));
        var tally = new BootstrapTally();
        bootstrap.Run(tally.Undone(30), tally.Add, new RunOptions());
        var summary = bootstrap.Consensus(tally, 0.5, default).Bootstrap;
        var study = new TargetStudy(new(graph, null, "Survived") { Resamples = 30, Seed = 7, Threads = 1 });
        Assert.Contains(study.Edges, each => each.Edge.Confidence < 0.75);
        Assert.All(study.Edges, each =>
            Assert.Equal(summary.Edges.Single(edge => edge.Ends == each.Edge.Ends).Confidence, each.Edge.Confidence)
        );
        Assert.Contains("The link is unstable", TextOf(study));
        Assert.Equal(TextOf(study), TextOf(new TargetStudy(new(graph, null, "Survived") { Resamples = 30, Seed = 7, Threads = 2 })));

        var voted = summary.Edges.First(edge => edge.DirectionConfidence > 0.6);
        var turned = new EdgeStability(summary).Rate(new BnEdge(voted.To, voted.From, EdgeKind.Directed));
        Assert.Equal(1 - voted.DirectionConfidence, turned.DirectionConfidence);
        Assert.Equal(0, new EdgeStability(summary).Rate(new BnEdge("Sex", "Nothing", EdgeKind.Directed)).Confidence);
    }

    [Fact]
    public void An_edge_with_a_lag_has_the_effect_of_its_step()
    {
        var graph = new PcLearner(new PcSettings { Lag = 2, Alpha = 0.001 }).Learn(Case("counters.csv"), new RunOptions());
        Assert.Matches(@"Changing Disk\[t-2\] from [^<]* raises Db", TextOf(new TargetStudy(new(graph, null, "Db") { Resamples = 3 })));
    }

    [Fact]
    public void A_part_gets_the_effects_of_its_whole_and_none_once_it_is_cut_loose()
    {
        var graph = ScoreSearch.Learn(Plant, new ScoreSettings { Robust = true });
        var part = Questions.GraphSelection.Of(graph, ["Yield"], [NodeRelation.Neighbours], Assert.Fail);
        Assert.Equal(
            TextOf(new TargetStudy(new(graph, null, "Yield") { Resamples = 2 })),
            TextOf(new TargetStudy(new(part, null, "Yield") { Resamples = 2 }))
        );
        var loose = TextOf(new TargetStudy(new(new Questions.GraphEditor(part).Build(Assert.Fail), null, "Yield")));
        Assert.Contains("The effect of Temperature on Yield cannot be told", loose);
        Assert.DoesNotContain("The data contradict", loose);
    }

    [Fact]
    public void Noise_makes_a_headline_about_one_time_in_twenty_however_many_estimates_there_are()
    {
        const int Tables = 200;
        int[] headlines = [0, 0];
        for (var seed = 0; seed < Tables; seed++)
        {
            var random = new Data.SeededRandom(seed);
            BnVariable Noise(string name) => MixedNetworks.Measured(name, Enumerable.Range(0, 400).Select(_ => random.NextNormal()));
            BnVariable levels = MixedNetworks.Labelled("K", Enumerable.Range(0, 400).Select(_ => $"k{random.Next(6)}"));
            BnDataset data = new("noise", [Noise("X"), Noise("Y"), levels]);
            foreach (var (place, cause) in "XK".Index())
            {
                var finding = EffectFinding.Of(new(Typed("X->Y", "K->Y"), data, "Y") { Threads = 1 }, data, $"{cause}", "Y");
                headlines[place] += EffectWords.InShort(finding).Contains("no clear effect", StringComparison.Ordinal) ? 0 : 1;
            }
        }

        Assert.All(headlines, count => Assert.InRange(count, 2, 0.085 * Tables));
    }

    [Fact]
    public void An_effect_says_what_it_takes_for_granted_and_a_link_that_was_not_found_gets_no_trend()
    {
        var forced = TextOf(new TargetStudy(new(Typed("Shift->Load", "Load--Vibration"), Plant, "Vibration")));
        Assert.Contains("This holds only if Load is the cause, which is not settled. Changing Load", forced);

        var open = TextOf(new TargetStudy(new(Typed("Ambient--Load", "Ambient->Temperature", "Load->Temperature"), Plant, "Temperature")));
        Assert.Matches(@"Changing Load [^<]* raises Temperature by 1\d\.\d to 1\d\.\d on average, depending on a direction that", open);

        var study = new TargetStudy(new(Typed("Ambient->Load"), Plant, "Load"));
        Assert.DoesNotMatch("goes with|is highest", TextOf(study));
    }

    [BrowserFact]
    public async Task An_arrow_between_names_that_run_from_right_to_left_points_at_its_head()
    {
        var data = new BnDataset("hebrew", Markups.HebrewArrow.Nodes.Zip(Markups.Data.Variables, (name, column) => column.Named(name)));
        var report = new TargetReport(new TargetStudy(new(Markups.HebrewArrow, data, data.Names()[1])), [], "");
        await using var tab = await browser.Open(output => report.Write(output, default));
        await Markups.AssertInOrder(tab, "h3");
    }

    [Fact]
    public void A_target_is_called_unjoined_only_if_the_whole_graph_has_no_edge_at_it()
    {
        var root = TextOf(new TargetStudy(new(PlantDag, Plant, "Load") { Relations = [NodeRelation.Parents] }));
        Assert.Contains("The graph has 2 edges at Load, but none in the part", root);
        Assert.Contains("The graph joins Load to no other column.", TextOf(new TargetStudy(new(Graph(Plant), Plant, "Load"))));
    }

    [Fact]
    public void Data_that_is_not_the_graphs_is_refused()
    {
        Refuses("NoEvidence", () => new TargetStudy(new(PlantDag, null, "Yield")));
        Refuses("NodeSetsDiffer", () => new TargetStudy(new(PlantDag, Survey, "Yield")));
        Refuses("UnknownVariable", () => new TargetStudy(new(PlantDag, Plant, "Yeild")));
        Refuses("DatasetDiffers", () => new TargetStudy(new(ScoreSearch.Learn(Plant), Plant.FirstRows(300), "Yield")));
    }

    [BrowserFact]
    public async Task It_fits_a_phone_needs_no_script_and_keeps_names_as_text()
    {
        var study = new TargetStudy(new(PcStable.Learn(Markups.Data), null, Markups.Names[1]) { Resamples = 3 });
        var report = new TargetReport(study, [Markups.Names[0]], Markups.Levels[0]);
        await using var tab = await browser.Open(output => report.Write(output, default), isPhone: true);
        Assert.Equal(390, await tab.Ask<int>("() => document.documentElement.scrollWidth"));
        Assert.InRange(await tab.FontSize(), 11, 13);
        Assert.StartsWith(Markups.Names[1], await tab.TextOf("h1"));
        Assert.Contains(Markups.Names[0], await tab.TextsOf(".warning"));
        Assert.Equal(Markups.Levels[0], await tab.TextOf("pre"));
        Assert.Empty(await tab.TextsOf("script"));
        await Markups.AssertInert(tab);
    }

    private static string TextOf(TargetStudy study) =>
        WebUtility.HtmlDecode(OutputFile.ToText(output => new TargetReport(study, [], "").Write(output, default)));
}
