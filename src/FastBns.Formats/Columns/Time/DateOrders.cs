using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>
/// Settles whether 01/02/2024 is in January or February: by the dates that can be read only one way, and then by even steps.
/// </summary>
internal sealed class DateOrders(WrittenTime[] cells, SeriesRows[] series, string name, TableSource source)
{
    private const string Cure = "Pass -TimeFormat dd/MM/yyyy or MM/dd/yyyy to say which.";

    // Among steps more uneven than this, that one reading has a few more even ones is chance.
    private const double MostUnevenShare = 0.25;

    /// <param name="stated">The user's, which must fit.</param>
    /// <param name="expected">That of the kind of file or of a network's training, which holds unless a date rules it out.</param>
    public DateOrder Settle(DateOrder? stated, DateOrder? expected)
    {
        if (stated is { } order)
        {
            return MisfitOf(order) is >= 0 and int row
                ? throw source.TimeError("InvalidTime", $"{Show(row)} does not have {Describe(order)}. Correct it, or -TimeFormat.")
                : order;
        }

        if (expected is { } usual && MisfitOf(usual) < 0)
        {
            return usual;
        }

        List<Reading> readings = PlausibleReadings();
        Reading best = readings.MinBy(reading => (reading.Steps.Uneven, reading.Span))!;
        bool isEven = best.Steps.Uneven <= MostUnevenShare * best.Steps.Sorted.Length;
        List<Reading> rivals = readings.FindAll(other =>
            !other.Times.AsSpan().SequenceEqual(best.Times) && (!isEven || other.Steps.Uneven == best.Steps.Uneven)
        );
        if (rivals.Count == 0)
        {
            return best.Order;
        }

        string example = Show(Enumerable.Range(0, cells.Length).First(row => best.Times[row] != rivals[0].Times[row]));
        if (!rivals.TrueForAll(other => Array.TrueForAll(series, own => own.SortedBy(other.Times).SequenceEqual(own.SortedBy(best.Times)))))
        {
            throw source.TimeError("AmbiguousDate", $"{example} could have the day or the month first, and no other date tells. {Cure}");
        }

        source.WarnOfTime($"{example} was read with {Describe(best.Order)}, though no other date confirms that. {Cure}");
        return best.Order;
    }

    private static string Describe(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => "the day first",
            DateOrder.MonthFirst => "the month first",
            _ => "the year first",
        };

    private List<Reading> PlausibleReadings()
    {
        List<Reading> readings = [.. Enum.GetValues<DateOrder>().Where(order => MisfitOf(order) < 0).Select(Read)];
        if (readings.Count == 0)
        {
            throw source.TimeError(
                "InvalidTime",
                $"{Show(MisfitOf(DateOrder.MonthFirst))} cannot have the month first, and {Show(MisfitOf(DateOrder.DayFirst))} cannot "
                    + "have the day first. Write all the dates in one way."
            );
        }

        if (Array.Exists(cells, cell => cell.IsDotted) && readings.Exists(reading => reading.Order == DateOrder.DayFirst))
        {
            readings.RemoveAll(reading => reading.Order == DateOrder.MonthFirst);
        }

        // Two digits of the year seldom come first. Read so by mistake, days become years.
        if (readings is [_, .., { Order: DateOrder.YearFirst } last] && last.Span >= readings[..^1].Min(reading => reading.Span))
        {
            readings.Remove(last);
        }

        return readings;
    }

    private Reading Read(DateOrder order)
    {
        double[] times = Array.ConvertAll(cells, cell => cell.SecondsUnder(order));

        // Rows that share a time, as before -TimeStep averages them, say nothing of the order.
        double[][] distinct = Array.ConvertAll(series, own => DiscreteColumn.Gather(times, own.SortedBy(times)).Distinct().ToArray());
        return new Reading(order, times, new TimeSteps(distinct, hasDates: true), times.Max() - times.Min());
    }

    private int MisfitOf(DateOrder order) => Array.FindIndex(cells, cell => double.IsNaN(cell.SecondsUnder(order)));

    private string Show(int row) => $"{cells[row].DateText()} in {Wording.Rows([row])} of {Wording.Quote(name)}";

    private sealed record Reading(DateOrder Order, double[] Times, TimeSteps Steps, double Span);
}
