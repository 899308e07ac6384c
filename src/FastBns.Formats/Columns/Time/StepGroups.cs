using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>The rows of a source that make each row of a dataset: one each, or all those of a step.</summary>
/// <param name="rows">The source's rows in their new order.</param>
/// <param name="starts">Where each group starts among them, and last their count.</param>
internal sealed class StepGroups(int[] rows, int[] starts)
{
    // 1970 began on a Thursday, and weeks begin on Mondays.
    private const double FirstMonday = 4 * Seconds.Day;

    // So that 0.3 is in the step from 0.3, though it is less than three times 0.1.
    private const double RoundingShare = 1e-6;

    public int Count => starts.Length - 1;

    /// <summary>The earliest row of each group.</summary>
    public int[] FirstRows => field ??= DiscreteColumn.Gather(rows, starts[..^1]);

    public bool KeepsRows => Count == rows.Length && rows.Index().All(row => row.Index == row.Item);

    /// <summary>The start of the step that a time is in. Months, quarters and years are those of the calendar.</summary>
    public static double StartOfStep(double time, double step, bool hasDates)
    {
        if (hasDates && step % Seconds.Month == 0)
        {
            DateTime date = Seconds.ToDate(time);
            int month = (12 * date.Year) + date.Month - 1;
            month = Math.Max(12, month - (month % (int)(step / Seconds.Month)));
            return WrittenTime.SecondsOf(month / 12, (month % 12) + 1, 1);
        }

        double origin = hasDates && step % Seconds.Week == 0 ? FirstMonday : 0,
            steps = Math.Floor(((time - origin) / step) + RoundingShare);

        // Dividing by 10 gives 0.3 where multiplying by 0.1 does not.
        return origin + (step < 1 ? steps / (1 / step) : steps * step);
    }

    /// <summary>The mean of each group's measurements, or its commonest level. Neither depends on the order of its rows.</summary>
    public JudgedColumn Apply(JudgedColumn column)
    {
        bool isOneEach = Count == rows.Length;
        return column with
        {
            Measurements = column.Measurements is not { } values ? null
                : isOneEach ? DiscreteColumn.Gather(values, rows)
                : [.. Enumerable.Range(0, Count).Select(group => MeanOf(values, group))],
            Categories = column.Categories?.SelectRows(
                isOneEach ? rows : [.. Enumerable.Range(0, Count).Select(group => TypicalRowOf(column.Categories, group))]
            ),
            Spellings = column.Spellings is { } spellings
                ? [.. Enumerable.Range(0, Count).Select(group => SharedSpellingOf(spellings, group))]
                : null,
        };
    }

    private int[] RowsOf(int group) => rows[starts[group]..starts[group + 1]];

    private double MeanOf(double[] values, int group)
    {
        double[] present = Array.FindAll(DiscreteColumn.Gather(values, RowsOf(group)), value => !double.IsNaN(value));
        Array.Sort(present);
        return present.Length == 0 ? double.NaN : present[0] + present.Average(value => value - present[0]);
    }

    private int TypicalRowOf(Categories categories, int group) =>
        RowsOf(group)
            .GroupBy(categories.LevelOf)
            .MinBy(level => (level.Key == categories.Levels.Length, -level.Count(), level.Key))!
            .First();

    private Spelling SharedSpellingOf(Spelling[] spellings, int group)
    {
        Spelling[] own = DiscreteColumn.Gather(spellings, RowsOf(group));
        return own.AsSpan().ContainsAnyExcept(own[0]) ? Spelling.Plain : own[0];
    }
}
