using System.Text.RegularExpressions;
using FastBns.Formats.Files;
using FastBns.Formats.Reports;

namespace FastBns.Tests.Pages;

[Collection(nameof(Browser))]
public class TimingReportTests(Browser browser)
{
    [Theory]
    [InlineData(0.1, 0.1, 3, "The fastest is 2 threads, at 1.00 s. It is a clear winner: the next, 1 thread, takes 1.50 times as long")]
    [InlineData(0.1, 0.45, 3, "The fastest is 2 threads, at 1.00 s. There is no clear winner: its lead over 1 thread is within the noise.")]
    [InlineData(0.45, 0.1, 3, "is within the noise.")]
    [InlineData(0, 0, 1, "With 1 run of each the noise is unknown, so there is no clear winner.")]
    public void A_lead_counts_only_beyond_the_noise(double ownSpread, double otherSpread, int repeats, string verdict) =>
        Assert.Contains(verdict, TextOf(Row(1, 1, 1.5, otherSpread, repeats), Row(2, 1, 1, ownSpread, repeats)));

    [Fact]
    public void A_noisy_run_far_behind_is_still_a_rival_and_each_setting_gets_its_own_verdict()
    {
        var text = TextOf(Row(1, 1, 4, 3.5), Row(1, 6, 2, 0.01), Row(2, 1, 1.01, 0.01), Row(2, 6, 1, 0.01), Row(2, 6, 3, 0.01, 3, true));
        Assert.Contains("over [2 threads, group size 1], [1 thread, group size 1] is within the noise. It clearly beats 1 other.", text);
        Assert.Contains("Threads, with the rest as in that run: The fastest is 2 threads, at 1.00 s. It is a clear winner", text);
        Assert.Contains("Group size, with the rest as in that run: The fastest is group size 6, at 1.00 s. There is no clear", text);
        Assert.Contains("EndpointGrouping: The fastest is the run with it, at 1.00 s. It is a clear winner", text);
        Assert.Equal(1, Regex.Count(text, "<tr class=\"fastest\""));
    }

    [BrowserFact]
    public async Task Every_column_is_defined_and_the_page_fits_a_phone()
    {
        await using var tab = await browser.Open(new ParallelismReport([Row(1, 1, 2, 0.1), Row(2, 1, 1, 0.1)]).Write, isPhone: true);
        var headings = await tab.TextsOf("th");
        Assert.Contains("Imbalance", headings);
        Assert.Equal(headings, await tab.TextsOf("dt"));
        Assert.Equal(390, await tab.Ask<int>("() => document.documentElement.scrollWidth"));
        await Markups.AssertInert(tab);
    }

    private static string TextOf(params BnParallelismResult[] rows) => OutputFile.ToText(new ParallelismReport(rows).Write);

    private static BnParallelismResult Row(int threads, int group, double seconds, double spread, int repeats = 3, bool ablated = false) =>
        new()
        {
            Dataset = Markups.Names[0],
            Threads = threads,
            GroupSize = group,
            SampleSize = 100,
            Without = ablated ? Ablation.EndpointGrouping : Ablation.None,
            Seconds = seconds,
            Spread = spread,
            Speedup = 1,
            Repeats = repeats,
            GraphMatches = true,
        };
}
