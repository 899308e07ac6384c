using System.Xml.Linq;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Reports;

/// <summary>Every measurement of a timing report, and what each column means.</summary>
internal static class TimingTable
{
    private static readonly Column[] Columns =
    [
        new("Dataset", row => row.Dataset, "The table that the graph was learned from."),
        new("Rows", row => row.SampleSize, "How many of its rows were used, from the top."),
        new(
            "Search",
            row => row.Search,
            "The order in which sets of columns were tried. Lexicographic is the paper's, and Guided tries the likeliest first."
        ),
        new(
            "Granularity",
            row => row.Granularity,
            "What the threads shared out: groups of tests from a common pool (CiTest), whole edges (Edge), "
                + "or the rows of each test (Sample)."
        ),
        new("Group", row => row.GroupSize, "The group size: how many tests of an edge a thread runs before it looks at their results."),
        new("Threads", row => row.Threads, "How many threads worked at once."),
        new("Without", row => row.Without, "The optimisation that was switched off, or None."),
        new("Seconds", row => row.Seconds, "The median time of the runs."),
        new("Spread", row => row.Spread, "The slowest run less the fastest, in seconds. It shows the noise."),
        new("Speed-up", row => Math.Round(row.Speedup, 2), "The time of the same configuration on one thread, divided by this time."),
        new("Tests", row => row.TestCount, "How many tests of independence were computed."),
        new("Extra tests", row => row.RedundantTests, "How many more those are than with a group size of 1."),
        new("Imbalance", row => Math.Round(row.LoadImbalance, 2), "The busiest thread's work, divided by the average. 1 is even."),
        new(
            "CPU",
            row => Math.Round(row.CpuUtilization, 2),
            "The processor time that was used, divided by the time and the threads. About 1 means that all were busy. A thread that "
                + "spins while it waits counts as busy, and in a short run the runtime's own work can lift it well above 1."
        ),
        new("Gain", row => Math.Round(row.Gain, 2), "For a run without an optimisation, its time divided by that with it. Otherwise 1."),
    ];

    public static XElement[] Of(IEnumerable<BnParallelismResult> rows, HashSet<BnParallelismResult> fastest)
    {
        static XElement CellOf(object value) =>
            Element("td", value is double number ? Chart.Format(number) : FormattableString.Invariant($"{value}"));
        XElement LineOf(BnParallelismResult row) =>
            Element("tr", ("class", fastest.Contains(row) ? "fastest" : null), Columns.Select(column => CellOf(column.ValueOf(row))));
        XElement headings = Element("tr", Columns.Select(column => Element("th", ("title", column.Meaning), column.Name)));
        return
        [
            Blocks.Aside("The green line is the fastest for its table and number of rows."),
            Blocks.Wide(Element("table", ("class", "numbers"), headings, rows.Select(LineOf))),
            Element("h3", "What the columns mean"),
            Blocks.Definitions(Columns.Select(column => (column.Name, column.Meaning))),
        ];
    }

    private sealed record Column(string Name, Func<BnParallelismResult, object> ValueOf, string Meaning);
}
