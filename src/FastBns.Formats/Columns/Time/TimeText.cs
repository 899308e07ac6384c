using System.Globalization;
using System.Text.RegularExpressions;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>
/// Reads one time as people and programs write it. DateTime.Parse would not do: it takes its order and words from a culture, fills in
/// today's date, and does not say what it guessed.
/// </summary>
internal static partial class TimeText
{
    /// <summary>In seconds. It is well within a TimeSpan.</summary>
    public const double LongestDuration = 1e11;

    private const int LongestText = 100;
    private const RegexOptions Plain = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace;

    public static WrittenTime Parse(string text)
    {
        if (text.Length is 0 or > LongestText)
        {
            return default;
        }

        if (Number.Parse(text) is { Unit: '\0' } number)
        {
            return new WrittenTime(TimeShape.Number, number.Value) { Spelling = number.Spelling };
        }

        // Nanoseconds have more digits than Number takes.
        if (Number.ParsePlain(text) is { } large)
        {
            return new WrittenTime(TimeShape.Number, large);
        }

        if (ParseDuration(text) is { } duration)
        {
            return new WrittenTime(TimeShape.Clock, duration);
        }

        // Windows PowerShell's JSON.
        if (text.StartsWith("/Date(", StringComparison.Ordinal) && Number.ParsePlain(text[6..].TrimEnd('/', ')')) is { } milliseconds)
        {
            return new WrittenTime(TimeShape.Date, milliseconds / 1000, 1970, 1, 1) { HasZone = true };
        }

        Match clock = Clock().Match(text);
        return clock.Success ? WithClock(text, clock) : DateText.Parse(text);
    }

    /// <summary>The seconds of a text such as 14:30 or 1.02:00:00.5. Unlike TimeSpan, it takes 24:00:00 for a day.</summary>
    public static double? ParseDuration(string text)
    {
        if (Duration().Match(text) is not { Success: true, Groups: GroupCollection parts })
        {
            return null;
        }

        double seconds = (ValueOf(parts["days"]) * Seconds.Day) + SecondsOf(ValueOf(parts["hours"]), parts);
        return seconds > LongestDuration ? null : (text[0] == '-' ? -seconds : seconds);
    }

    private static WrittenTime WithClock(string text, Match clock)
    {
        GroupCollection parts = clock.Groups;
        double hours = ValueOf(parts["hours"]);
        bool isAfternoon = parts["pm"].Success,
            hasHalf = isAfternoon || parts["am"].Success;
        double seconds = SecondsOf(hasHalf ? (hours % 12) + (isAfternoon ? 12 : 0) : hours, parts),
            offset = (ValueOf(parts["zoneHours"]) * Seconds.Hour) + (ValueOf(parts["zoneMinutes"]) * Seconds.Minute);
        if (seconds > Seconds.Day || (hours > 12 && parts["am"].Success))
        {
            return default;
        }

        string rest = $"{text.AsSpan(0, clock.Index)} {text.AsSpan(clock.Index + clock.Length)}";
        WrittenTime date = string.IsNullOrWhiteSpace(rest) ? new WrittenTime(TimeShape.Clock, 0) : DateText.Parse(rest);
        return date with { Value = seconds + (parts["sign"].ValueSpan is "-" ? offset : -offset), HasZone = parts["zone"].Length > 0 };
    }

    private static double SecondsOf(double hours, GroupCollection parts) =>
        (hours * Seconds.Hour) + (ValueOf(parts["minutes"]) * Seconds.Minute) + ValueOf(parts["seconds"]) + FractionOf(parts["fraction"]);

    private static double ValueOf(Group digits) => digits.Success ? long.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static double FractionOf(Group digits) =>
        digits.Success ? double.Parse($".{digits.ValueSpan}", CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"^-? ((?<days>[0-9]{1,7})(\.|\ days?,?\ ))? (?<hours>[0-9]{1,7}) : (?<minutes>[0-5][0-9])"
            + "(:(?<seconds>[0-5][0-9]) ([.,](?<fraction>[0-9]+))?)? $",
        Plain
    )]
    private static partial Regex Duration();

    // The forms are 15:04:05, Finnish 15.04.05 after a date, Canadian 15 h 04 min 05 s, ISO's T150405, and 3 PM.
    [GeneratedRegex(
        """
        (((?<am>오전|上午|午前) | (?<pm>오후|下午|午後)) \s?)?
        (?<![0-9])
        ( (?<hours>[0-9]{1,2}) : (?<minutes>[0-5][0-9]) (:(?<seconds>[0-5][0-9]|60) ([.,](?<fraction>[0-9]+) | :(?<fraction>[0-9]{3}))?)?
        | (?<=[0-9]{4}.*\s) (?<hours>[0-9]{1,2}) \. (?<minutes>[0-5][0-9]) (\.(?<seconds>[0-5][0-9]) ([.,](?<fraction>[0-9]+))?)? (?!\.)
        | (?<hours>[0-9]{1,2}) \s?h\s? (?<minutes>[0-5][0-9]) (\smin\s(?<seconds>[0-5][0-9])\ss)?
        | (?<=[0-9]T|^[0-9]{8}[\s_-]) (?<hours>[0-9]{2})
            ((?<minutes>[0-5][0-9]) ((?<seconds>[0-5][0-9]) (\.(?<fraction>[0-9]+))?)?)? (?![:.])
        | (?<hours>[0-9]{1,2}) (?=\s?[AaPp]\.?\s?[Mm]\b)
        )
        (?![0-9])
        (\s? ((?<am>[Aa]\.?\s?[Mm]|π\.?μ) | (?<pm>[Pp]\.?\s?[Mm]|μ\.?μ)) \b \.?)?
        (?<zone>(\s?(Z|z|UTC|GMT)\b)? (\s?(?<sign>[-+]) (?<zoneHours>[01]?[0-9]) (:?(?<zoneMinutes>[0-5][0-9]))? (?![0-9]) (\sUTC)?)?)
        """,
        Plain
    )]
    private static partial Regex Clock();
}
