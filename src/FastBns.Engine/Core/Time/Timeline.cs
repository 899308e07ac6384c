namespace FastBns.Data;

/// <summary>When each row of a dataset was taken. The rows are in order of their series, and then of their times.</summary>
/// <param name="Frame">What the times mean.</param>
/// <param name="Times">Each row's time.</param>
/// <param name="SourceRows">Each row's place in the file or the pipeline that it came from, from zero.</param>
/// <param name="Series">Each row's series; null without a column for that.</param>
internal sealed record Timeline(TimeFrame Frame, double[] Times, int[] SourceRows, string[]? Series)
{
    public object TimeOf(int row) => Frame.ValueOf(Times[row]);

    /// <summary>What was taken off a column as its trend and cycles, in one row.</summary>
    public double BaselineOf(string column, int row) => Frame.BaselineOf(column, Series?[row], Times[row]);

    public Timeline Select(int[] rows) =>
        this with
        {
            Times = DiscreteColumn.Gather(Times, rows),
            SourceRows = DiscreteColumn.Gather(SourceRows, rows),
            Series = Series is null ? null : DiscreteColumn.Gather(Series, rows),
        };
}
