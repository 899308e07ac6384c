using FastBns.Data;

namespace FastBns.Inference;

/// <summary>What a prediction may use.</summary>
internal enum Horizon
{
    /// <summary>The rest of its own row, and the rows before.</summary>
    SameRow,

    /// <summary>Only the rows before.</summary>
    EachRow,

    /// <summary>The same for one row that is not there yet: that after the last of each series.</summary>
    NextRow,
}

/// <summary>Lays out the rows that come after the data.</summary>
internal static class Forecasts
{
    /// <summary>The last rows of each series and an empty one after them, and the places of those that were added.</summary>
    public static (BnDataset Dataset, int[] Added) WithNextRows(BnDataset dataset, BnNetwork network)
    {
        string[]? series = dataset.Timeline?.Series;
        int[] pasts = LagWindow.PastsOf(dataset);
        List<int> rows = [],
            added = [];
        for (int last = 0; last < dataset.RowCount; last++)
        {
            if (last == dataset.RowCount - 1 || series?[last] != series?[last + 1])
            {
                // The change in the earliest row takes one more.
                int count = Math.Min(network.Lag + (network.Frame?.Differenced.Count > 0 ? 1 : 0), pasts[last] + 1);
                rows.AddRange([.. Enumerable.Range(last + 1 - count, count), last]);
                added.Add(rows.Count - 1);
            }
        }

        BnDataset extended = dataset.SelectRows([.. rows]);
        foreach (int row in added)
        {
            rows[row] = -1;
            extended.Breaks![row] = false;
            if (extended.Timeline is { } timeline)
            {
                // A few rows do not show the step.
                TimeFrame frame = network.Frame?.SharesScaleWith(timeline.Frame) == true ? network.Frame : timeline.Frame;
                timeline.Times[row] = frame.After(timeline.Times[row]);
                foreach (Totals totals in timeline.Totals.Values)
                {
                    (totals.Before[row], totals.Values[row]) = (totals.Values[row], double.NaN);
                }
            }
        }

        return (extended.With(dataset.Variables.Select(variable => variable.SelectRowsOrGaps([.. rows]))), [.. added]);
    }
}
