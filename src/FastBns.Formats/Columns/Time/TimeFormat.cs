using System.Globalization;
using System.Text.RegularExpressions;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>
/// The user's -TimeFormat: a .NET format, or a word for what numbers mean. It may give no more than the order, as dmy does.
/// </summary>
internal sealed partial class TimeFormat
{
    // .NET would take this year for a date that has none. A leap year has every day.
    private const string StandInYear = "2000 ";

    private readonly string? pattern;
    private readonly bool hasDate;
    private readonly bool lacksYear;
    private readonly bool hasShortYear;

    public TimeFormat(string text)
    {
        IsPlainNumber = text.Equals("Number", StringComparison.OrdinalIgnoreCase);
        UnixUnitsPerSecond = text.ToUpperInvariant() switch
        {
            "UNIXSECONDS" => 1,
            "UNIXMILLISECONDS" => 1000,
            _ => null,
        };
        if (IsPlainNumber || UnixUnitsPerSecond is not null)
        {
            return;
        }

        Order = OrderOf(text);
        string fields = Literal().Replace(text, "");
        hasDate = fields.AsSpan().ContainsAny("yMd");
        lacksYear = hasDate && !fields.Contains('y');
        hasShortYear = fields.Count('y') is 1 or 2;

        // Both dmy and dd/mm/yyyy give only the order. To .NET, the latter has minutes and is always in January.
        bool givesOnlyOrder = text.Length <= 3 || (fields.Contains('m') && hasDate && !fields.Contains('M'));
        pattern = givesOnlyOrder ? null : (lacksYear ? "yyyy " : "") + text;
    }

    public DateOrder? Order { get; }

    public bool IsPlainNumber { get; }

    public double? UnixUnitsPerSecond { get; }

    /// <summary>By which part of a date comes first in a format. People write mm for a month too.</summary>
    public static DateOrder? OrderOf(string format) =>
        FirstDatePart().Match(Literal().Replace(format, "")).Value.ToUpperInvariant() switch
        {
            ['D', ..] => DateOrder.DayFirst,
            ['M', ..] => DateOrder.MonthFirst,
            ['Y', ..] => DateOrder.YearFirst,
            _ => null,
        };

    /// <summary>Text that does not fit the format is read as it would be without one, so the format need not spell out the time.</summary>
    public WrittenTime Parse(string text)
    {
        const DateTimeStyles Styles =
            DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.NoCurrentDateDefault;
        string whole = lacksYear ? StandInYear + text : text;
        if (pattern is null || !DateTime.TryParseExact(whole, pattern, CultureInfo.InvariantCulture, Styles, out DateTime time))
        {
            return TimeText.Parse(text);
        }

        WrittenTime written = hasDate ? WrittenTime.Of(time) : new WrittenTime(TimeShape.Clock, time.TimeOfDay.TotalSeconds);
        return written with { HasZone = time.Kind == DateTimeKind.Utc, HasShortYear = hasShortYear };
    }

    [GeneratedRegex("""'[^']*'|"[^"]*"|\\.""", RegexOptions.CultureInvariant)]
    private static partial Regex Literal();

    // Not the name of a weekday, and not minutes after a colon.
    [GeneratedRegex("(?<![dD])[dD]{1,2}(?![dD])|(?<![:mhH])m|M|[yY]", RegexOptions.CultureInvariant)]
    private static partial Regex FirstDatePart();
}
