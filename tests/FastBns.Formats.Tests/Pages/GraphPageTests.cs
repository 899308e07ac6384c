using FastBns.Formats.Pages;
using FastBns.Learning;
using static FastBns.Tests.Pages.Tab;
using static FastBns.Tests.Tables;

namespace FastBns.Tests.Pages;

[Collection(nameof(Browser))]
public class GraphPageTests(Browser browser)
{
    private static readonly BnGraph Plant = ScoreSearch.Learn(Case("plant.csv"), new ScoreSettings { Robust = true });
    private static readonly BnGraph Alarm = PcStable.Learn(Case("alarm.csv"));

    [BrowserFact]
    public async Task The_keyboard_reaches_every_edge_and_its_evidence()
    {
        await using var tab = await Open(Plant);
        await tab.TabTo("Edge");
        foreach (var edge in Plant.Edges)
        {
            var label = await tab.FocusedLabel();
            await tab.Key("Enter");
            Assert.Matches($"^{edge.From} . {edge.To}$", await tab.TextOf("aside h2"));
            Assert.Contains(FormattableString.Invariant($"strength is {edge.Strength:0.00}, on the scale"), await tab.TextOf("aside"));
            Assert.True(await tab.Shows("aside figure"));
            await tab.Key("Escape");
            Assert.False(await tab.Shows("aside"));
            Assert.Equal(label, await tab.FocusedLabel());
            await tab.Key("Tab");
        }

        await tab.TabTo("Yield");
        await tab.Key("Space");
        await tab.TabTo("Edge Shift");
        await tab.Key("Enter");
        Assert.Equal("Shift \u2192 Yield", await tab.TextOf("aside h2"));
    }

    [BrowserFact]
    public async Task The_keyboard_zooms_and_moves_and_keeps_the_focus_in_sight()
    {
        await using var tab = await Open(Alarm);
        var size = await tab.FontSize();
        for (var presses = 0; presses < 4; presses++)
        {
            await tab.Key("+");
        }

        Assert.Equal(size * Math.Pow(1.4, 4), await tab.FontSize(), 0.01);
        var before = await tab.BoxOf(".node");
        await tab.Key("ArrowRight");
        Assert.Equal(before.X - 60, (await tab.BoxOf(".node")).X, 0.1);
        await tab.TabTo("HISTORY");
        Assert.True((await tab.BoxOf("#stage")).Holds(await tab.BoxOf(Labelled("HISTORY"))));
        await tab.Key("0");
        Assert.Equal(size, await tab.FontSize(), 0.01);
    }

    [BrowserFact]
    public async Task A_pinch_zooms_by_as_much_as_the_fingers_part_and_one_finger_moves()
    {
        await using var tab = await Open(Alarm, isPhone: true);
        var size = await tab.FontSize();
        var node = await tab.BoxOf(Labelled("HR"));
        var (x, y) = (195m, (decimal)node.MiddleY);
        var left = await tab.Page.Touchscreen.TouchStartAsync(x - 40, y);
        var right = await tab.Page.Touchscreen.TouchStartAsync(x + 40, y);
        for (var half = 60; half <= 120; half += 20)
        {
            await left.MoveAsync(x - half, y);
            await right.MoveAsync(x + half, y);
        }

        await left.EndAsync();
        await right.EndAsync();
        await tab.Frame();
        Assert.Equal(3, await tab.FontSize() / size, 0.1);
        var zoomed = await tab.BoxOf(Labelled("HR"));
        Assert.Equal(node.MiddleY, zoomed.MiddleY, 3.0);

        var finger = await tab.Page.Touchscreen.TouchStartAsync(200, 300);
        await finger.MoveAsync(170, 330);
        await finger.MoveAsync(140, 380);
        await finger.EndAsync();
        await tab.Frame();
        var moved = await tab.BoxOf(Labelled("HR"));
        Assert.Equal([-60, 80], new[] { moved.X - zoomed.X, moved.Y - zoomed.Y }.Select(shift => Math.Round(shift)));
        Assert.False(await tab.Shows("aside"));
    }

    [BrowserFact]
    public async Task The_wheel_zooms_around_the_pointer_and_a_drag_is_no_click()
    {
        await using var tab = await Open(Alarm);
        var node = await tab.BoxOf(Labelled("HR"));
        var (x, y) = ((decimal)node.MiddleX, (decimal)node.MiddleY);
        await tab.Page.Mouse.MoveAsync(x, y);
        await tab.Page.Mouse.WheelAsync(0, -400);
        await tab.Frame();
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(x + 50, y);
        await tab.Page.Mouse.UpAsync();
        await tab.Frame();
        var moved = await tab.BoxOf(Labelled("HR"));
        Assert.InRange(moved.Width / node.Width, 1.5, 2);
        Assert.Equal(node.MiddleX + 50, moved.MiddleX, 2.0);
        Assert.False(await tab.Shows("aside"));
    }

    [BrowserTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_search_shows_its_node_at_a_size_to_read_beside_a_panel_that_closes(bool isPhone)
    {
        await using var tab = await Open(Alarm, isPhone);
        await tab.Search("vent lung");
        foreach (var heading in (string[])["1 found", "VENTLUNG"])
        {
            Assert.Equal(heading, await tab.TextOf("aside h2"));
            Assert.InRange(await tab.FontSize(), 12, 18);
            var stage = await tab.BoxOf("#stage");
            Assert.True(stage.Holds(await tab.BoxOf(Labelled("VENTLUNG"))));
            Assert.False(stage.Overlaps(await tab.BoxOf("aside")));
            await tab.Key("Enter");
        }

        await tab.Press("aside [aria-label^=Edge]");
        Assert.Contains("VENTLUNG", await tab.TextOf("aside figcaption"));
        Assert.True(await tab.Ask<bool>("() => document.documentElement.scrollWidth <= innerWidth && visualViewport.scale === 1"));
        await tab.Press("#close");
        Assert.False(await tab.Shows("aside"));
    }

    [BrowserFact]
    public async Task A_search_passes_over_case_accents_and_separators_and_a_long_list_says_that_it_is_cut()
    {
        string[] names = ["residual_sugar", "SugarResidual", "Größe.Tête", "%", .. Enumerable.Range(0, 250).Select(i => $"gene{i}")];
        await using var tab = await Open(new BnGraph("names", names, []));
        (string, string[])[] searches = [("residual sugar", names[..2]), ("tete", [names[2]]), ("%", ["%"]), ("salt", [])];
        foreach (var (text, found) in searches)
        {
            await tab.Search(text);
            Assert.Equal(found, await tab.TextsOf("aside li"));
        }

        await tab.Search("gene");
        Assert.Contains("Showing the first 200 of 250.", await tab.TextOf("aside"));
        await tab.Press("aside p button");
        Assert.Equal(250, (await tab.TextsOf("aside li")).Length);
    }

    [BrowserTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_click_where_a_faded_edge_crosses_a_lit_one_opens_the_lit_one(bool isPhone)
    {
        string[] letters = ["A", "B", "C"];
        await using var tab = await Open(Typed([.. letters.SelectMany(from => letters.Select(to => $"{from}1->{to}2"))]), isPhone);
        const string Crossing = """
            () => {
              const pointsOf = edge => Array.from({ length: 60 }, (_, i) =>
                edge.getPointAtLength(edge.getTotalLength() * (0.2 + i / 100)).matrixTransform(edge.getScreenCTM()));
              for (const lit of document.querySelectorAll('.edge.near'))
                for (const faded of document.querySelectorAll('.edge:not(.near)')) {
                  const own = pointsOf(lit);
                  const point = pointsOf(faded).find(p => own.some(q => Math.hypot(p.x - q.x, p.y - q.y) < 2));
                  if (point) return { x: point.x, y: point.y, label: lit.getAttribute('aria-label') };
                }
            }
            """;
        foreach (var letter in letters)
        {
            await tab.Search($"{letter}1");
            await tab.Key("Enter");
            var crossing = await tab.Ask<Place>(Crossing);
            await tab.Press(crossing.X, crossing.Y);
            Assert.Equal(crossing.Label, $"Edge {await tab.TextOf("aside h2")}");
        }
    }

    [BrowserFact]
    public async Task Names_and_levels_stay_text_wherever_they_are_shown()
    {
        await using var tab = await Open(PcStable.Learn(Markups.Data));
        Assert.Equal(Markups.Names, await tab.TextsOf(".node > text"));
        await tab.Search(Markups.Names[0]);
        await tab.Key("Enter");
        Assert.Equal(Markups.Names[0], await tab.TextOf("aside h2"));
        await tab.Press("aside [aria-label^=Edge]");
        Assert.Contains(Markups.Levels[0], await tab.TextsOf("aside th"));
        await Markups.AssertInert(tab);
    }

    [BrowserFact]
    public async Task An_arrow_between_names_that_run_from_right_to_left_points_at_its_head()
    {
        await using var tab = await Open(Markups.HebrewArrow);
        await tab.TabTo("Edge");
        await tab.Key("Enter");
        await Markups.AssertInOrder(tab, "aside h2");
    }

    [BrowserFact]
    public async Task Lags_and_the_marks_of_a_PAG_can_be_opened_and_are_in_the_key()
    {
        var lagged = new PcLearner(new PcSettings { Lag = 2, Alpha = 0.001 }).Learn(Case("counters.csv"), new RunOptions());
        await using (var tab = await Open(lagged))
        {
            await tab.TabTo("Edge Disk [t-1]");
            await tab.Key("Enter");
            Assert.Matches(@"(?s)Disk by Disk\[t-1\] in .*the cause is 1 step earlier", await tab.TextOf("aside"));
            Assert.Contains("its cause is N steps earlier", await tab.TextOf("#key"));
        }

        var pag = new FciLearner(new ScoreLearner(new ScoreSettings { Robust = true })).Learn(Case("survey.csv"), new RunOptions());
        await using (var tab = await Open(pag))
        {
            await tab.TabTo("Edge Sleep <-> Smoking");
            await tab.Key("Enter");
            Assert.StartsWith("Something unmeasured causes both.", await tab.TextOf("aside p"));
            Assert.Matches("(?s)A -> B: .*A <-> B: .*A o-> B: .*Thicker.*Red", await tab.TextOf("#key"));
        }
    }

    [BrowserFact]
    public async Task Without_scripts_the_whole_picture_shows_and_the_page_says_why_it_stands_still()
    {
        await using var tab = await browser.Open(output => GraphPage.Write(Alarm, [], output, default), isPhone: true, runsScripts: false);
        Assert.True((await tab.BoxOf("#stage")).Holds(await tab.BoxOf("#picture > g:last-child")));
        Assert.Contains("runs no scripts", await tab.TextOf("main"));
    }

    private Task<Tab> Open(BnGraph graph, bool isPhone = false) =>
        browser.Open(output => GraphPage.Write(graph, [], output, default), isPhone);

    private sealed record Place(double X, double Y, string Label);
}
