using FastBns.Data;

namespace FastBns.Anomalies;

/// <summary>Says why a table cannot show the cause of an incident, and what would.</summary>
internal sealed class IncidentNotes(BnNetwork network, BnDataset dataset, NodeCells[] cells, Causes causes, int[] pasts)
{
    /// <summary>For a target that was never seen outside its normal range.</summary>
    public string OfCalmTarget(int target)
    {
        string column = network.Nodes[target].Name,
            name = Wording.Quote(column);
        int[] gaps = [.. Enumerable.Range(0, pasts.Length).Where(row => IsBlank(target, row)).Select(row => dataset.NumberOf(row) - 1)];
        bool isPooled = network.Frame is { SeriesColumn: not null } frame && frame.Baselines.GetValueOrDefault(column)?.HasTrend != true;
        string ofGaps = $"{name} has no value in {Wording.Rows([.. gaps.Order()])} of '{dataset.Name}', and is normal in the others. "
                + "If the incident is in those rows, leave out -Target.",
            ofPool = $"{name} stayed within the range of all the series of training together, which can hide a spike in one. "
                + "Leave out -Target, or fit to one series, or to long ones imported with -RemoveTrend.";
        return (gaps.Length > 0, isPooled) switch
        {
            (true, true) => $"{ofGaps} Its normal range is that of all the series of training together.",
            (true, false) => ofGaps,
            (false, true) => ofPool,
            _ => $"{name} never left its normal range in '{dataset.Name}', so the first records are not the causes of a spike.",
        };
    }

    /// <summary>Null unless the worst stretch of any of these nodes begins so early that its causes may have acted before.</summary>
    public string? OfLateStart(int[] nodes)
    {
        (int Node, int Row, double Size) worst = default;
        foreach (int node in network.Lag > 0 ? nodes : [])
        {
            for (int row = 0; row < pasts.Length; row++)
            {
                double size = Math.Abs(cells[node].Deviations[row]);
                worst = size > worst.Size ? (node, row, size) : worst;
            }
        }

        if (Surprise.Of(worst.Size) < Surprise.BarAmong((long)nodes.Length * pasts.Length))
        {
            return null;
        }

        int start = worst.Row,
            reach = causes.ReachOf(worst.Node);
        while (pasts[start] > 0 && cells[worst.Node].ExcessAt(start - 1) > 0)
        {
            start--;
        }

        string where = start == pasts[start] ? "the data begins" : "its series begins or has a break";
        return pasts[start] >= reach
            ? null
            : $"{Wording.Quote(network.Nodes[worst.Node].Name)} is unusual from {Wording.Rows([dataset.NumberOf(start) - 1])} of "
                + $"'{dataset.Name}', too soon after {where} to be sure of the cause. "
                + $"Include at least {Wording.Count(reach, "row")} from before the incident.";
    }

    /// <summary>A first row has no change, though it has a value.</summary>
    private bool IsBlank(int node, int row) =>
        !cells[node].IsObserved(row) && (pasts[row] > 0 || network.Frame?.Differenced.Contains(network.Nodes[node].Name) != true);
}
