using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Finds the dates in a column of numbers, if every one of them is a date of the same kind.</summary>
internal static class NumberTimes
{
    private const int FirstYear = 1900,
        LastYear = 2099;

    // From 1990 to 2100.
    private const double EarliestUnixSeconds = 631_152_000,
        LatestUnixSeconds = 4_102_444_800;

    /// <summary>Unix time counts seconds, milliseconds, microseconds or nanoseconds. Null if the numbers are none of those.</summary>
    public static double? UnixUnitsPerSecondOf(double[] numbers)
    {
        double least = numbers.Min(),
            most = numbers.Max();
        for (double units = 1; units <= 1e9; units *= 1000)
        {
            if (least >= units * EarliestUnixSeconds && most <= units * LatestUnixSeconds)
            {
                return units;
            }
        }

        return null;
    }

    /// <summary>The seconds of dates such as 202401, 20240131, 20240131235959 and 01.2024; null unless all are such.</summary>
    public static double[]? AsPackedDates(double[] numbers)
    {
        // 1.2 and 2.2 are numbers, though they equal 01.2000 and 02.2000.
        if (numbers[0] < 13 && Array.TrueForAll(numbers, number => Math.Round(number, 3) == number))
        {
            return null;
        }

        Func<double, double> read = numbers[0] < 13 ? OfMonthAndYear : OfDigits;
        bool IsLikeFirst(double number) => (number < 13 && numbers[0] < 13) || (number < 2 * numbers[0] && numbers[0] < 2 * number);
        return Array.TrueForAll(numbers, number => IsLikeFirst(number) && !double.IsNaN(read(number))) ? [.. numbers.Select(read)] : null;
    }

    private static double OfMonthAndYear(double number)
    {
        double year = number % 1 * 10_000;
        return Math.Abs(year - Math.Round(year)) < 1e-6 ? SecondsOf((long)Math.Round(year), (long)number, 1) : double.NaN;
    }

    private static double OfDigits(double number)
    {
        if (number % 1 != 0 || number is < 1e5 or >= 1e14)
        {
            return double.NaN;
        }

        // Fills in the first day, and then hours, minutes and seconds of zero.
        long digits = number < 1e6 ? ((long)number * 100) + 1 : (long)number;
        while (digits < 1e12)
        {
            digits *= 100;
        }

        long hours = digits / 10_000 % 100,
            minutes = digits / 100 % 100,
            seconds = digits % 100,
            date = digits / 1_000_000;
        return hours < 24 && minutes < 60 && seconds < 60
            ? SecondsOf(date / 10_000, date / 100 % 100, date % 100) + (hours * Seconds.Hour) + (minutes * Seconds.Minute) + seconds
            : double.NaN;
    }

    private static double SecondsOf(long year, long month, long day) =>
        year is >= FirstYear and <= LastYear ? WrittenTime.SecondsOf((int)year, (int)month, (int)day) : double.NaN;
}
