using System.Runtime.InteropServices;
using System.Xml.Linq;
using FastBns.Formats.Pages;
using static FastBns.Formats.Files.Markup;
using static FastBns.Formats.Reports.Blocks;

namespace FastBns.Formats.Reports;

/// <summary>The paper's plots for a set of measurements. What a plot does not vary is held at one value, which its title names.</summary>
internal sealed class ParallelismReport(IReadOnlyList<BnParallelismResult> all)
{
    private readonly BnParallelismResult[] rows =
    [
        .. all.Where(row => row.Without == Ablation.None)
            .OrderBy(row => row.Threads)
            .ThenBy(row => row.GroupSize)
            .ThenBy(row => row.SampleSize),
    ];

    private enum Axis
    {
        Threads,
        GroupSize,
        Granularity,
        SampleSize,
    }

    private IEnumerable<IGrouping<(string Dataset, int SampleSize), BnParallelismResult>> Tables =>
        rows.GroupBy(row => (row.Dataset, row.SampleSize));

    public void Write(TextWriter output) => new Page("FastBns parallelism", Content(), ["Report.css"]).WriteTo(output);

    /// <summary>The rows at the most threads, the smallest group, the pool and the most rows, but for the axes that vary.</summary>
    private static (BnParallelismResult[] Rows, string Held) Hold(IEnumerable<BnParallelismResult> group, Axis[] varying)
    {
        BnParallelismResult[] kept = [.. group];
        List<string> held = [];
        foreach (Axis axis in Enum.GetValues<Axis>().Except(varying))
        {
            (int Rank, string Text) On(BnParallelismResult row) =>
                axis switch
                {
                    Axis.Threads => (-row.Threads, Data.Wording.Count(row.Threads, "thread")),
                    Axis.GroupSize => (row.GroupSize, $"group {row.GroupSize}"),
                    Axis.Granularity => ((int)row.Granularity, $"{row.Granularity}"),
                    _ => (-row.SampleSize, $"{row.SampleSize} rows"),
                };
            (int Rank, string Text) chosen = kept.Select(On).MinBy(value => value.Rank);
            kept = Array.FindAll(kept, row => On(row).Rank == chosen.Rank);
            held.Add(chosen.Text);
        }

        return (kept, string.Join(", ", held));
    }

    private static XElement ByNetwork(IGrouping<SearchStrategy, BnParallelismResult> search)
    {
        IEnumerable<BnParallelismResult> chosen = search
            .GroupBy(row => row.Dataset)
            .SelectMany(dataset => Hold(dataset, [Axis.Threads]).Rows);
        return new Chart(
            $"{search.Key}, all rows",
            "Network",
            "Speed-up over one thread",
            [.. chosen.Select(row => (Data.Wording.Count(row.Threads, "thread"), row.Dataset, row.Speedup))]
        ).Bars();
    }

    private XElement Content() =>
        Element(
            "main",
            Element("h1", "FastBns parallelism"),
            Aside(
                $"PC-stable was timed on {Data.Wording.Count(Environment.ProcessorCount, "core")}, {RuntimeInformation.OSArchitecture}, "
                    + $"{RuntimeInformation.OSDescription}. Each time is the median of {Data.Wording.Count(all[0].Repeats, "run")}."
            ),
            Caution(row => row.Simulated, "This is a simulation: one thread's measured costs were replayed through each schedule."),
            Caution(row => row.ExceedsCores, "Some runs had more threads than the machine has cores, and do not show how FastBns scales."),
            Caution(row => !row.GraphMatches, "Some runs gave a different graph. That is a fault in FastBns: please report it."),
            Section("Which is fastest?", Verdicts()),
            Section(
                "Time by threads, for each granularity",
                PerDataset([Axis.Threads, Axis.Granularity], "Threads", "Seconds", row =>
                    ($"{row.Granularity}", $"{row.Threads}", row.Seconds)
                )
            ),
            Section(
                "Speed-up by sample size",
                PerDataset([Axis.Threads, Axis.SampleSize], "Threads", "Speed-up over one thread", row =>
                    ($"{row.SampleSize} rows", $"{row.Threads}", row.Speedup)
                )
            ),
            Section(
                "Time by group size",
                PerDataset([Axis.GroupSize], "Group size", "Seconds", row => ("Time", $"{row.GroupSize}", row.Seconds))
            ),
            Section(
                "Extra tests by group size",
                PerDataset([Axis.GroupSize], "Group size", "% more than group size 1", row =>
                    ("Extra tests", $"{row.GroupSize}", 100 * row.RedundantRatio)
                )
            ),
            Section("Speed-up by network", rows.GroupBy(row => row.Search).Select(ByNetwork)),
            Section("All measurements", TimingTable.Of(all, [.. Tables.Select(table => table.MinBy(row => row.Seconds)!)]))
        );

    private IEnumerable<XElement> Verdicts()
    {
        foreach (IGrouping<(string Dataset, int SampleSize), BnParallelismResult> table in Tables)
        {
            IEnumerable<BnParallelismResult> ablated = all.Where(row =>
                row.Without != Ablation.None && (row.Dataset, row.SampleSize) == table.Key
            );
            yield return Element(
                "p",
                Element("strong", $"{table.Key.Dataset}, {Data.Wording.Count(table.Key.SampleSize, "row")}."),
                $" {TimingVerdicts.OfAll([.. table])}"
            );
            yield return Element("ul", TimingVerdicts.OfEachSetting([.. table], [.. ablated]).Select(text => Element("li", text)));
        }

        yield return Aside(TimingVerdicts.Rule);
    }

    private IEnumerable<XElement> PerDataset(
        Axis[] varying,
        string xLabel,
        string yLabel,
        Func<BnParallelismResult, (string, string, double)> pointOf
    ) =>
        rows.GroupBy(row => (row.Dataset, row.Search))
            .Select(group =>
            {
                (BnParallelismResult[] kept, string held) = Hold(group, varying);
                string search = rows.All(row => row.Search == group.Key.Search) ? "" : $", {group.Key.Search}";
                return new Chart($"{group.Key.Dataset}{search}: {held}", xLabel, yLabel, [.. kept.Select(pointOf)]).Lines();
            });

    private XElement? Caution(Func<BnParallelismResult, bool> applies, string text) => all.Any(applies) ? Warning(text) : null;
}
