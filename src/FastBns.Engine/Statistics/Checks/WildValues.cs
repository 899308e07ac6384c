using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastBns.Data;
using MathNet.Numerics.Statistics;

namespace FastBns.Checks;

/// <summary>A measurement and the rows of its wild values, ascending.</summary>
internal sealed record WildColumn(string Name, List<int> Rows)
{
    public override string ToString() => $"{Wording.Quote(Name)} ({Wording.Rows(Rows)})";

    /// <summary>With the rows where the source has them, if the dataset was sorted by time.</summary>
    public WildColumn InSourceOf(BnDataset dataset) => this with { Rows = [.. Rows.Select(row => dataset.NumberOf(row) - 1).Order()] };
}

/// <summary>Finds measurements that lie far beyond where the tail of their own column leads. A long tail alone is not wild.</summary>
internal static class WildValues
{
    private const int FewestRows = 10,
        MostSampledRows = 2000;

    // Only a column past this gets a close look. Normal values have 3, and the least that can be wild adds as much again.
    private const double CalmKurtosis = 4.5;

    // A value is wild if the tail would need this many times the rows to reach it.
    private const double TimesTheRows = 30;

    // So are the values beyond a jump by the first factor, or by the second if the tail gives such a jump with only the chance below.
    private const double WideJump = 8,
        NarrowJump = 2.5,
        JumpChance = 1e-4;

    // Wild values also lie this many of the others' standard deviations out, and hold this share of the sum of squares.
    private const double LeastStandardDeviations = 8,
        LeastShareOfSquares = 0.05;

    public static List<WildColumn> In(BnDataset dataset)
    {
        List<WildColumn> found = [];
        foreach (BnVariable variable in dataset.Variables)
        {
            if (Of(variable) is [_, ..] rows)
            {
                found.Add(new WildColumn(variable.Name, rows));
            }
        }

        return found;
    }

    /// <summary>The rows of one column's wild values, ascending.</summary>
    public static List<int> Of(BnVariable variable) =>
        variable.Measurements is { } values && !IsCalm(values, variable.MissingCount) ? RowsOf(values) : [];

    /// <summary>The moments come from one pass, about the first value so that a large offset costs no digits.</summary>
    private static bool IsCalm(double[] values, int gaps)
    {
        int count = values.Length - gaps;
        if (count < FewestRows)
        {
            return true;
        }

        int first = 0;
        while (double.IsNaN(values[first]))
        {
            first++;
        }

        PowerSums sums = PowerSums.Of(values, values[first]);
        double mean = sums.First / count,
            second = sums.Second / count,
            variance = second - (mean * mean),
            fourthMoment = (sums.Fourth / count) - (4 * mean * sums.Third / count) + (mean * mean * ((6 * second) - (3 * mean * mean)));
        return double.IsFinite(fourthMoment) && fourthMoment <= CalmKurtosis * variance * variance;
    }

    private static List<int> RowsOf(double[] values)
    {
        double[] sample = SampleOf(values);
        if (sample.Length < FewestRows)
        {
            return [];
        }

        double median = ArrayStatistics.OrderStatisticInplace(sample, (sample.Length + 1) / 2),
            limit = LimitOf(DistancesOf(sample, median), (double)values.Length / Math.Min(values.Length, MostSampledRows));
        (double ordinarySquares, int ordinaryCount, List<int> rows) = Split(values, median, limit);
        double floor = LeastStandardDeviations * Math.Sqrt(ordinarySquares / Math.Max(1, ordinaryCount)),
            wildSquares = 0;
        rows.RemoveAll(row => Math.Abs(values[row] - median) < floor);
        foreach (int row in rows)
        {
            wildSquares += (values[row] - median) * (values[row] - median);
        }

        return wildSquares < LeastShareOfSquares * (wildSquares + ordinarySquares) ? [] : rows;
    }

    private static double[] SampleOf(double[] values)
    {
        int size = Math.Min(values.Length, MostSampledRows);
        List<double> sample = new(size);
        for (int i = 0; i < size; i++)
        {
            double value = values[(long)i * values.Length / size];
            if (!double.IsNaN(value))
            {
                sample.Add(value);
            }
        }

        return [.. sample];
    }

    /// <summary>A pile of equal values, such as zeros, says nothing of how far the others spread.</summary>
    private static double[] DistancesOf(double[] sample, double median)
    {
        List<double> distances = new(sample.Length);
        foreach (double value in sample)
        {
            if (value != median)
            {
                distances.Add(Math.Abs(value - median));
            }
        }

        return [.. distances];
    }

    /// <summary>The distance from the median past which a value may be wild.</summary>
    private static double LimitOf(double[] distances, double rowsPerSampled)
    {
        if (distances.Length < FewestRows - 1)
        {
            return double.PositiveInfinity;
        }

        // Ranks count from the farthest, which is 1.
        int outerRank = Math.Max(distances.Length / 100, Math.Clamp(distances.Length / 10, 2, 5)),
            innerRank = Math.Min(10 * outerRank, distances.Length / 2);
        double inner = ArrayStatistics.OrderStatisticInplace(distances, distances.Length - innerRank + 1);
        double[] tail = Array.FindAll(distances, distance => distance >= inner);
        Array.Sort(tail);

        // The tail is carried on as a power law through the two ranks, which overstates any lighter one.
        double outer = tail[^outerRank],
            tailIndex = Math.Log((double)innerRank / outerRank) / Math.Log(outer / inner),
            limit = outer * Math.Pow(TimesTheRows * outerRank * rowsPerSampled, 1 / tailIndex);
        for (int rank = 1; rank < tail.Length && rank <= Math.Max(1, distances.Length / 10); rank++)
        {
            double next = tail[^(rank + 1)],
                jump = tail[^rank] / next;
            if (jump > WideJump || (jump > NarrowJump && Math.Pow(jump, -tailIndex * rank) < JumpChance))
            {
                limit = Math.Min(limit, next * Math.Sqrt(Math.Min(jump, WideJump * WideJump)));
            }
        }

        return limit;
    }

    private static (double OrdinarySquares, int OrdinaryCount, List<int> FarRows) Split(double[] values, double median, double limit)
    {
        double squares = 0;
        int count = 0;
        List<int> far = [];
        for (int row = 0; row < values.Length; row++)
        {
            double distance = Math.Abs(values[row] - median);
            if (distance > limit)
            {
                far.Add(row);
            }
            else if (distance > 0)
            {
                squares += distance * distance;
                count++;
            }
        }

        return (squares, count, far);
    }

    /// <summary>Of the values' differences from an origin. A gap adds nothing.</summary>
    private readonly record struct PowerSums(double First, double Second, double Third, double Fourth)
    {
        public static PowerSums Of(double[] values, double origin)
        {
            Vector128<double> first = default,
                second = default,
                third = default,
                fourth = default;
            foreach (Vector128<double> pair in MemoryMarshal.Cast<double, Vector128<double>>(values.AsSpan()))
            {
                Vector128<double> difference = (pair - Vector128.Create(origin)) & Vector128.Equals(pair, pair),
                    square = difference * difference;
                first += difference;
                second += square;
                third += square * difference;
                fourth += square * square;
            }

            double odd = values.Length % 2 == 0 || double.IsNaN(values[^1]) ? 0 : values[^1] - origin;
            return new PowerSums(
                Vector128.Sum(first) + odd,
                Vector128.Sum(second) + (odd * odd),
                Vector128.Sum(third) + (odd * odd * odd),
                Vector128.Sum(fourth) + (odd * odd * odd * odd)
            );
        }
    }
}
