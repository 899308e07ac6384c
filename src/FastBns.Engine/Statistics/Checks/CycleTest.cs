using FastBns.Data;
using MathNet.Numerics.Distributions;

namespace FastBns.Checks;

/// <summary>
/// Whether a series repeats with a given period. A cell is one slot of the period in one round. Each cell's mean is freed of what it owes
/// to the cell before, so that a series with a long memory does not pass for a cycle, and an F test then compares the slots.
/// </summary>
internal static class CycleTest
{
    private const int FewestSlots = 3;

    private const double FewestRounds = 1.9,
        Chance = 1e-5,
        LeastShareOfVariance = 0.05;

    /// <summary>If the values have the cycle, it is taken off them.</summary>
    public static bool TryRemove(double[] times, double[] values, double period, int mostSlots, double step)
    {
        int slots = (int)Math.Min(mostSlots, Math.Round(period / step));
        if (slots < FewestSlots || times[^1] - times[0] + step < FewestRounds * period)
        {
            return false;
        }

        TimeCurve line = TrendFit.Of(times, values, double.PositiveInfinity);
        double origin = times[0] - (step / 2),
            width = period / slots,
            squares = 0,
            lastCell = double.NaN;
        int[] slotOfRow = new int[values.Length];
        List<Cell> cells = [];
        for (int row = 0; row < values.Length; row++)
        {
            double cell = Math.Floor((times[row] - origin) / width),
                rest = values[row] - line.At(times[row]);
            if (cell != lastCell)
            {
                cells.Add(new Cell((int)Seconds.Within(cell, slots)));
                lastCell = cell;
            }

            cells[^1].Add(rest);
            slotOfRow[row] = cells[^1].Slot;
            squares += rest * rest;
        }

        int[] slotOfCell = [.. cells.Select(cell => cell.Slot)];
        double[] means = [.. cells.Select(cell => cell.Mean)],
            shape = MeansOfSlots(means, slotOfCell, slots);
        double explained = slotOfRow.Sum(slot => shape[slot] * shape[slot]);
        if (!(explained > LeastShareOfVariance * squares) || !SlotsDiffer(means, slotOfCell, shape))
        {
            return false;
        }

        for (int row = 0; row < values.Length; row++)
        {
            values[row] -= shape[slotOfRow[row]];
        }

        return true;
    }

    private static bool SlotsDiffer(double[] means, int[] slotOfCell, double[] shape)
    {
        double memory = Math.Clamp(TrendTest.MemoryOf([.. means.Select((mean, cell) => mean - shape[slotOfCell[cell]])]), 0, 1);
        double[] news = [.. means.Skip(1).Select((mean, before) => mean - (memory * means[before]))];
        int[] slotOf = slotOfCell[1..];
        int used = slotOf.Distinct().Count();
        if (used < 2 || news.Length - used < 2)
        {
            return false;
        }

        double[] ofSlot = MeansOfSlots(news, slotOf, shape.Length);
        double overall = news.Average(),
            between = slotOf.Sum(slot => (ofSlot[slot] - overall) * (ofSlot[slot] - overall)),
            within = news.Select((value, cell) => (value - ofSlot[slotOf[cell]]) * (value - ofSlot[slotOf[cell]])).Sum(),
            ratio = between / (used - 1) / (within / (news.Length - used));
        return ratio > 1 && (double.IsInfinity(ratio) || FisherSnedecor.CDF(used - 1, news.Length - used, ratio) > 1 - Chance);
    }

    private static double[] MeansOfSlots(double[] values, int[] slotOf, int slots)
    {
        Cell[] sums = [.. Enumerable.Range(0, slots).Select(slot => new Cell(slot))];
        for (int i = 0; i < values.Length; i++)
        {
            sums[slotOf[i]].Add(values[i]);
        }

        return Array.ConvertAll(sums, sum => sum.Mean);
    }

    private sealed class Cell(int slot)
    {
        private double sum;
        private int count;

        public int Slot => slot;

        public double Mean => sum / Math.Max(1, count);

        public void Add(double value)
        {
            sum += value;
            count++;
        }
    }
}
