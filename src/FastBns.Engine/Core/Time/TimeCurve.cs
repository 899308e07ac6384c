namespace FastBns.Data;

/// <summary>Straight lines between points in time. It is level beyond its ends, unless it is a cycle.</summary>
/// <param name="Times">Ascending.</param>
/// <param name="Values">The value at each.</param>
/// <param name="IsCycle">Whether it repeats, with its last point as the first of the next round.</param>
internal sealed record TimeCurve(double[] Times, double[] Values, bool IsCycle = false)
{
    public double At(double time)
    {
        if (IsCycle)
        {
            time = Times[0] + Seconds.Within(time - Times[0], Times[^1] - Times[0]);
        }

        int found = Array.BinarySearch(Times, time);
        if (found >= 0)
        {
            return Values[found];
        }

        int next = ~found;
        return next == 0 ? Values[0]
            : next == Times.Length ? Values[^1]
            : Between(next - 1, next, time);
    }

    /// <summary>How far a trend that is held level beyond its ends would have gone on by then.</summary>
    public double ShortfallAt(double time) =>
        Times.Length < 2 ? 0
        : time > Times[^1] ? Math.Abs(Between(Times.Length - 2, Times.Length - 1, time) - Values[^1])
        : time < Times[0] ? Math.Abs(Between(0, 1, time) - Values[0])
        : 0;

    /// <summary>Without the points that change it by no more than the tolerance, by the method of Douglas and Peucker.</summary>
    public TimeCurve Simplified(double tolerance)
    {
        SortedSet<int> kept = [0, Times.Length - 1];
        Stack<(int First, int Last)> stretches = new([(0, Times.Length - 1)]);
        while (stretches.TryPop(out (int First, int Last) stretch))
        {
            int worst = -1;
            double largest = tolerance;
            for (int point = stretch.First + 1; point < stretch.Last; point++)
            {
                double error = Math.Abs(Values[point] - Between(stretch.First, stretch.Last, Times[point]));
                if (error > largest)
                {
                    worst = point;
                    largest = error;
                }
            }

            if (worst >= 0)
            {
                kept.Add(worst);
                stretches.Push((stretch.First, worst));
                stretches.Push((worst, stretch.Last));
            }
        }

        int[] points = [.. kept];
        return new TimeCurve(DiscreteColumn.Gather(Times, points), DiscreteColumn.Gather(Values, points), IsCycle);
    }

    private double Between(int first, int last, double time) =>
        Values[first] + ((Values[last] - Values[first]) * ((time - Times[first]) / (Times[last] - Times[first])));
}
