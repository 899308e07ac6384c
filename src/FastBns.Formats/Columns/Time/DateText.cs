using System.Globalization;
using System.Text.RegularExpressions;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Reads a date without its time of day. A month, a quarter or a week stands for its first day.</summary>
internal static partial class DateText
{
    private const int ShortestName = 3;

    // English, German, French, Spanish, Italian, Dutch and Portuguese. A system's own tables would differ from one machine to the next.
    private static readonly string[] Months =
    [
        " january januar jänner janvier enero gennaio januari janeiro",
        " february februar février fevrier febrero febbraio februari fevereiro",
        " march märz maerz mrz mars marzo maart mrt março",
        " april avril abril aprile",
        " may mai mayo maggio mei maio",
        " june juni juin junio giugno junho",
        " july juli juillet julio luglio julho",
        " august août aout agosto augustus",
        " september septembre septiembre settembre setembro",
        " october oktober octobre octubre ottobre outubro",
        " november novembre noviembre novembro",
        " december dezember décembre decembre diciembre dicembre dezembro",
    ];

    private static readonly HashSet<string> IdleWords = new(
        (
            "t st nd rd th er of at de à um uhr klo kl г ч 年 月 日 년 월 일 mon tue tues wed thu thur thurs fri sat sun "
            + "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag sonntag "
            + "lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves viernes sábado domingo "
            + "lunedì martedì mercoledì giovedì venerdì sabato domenica maandag dinsdag woensdag donderdag vrijdag zaterdag zondag"
        ).Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    public static WrittenTime Parse(string text)
    {
        if (QuarterOrWeek().Match(text) is { Success: true } part)
        {
            return StartOf(part.Groups);
        }

        List<(int Value, int Digits)> numbers = [];
        int month = 0;
        foreach (ValueMatch match in Token().EnumerateMatches(text))
        {
            ReadOnlySpan<char> token = text.AsSpan(match.Index, match.Length);
            if (char.IsAsciiDigit(token[0]) && token.Length <= 8)
            {
                numbers.Add((int.Parse(token, CultureInfo.InvariantCulture), token.Length));
            }
            else if (!IdleWords.GetAlternateLookup<ReadOnlySpan<char>>().Contains(token))
            {
                month = month == 0 ? MonthOf(token) : -1;
                if (month < 0)
                {
                    return default;
                }
            }
        }

        return month > 0 ? WithMonthName(numbers, month, text) : OfNumbers(numbers, text);
    }

    private static WrittenTime OfNumbers(List<(int Value, int Digits)> numbers, string text) =>
        numbers switch
        {
            // Excel's day zero, under which it keeps a time of day alone.
            [(1899, 4), (12, _), (30 or 31, _)] => new WrittenTime(TimeShape.Clock, 0),
            [(int year, 4), (int month, <= 2), (int day, <= 2)] => Date(year, month, day),
            [(int first, <= 2), (int second, <= 2), (int third, 2 or 4)] => Open(first, second, third, text.Contains('.')),
            [(int year, 4), (int month, <= 2)] => Date(year, month, 1),
            [(int month, <= 2), (int year, 4)] => Date(year, month, 1),
            [(int packed, 8)] => Date(packed / 10_000, packed / 100 % 100, packed % 100),
            _ => default,
        };

    private static WrittenTime WithMonthName(List<(int Value, int Digits)> numbers, int month, string text) =>
        numbers switch
        {
            [(int year, 4), (int day, <= 2)] => Date(year, month, day),
            [(int day, <= 2), (int year, 2 or 4)] => WithAnyYear(year, month, day),
            [(int year, 4)] => Date(year, month, 1),

            // Excel's Jan-24. With a space, or the number first, it is a day without a year.
            [(int year, 2)] when char.IsLetter(text[0]) && text.Contains('-') => WithAnyYear(year, month, 1),
            _ => default,
        };

    private static WrittenTime WithAnyYear(int year, int month, int day) =>
        Date(WrittenTime.FullYear(year), month, day) with { HasShortYear = year < 100 };

    private static WrittenTime Date(int year, int month, int day) =>
        double.IsNaN(WrittenTime.SecondsOf(year, month, day)) ? default : new(TimeShape.Date, 0, (short)year, (short)month, (short)day);

    private static WrittenTime Open(int first, int second, int third, bool isDotted)
    {
        WrittenTime date = new(TimeShape.OpenDate, 0, (short)first, (short)second, (short)third) { IsDotted = isDotted };
        return Array.TrueForAll(Enum.GetValues<DateOrder>(), order => double.IsNaN(date.SecondsUnder(order))) ? default : date;
    }

    private static WrittenTime StartOf(GroupCollection parts)
    {
        int ValueOf(string name) => int.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture);
        int year = ValueOf("year");
        if (parts["quarter"].Success)
        {
            return Date(year, (3 * ValueOf("quarter")) - 2, 1);
        }

        int week = ValueOf("week");
        return week >= 1 && week <= ISOWeek.GetWeeksInYear(year)
            ? WrittenTime.Of(ISOWeek.ToDateTime(year, week, DayOfWeek.Monday))
            : default;
    }

    /// <summary>The month, from 1, of whose names alone the word is the start; otherwise -1.</summary>
    private static int MonthOf(ReadOnlySpan<char> word)
    {
        string start = $" {word}".ToLowerInvariant();
        bool Matches(string names) => names.Contains(start, StringComparison.Ordinal);
        int first = Array.FindIndex(Months, Matches);
        return word.Length >= ShortestName && first >= 0 && first == Array.FindLastIndex(Months, Matches) ? first + 1 : -1;
    }

    // A sign that has no place in a date is a token too, and so makes it unreadable.
    [GeneratedRegex(@"[0-9]+|\p{L}+|[^-\s/.,:_\u200E\u200F]", RegexOptions.CultureInvariant)]
    private static partial Regex Token();

    [GeneratedRegex(
        "^((?<year>[12][0-9]{3})[-/ ]?(Q(?<quarter>[1-4])|W(?<week>[0-9]{2}))|Q(?<quarter>[1-4])[-/ ]?(?<year>[12][0-9]{3}))$",
        RegexOptions.CultureInvariant | RegexOptions.IgnoreCase
    )]
    private static partial Regex QuarterOrWeek();
}
