using System.Xml.Linq;
using FastBns.Checks;
using FastBns.Data;
using FastBns.Graphs;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pages;

/// <summary>Draws the head of each edge by groups of its tail. A page travels, so it gets summaries and no row of the data.</summary>
internal sealed class EdgePlots(Func<string, BnVariable?> columnOf, string source, CancellationToken cancellation)
{
    public const int MostEdges = 3000;

    public static readonly string TooMany = $"A graph of over {Wording.Number(MostEdges)} edges has no plots.";

    private const int MostRows = 50_000,
        MostLevels = 10,
        RangesInCurve = 10,
        RangesInTable = 5,
        LeastRowsInRange = 10;

    private readonly Dictionary<string, BnVariable?> columns = [];
    private readonly Dictionary<(string, int), BnVariable> ranges = [];

    public static EdgePlots Of(BnDataset dataset, int lag, CancellationToken cancellation)
    {
        Dictionary<string, BnVariable> byName = dataset.Variables.ToDictionary(variable => variable.Name);
        LagWindow? window = lag > 0 ? new LagWindow(dataset, lag) : null;
        int count = window?.Rows.Length ?? dataset.RowCount;
        int[]? rows = count > MostRows ? SomeRows(count) : null;
        NameIndex names = NameIndex.Of(dataset);
        BnVariable? ColumnOf(string node)
        {
            if (Unrolling.Find(names, node) is not { } name)
            {
                return null;
            }

            BnVariable whole = window?.ColumnOf(name) ?? byName[name.Column];
            return rows is null ? whole : whole.SelectRows(rows);
        }

        return new EdgePlots(ColumnOf, rows is null ? "rows" : "rows drawn from the data", cancellation);
    }

    /// <summary>Null if an end has no column, or no row has both.</summary>
    public EdgePlot? Draw(BnEdge edge)
    {
        cancellation.ThrowIfCancellationRequested();
        if (Find(edge.Source) is not { } cause || Find(edge.To) is not { } effect || cause.MissingCount == cause.Length)
        {
            return null;
        }

        bool isCurve = cause.Measurements is not null && effect.Measurements is not null;
        HashSet<int> wildRows = effect.Measurements is null ? [] : [.. Slips.RowsOf(effect.WithoutBins(), [cause.WithoutBins()])];
        bool HasValue(int row) => !effect.IsMissing(row) && !wildRows.Contains(row);
        RowGroup[] groups = GroupsOf(cause, HasValue, isCurve ? RangesInCurve : RangesInTable);
        if (groups.Length == 0)
        {
            return null;
        }

        HashSet<RowGroup> largest = [.. groups.OrderByDescending(group => group.Rows.Length).Take(MostLevels)];
        RowGroup[] shown = Array.FindAll(groups, largest.Contains);
        (XElement plot, string reading) =
            isCurve ? (SpreadPlots.Curve(cause, effect, shown), "The line is the mean, and the band holds the middle half of the values.")
            : effect.Measurements is not null
                ? (SpreadPlots.Bars(cause, effect, shown), "The dot is the mean, and the bar holds the middle half of the values.")
            : (ShareTable.Draw(cause, effect, shown), "Each line of the table adds up to 100%.");
        string caption =
            $"{edge.To} by {edge.Source} in {Wording.Number(groups.Sum(group => group.Rows.Length))} {source}, with nothing held fixed. "
            + reading
            + (wildRows.Count > 0 ? $" It leaves out {Wording.Count(wildRows.Count, "value")} far from all others." : "")
            + (shown.Length < groups.Length ? $" These are the {shown.Length} commonest of {Wording.Count(groups.Length, "level")}." : "");
        return new EdgePlot(Element("figure", plot, Element("figcaption", caption)), GroupContrast.Describe(cause, effect, shown));
    }

    private static int[] SomeRows(int count)
    {
        SeededRandom random = new(1);
        HashSet<int> rows = [];
        while (rows.Count < MostRows)
        {
            rows.Add(random.Next(count));
        }

        return [.. rows.Order()];
    }

    private BnVariable? Find(string node)
    {
        if (!columns.TryGetValue(node, out BnVariable? column))
        {
            column = columnOf(node);
            columns[node] = column;
        }

        return column;
    }

    private RowGroup[] GroupsOf(BnVariable cause, Func<int, bool> hasValue, int mostRanges)
    {
        BnVariable? grouping = cause;
        if (cause.Measurements is { } values && !ranges.TryGetValue((cause.Name, mostRanges), out grouping))
        {
            int count = Math.Clamp((cause.Length - cause.MissingCount) / LeastRowsInRange, 2, mostRanges);
            grouping = QuantileBins.Cut(cause.Name, values, count);
            ranges[(cause.Name, mostRanges)] = grouping;
        }

        List<int>?[] rowsOf = new List<int>?[grouping.Levels.Count];
        for (int row = 0; row < grouping.Length; row++)
        {
            if (!grouping.IsMissing(row) && hasValue(row))
            {
                (rowsOf[grouping.Codes![row]] ??= []).Add(row);
            }
        }

        string LabelOf(string level) => cause.Measurements is null ? level : RangeText(Interval.Parse(level)!.Value);
        RowGroup? GroupOf(string level, List<int>? rows) => rows is null ? null : new RowGroup(LabelOf(level), [.. rows]);
        return [.. grouping.Levels.Zip(rowsOf, GroupOf).OfType<RowGroup>()];
    }

    private static string RangeText(Interval range) =>
        range.Width == 0 ? Wording.Rounded(range.Low) : Interval.Shorten(range.ToString())[1..^1].Replace(", ", " to ");
}

/// <summary>The plot of an edge, and the largest difference in it as a sentence, if it has groups enough for one.</summary>
internal sealed record EdgePlot(XElement Figure, string? Contrast);

/// <summary>The rows that have one level or range of a column.</summary>
internal sealed record RowGroup(string Label, int[] Rows);
