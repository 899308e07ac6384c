using FastBns.Data;

namespace FastBns.Networks;

/// <summary>The levels of a variable as intervals that do not overlap, in any order.</summary>
internal sealed class Bins
{
    private readonly Interval[] intervals;
    private readonly int[] ascending;

    private Bins(Interval[] intervals, int[] ascending, bool areObserved)
    {
        this.intervals = intervals;
        this.ascending = ascending;
        AreObserved = areObserved;
        double[] limits = [.. intervals.SelectMany(bin => new[] { bin.Low, bin.High }).Where(double.IsFinite)];
        Span = limits.Length == 0 ? new Interval(0, 0) : new Interval(limits.Min(), limits.Max());
    }

    /// <summary>
    /// Whether each runs from the least to the greatest value that it had, as [a, b] does. Such bins take the numbers between and beyond
    /// them too. Any other interval was chosen by someone, and takes only what it holds.
    /// </summary>
    public bool AreObserved { get; }

    /// <summary>From the least to the greatest finite limit.</summary>
    public Interval Span { get; }

    /// <summary>Whether they are observed bins whose ends show that their values are whole numbers.</summary>
    public bool HoldWholeNumbers =>
        AreObserved && Array.TrueForAll(intervals, bin => double.IsInteger(bin.Low) && double.IsInteger(bin.High));

    public int Count => intervals.Length;

    public Interval this[int level] => intervals[level];

    /// <summary>Null unless every label is an interval.</summary>
    public static Bins? OfLabels(IReadOnlyList<string> labels)
    {
        Interval[] intervals = [.. labels.Select(Interval.Parse).TakeWhile(bin => bin is not null).Select(bin => bin!.Value)];
        if (intervals.Length < labels.Count)
        {
            return null;
        }

        // aGrUM writes an open end as a bracket turned outwards. Its round brackets, as in (0;5[ and [5;9), mean "and beyond".
        if (labels.Any(label => label is ['(', .., '[']))
        {
            intervals = [.. intervals.Select((bin, level) => Unbounded(bin, labels[level]))];
        }

        return Of(intervals, areObserved: Array.TrueForAll(intervals, bin => bin is { IncludesLow: true, IncludesHigh: true }));
    }

    /// <summary>
    /// The bins between limits that rise or fall, as in Hugin: each has its low end, the highest has both, and one without width takes
    /// that number from the next.
    /// </summary>
    public static Bins? OfLimits(double[] limits)
    {
        double top = limits.Max();
        Interval[] pairs = [.. limits.Zip(limits.Skip(1), (one, other) => new Interval(Math.Min(one, other), Math.Max(one, other)))];
        HashSet<double> points = [.. pairs.Where(pair => pair.Low == pair.High).Select(pair => pair.Low)];
        bool IsFree(double limit) => double.IsFinite(limit) && !points.Contains(limit);
        Interval Opened(Interval pair) =>
            pair.Low == pair.High ? pair : pair with { IncludesLow = IsFree(pair.Low), IncludesHigh = pair.High == top && IsFree(top) };
        return Of(Array.ConvertAll(pairs, Opened), areObserved: false);
    }

    /// <summary>The level that takes the number, or -1.</summary>
    public int Find(double number)
    {
        int level = Nearest(number);
        return AreObserved || intervals[level].Contains(number) ? level : -1;
    }

    /// <summary>The lowest bin that is not below the number, or else the highest.</summary>
    public int Nearest(double number)
    {
        int first = 0,
            last = ascending.Length - 1;
        while (first < last)
        {
            int middle = (first + last) / 2;
            if (intervals[ascending[middle]].IsBelow(number))
            {
                first = middle + 1;
            }
            else
            {
                last = middle;
            }
        }

        return ascending[first];
    }

    /// <summary>The level of the same interval, however it is spelled, or -1.</summary>
    public int Find(Interval interval) => Array.IndexOf(intervals, interval);

    /// <summary>A bin whose end at infinity gives way to the end of the training data, or else lies the width of a mean bin away.</summary>
    public Interval ExtentOf(int level, Interval? trainingRange)
    {
        Interval bin = intervals[level];
        double reach = Span.Width > 0 ? Span.Width / Math.Max(1, Count - 2) : Math.Max(1, Math.Abs(Span.Low));
        return bin with
        {
            Low = double.IsFinite(bin.Low) ? bin.Low : trainingRange?.Low ?? (Span.Low - reach),
            High = double.IsFinite(bin.High) ? bin.High : trainingRange?.High ?? (Span.High + reach),
        };
    }

    private static Interval Unbounded(Interval bin, string label) =>
        bin with
        {
            Low = label.StartsWith('(') ? double.NegativeInfinity : bin.Low,
            High = label.EndsWith(')') ? double.PositiveInfinity : bin.High,
        };

    private static Bins? Of(Interval[] intervals, bool areObserved)
    {
        int[] ascending = [.. Enumerable.Range(0, intervals.Length).OrderBy(level => (intervals[level].Low, intervals[level].High))];
        static bool AreApart(Interval lower, Interval upper) =>
            lower.High < upper.Low || (lower.High == upper.Low && !(lower.IncludesHigh && upper.IncludesLow));
        bool areApart = ascending.Zip(ascending.Skip(1)).All(pair => AreApart(intervals[pair.First], intervals[pair.Second]));
        return intervals.Length > 0 && areApart ? new Bins(intervals, ascending, areObserved) : null;
    }
}
