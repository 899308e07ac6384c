using System.Text.RegularExpressions;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>A length of time as the user gave it, for a step or a cycle.</summary>
/// <param name="Length">In seconds, or in the time column's own numbers.</param>
/// <param name="HasUnit">Whether it is in seconds.</param>
internal readonly partial record struct Period(double Length, bool HasUnit)
{
    /// <summary>Reads a number, 1.00:00:00, Day, 5min or 2 weeks. Null unless it is one of those and above zero.</summary>
    public static Period? Parse(string text)
    {
        text = text.Trim();
        GroupCollection parts = WithUnit().Match(text).Groups;
        Period period =
            Number.ParsePlain(text) is { } number ? new(number, HasUnit: false)
            : TimeText.ParseDuration(text) is { } seconds ? new(seconds, HasUnit: true)
            : new((Number.ParsePlain(parts["count"].Value) ?? 1) * SecondsIn(parts["unit"].Value), HasUnit: true);
        return period.Length > 0 && (!period.HasUnit || period.Length <= TimeText.LongestDuration) ? period : null;
    }

    private static double SecondsIn(string unit) =>
        unit.ToUpperInvariant() switch
        {
            "MS" or "MILLISECOND" or "MILLISECONDS" => 0.001,
            "S" or "SEC" or "SECOND" or "SECONDS" => 1,
            "M" or "MIN" or "MINUTE" or "MINUTES" => Seconds.Minute,
            "H" or "HOUR" or "HOURS" or "HOURLY" => Seconds.Hour,
            "D" or "DAY" or "DAYS" or "DAILY" => Seconds.Day,
            "W" or "WEEK" or "WEEKS" or "WEEKLY" => Seconds.Week,
            "MONTH" or "MONTHS" or "MONTHLY" => Seconds.Month,
            "QUARTER" or "QUARTERS" or "QUARTERLY" => 3 * Seconds.Month,
            "Y" or "YEAR" or "YEARS" or "YEARLY" => Seconds.Year,
            _ => 0,
        };

    [GeneratedRegex(@"^(?<count>[0-9]+(\.[0-9]+)?)? *(?<unit>[A-Za-z]+)$", RegexOptions.CultureInvariant)]
    private static partial Regex WithUnit();
}
