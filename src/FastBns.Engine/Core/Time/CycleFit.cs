namespace FastBns.Data;

/// <summary>
/// Fits a cycle of any shape. Each step of the period is a slot with its own mean. Those means are then smoothed wherever their detail is
/// no more than noise, which shows in how alternate rounds differ. So an edge stays sharp, and few rounds will do.
/// </summary>
internal sealed class CycleFit
{
    private const int MostSlots = 20_160;

    // Detail that is wider than about this share of the period always stays.
    private const int FinestSureDetail = 32;

    // Detail stays if it is this many standard deviations of the noise, and this many times what the rounds differ by at that place.
    private const double LeastDeviations = 3,
        LeastTimesDisagreement = 1.5;

    private readonly double period;

    // The rows of each slot that has any, and the mean of their times in the first round.
    private readonly int[][] slots;
    private readonly double[] slotTimes;
    private readonly bool[] isInOddRound;

    /// <param name="times">Not empty, and in order within each series.</param>
    /// <param name="period">At least two steps.</param>
    /// <param name="step">The usual time between rows.</param>
    public CycleFit(double[] times, double period, double step)
    {
        this.period = period;
        int count = (int)Math.Min(MostSlots, Math.Round(period / step));
        double width = period / count,
            origin = times[0] - (width / 2),
            lastPhase = 0;
        List<int>?[] rowsOf = new List<int>[count];
        double[] phaseSums = new double[count];
        isInOddRound = new bool[times.Length];
        for (int row = 0; row < times.Length; row++)
        {
            double phase = Seconds.Within(times[row] - origin, period);
            int slot = Math.Clamp((int)(phase / width), 0, count - 1);
            (rowsOf[slot] ??= []).Add(row);
            phaseSums[slot] += phase;
            isInOddRound[row] = row > 0 && isInOddRound[row - 1] != phase <= lastPhase;
            lastPhase = phase;
        }

        int[] used = [.. Enumerable.Range(0, count).Where(slot => rowsOf[slot] is not null)];
        slots = Array.ConvertAll(used, slot => rowsOf[slot]!.ToArray());
        slotTimes = Array.ConvertAll(used, slot => origin + (phaseSums[slot] / rowsOf[slot]!.Count));
    }

    /// <summary>The cycle in values without gaps, about zero.</summary>
    public TimeCurve Of(double[] values)
    {
        double[] tame = Spikes.Clipped(values, MediansOf(values)),
            means = new double[slots.Length],
            noise = new double[slots.Length];
        int compared = 0;
        for (int slot = 0; slot < slots.Length; slot++)
        {
            double sum = 0,
                oddSum = 0,
                all = slots[slot].Length,
                odd = 0;
            foreach (int row in slots[slot])
            {
                sum += tame[row];
                oddSum += isInOddRound[row] ? tame[row] : 0;
                odd += isInOddRound[row] ? 1 : 0;
            }

            means[slot] = sum / all;
            if (odd > 0 && odd < all)
            {
                // Scaled to vary as much as the mean does.
                noise[slot] = ((oddSum / odd) - ((sum - oddSum) / (all - odd))) * Math.Sqrt(odd * (all - odd)) / all;
                compared++;
            }
        }

        double[] shape = Denoised(means, noise, compared);
        double level = shape.Average();
        return new TimeCurve(
            [.. slotTimes, slotTimes[0] + period], [.. shape.Select(value => value - level), shape[0] - level], IsCycle: true
        );
    }

    /// <summary>
    /// Hard thresholds on the wavelet transform with holes, each scale by its own noise, since noise in a series is not white.
    /// </summary>
    private static double[] Denoised(double[] means, double[] noise, int compared)
    {
        double[] kept = new double[means.Length];
        for (int reach = 1; reach * FinestSureDetail <= means.Length; reach *= 2)
        {
            double[] smooth = Smoothed(means, reach),
                smoothNoise = Smoothed(noise, reach);
            double squares = 0;
            for (int slot = 0; slot < means.Length; slot++)
            {
                squares += (noise[slot] - smoothNoise[slot]) * (noise[slot] - smoothNoise[slot]);
            }

            double least = compared == 0 ? double.PositiveInfinity : LeastDeviations * Math.Sqrt(squares / compared);
            for (int slot = 0; slot < means.Length; slot++)
            {
                double detail = means[slot] - smooth[slot];
                if (Math.Abs(detail) > Math.Max(least, LeastTimesDisagreement * Math.Abs(noise[slot] - smoothNoise[slot])))
                {
                    kept[slot] += detail;
                }
            }

            means = smooth;
            noise = smoothNoise;
        }

        return [.. means.Zip(kept, (smooth, detail) => smooth + detail)];
    }

    private static double[] Smoothed(double[] ring, int reach)
    {
        double[] smooth = new double[ring.Length];
        for (int i = 0; i < ring.Length; i++)
        {
            smooth[i] = (ring[(i + ring.Length - reach) % ring.Length] + (2 * ring[i]) + ring[(i + reach) % ring.Length]) / 4;
        }

        return smooth;
    }

    /// <summary>For each row, the median of its slot.</summary>
    private double[] MediansOf(double[] values)
    {
        double[] medians = new double[values.Length];
        foreach (int[] rows in slots)
        {
            double median = Spikes.SortForMedian(DiscreteColumn.Gather(values, rows));
            foreach (int row in rows)
            {
                medians[row] = median;
            }
        }

        return medians;
    }
}
