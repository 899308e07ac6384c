using FastBns.Data;
using FastBns.Networks;
using FastBns.Regression;

namespace FastBns.Anomalies;

/// <summary>What is normal for one variable, whatever its causes do. It comes from a sample and the range of training.</summary>
internal sealed class NormalRange
{
    private const int SampleRows = 4000;

    // The deviation of the least and the greatest of some thousand rows.
    private const double AtEnd = 3.2;

    // A constant has no spread, so this share of its size stands for one.
    private const double ConstantUnit = 0.01;

    // Where some level is rarer than this, there are likely more that training missed, each this much rarer still.
    private const double RareShare = 0.01,
        UnseenShare = 0.1;

    private readonly double[] levelDeviations;
    private readonly Side below;
    private readonly Side above;

    private NormalRange(BnNetworkNode node, double[] sample)
    {
        Shares = node.IsContinuous ? [] : SharesOf(sample, node.LevelCount);
        levelDeviations = [.. Shares.Select((_, level) => Surprise.DeviationOf(Surprise.OfChance(Surprise.TailOf(Shares, level))))];
        double rarest = Shares.DefaultIfEmpty(1).Min();
        OfUnseen = rarest < RareShare ? Surprise.DeviationOf(Surprise.OfChance(UnseenShare * rarest)) : Surprise.OfNovelty;
        IsNumeric = node.IsContinuous || node.LevelIndex.Bins is not null;
        if (!node.IsContinuous && !node.LevelIndex.HasNumbers)
        {
            return;
        }

        double[] sorted = node.IsContinuous ? [.. sample] : NumbersOf(node, sample);
        Array.Sort(sorted);
        Interval ends = EndsOf(node) ?? new Interval(sorted[0], sorted[^1]);
        double QuantileAt(double score) => Math.Clamp(sorted[(int)(StandardNormal.Below(score) * sorted.Length)], ends.Low, ends.High);
        Ends = ends;
        Center = QuantileAt(0);
        double spread = (QuantileAt(1) - QuantileAt(-1)) / 2,
            unit = spread > 0 ? spread
                : ends.Width > 0 ? ends.Width / AtEnd
                : Center == 0 ? 1
                : ConstantUnit * Math.Abs(Center);
        below = new Side(Center - QuantileAt(-1), Center - QuantileAt(-2), Center - ends.Low, unit);
        above = new Side(QuantileAt(1) - Center, QuantileAt(2) - Center, ends.High - Center, unit);
    }

    /// <summary>Whether it is a measurement, in bins or not.</summary>
    public bool IsNumeric { get; }

    /// <summary>Its least and greatest number; null if its levels are not numbers.</summary>
    public Interval? Ends { get; }

    public bool IsConstant => Ends is { Width: 0 };

    /// <summary>Its median.</summary>
    public double Center { get; }

    /// <summary>The share of each level, which is never zero.</summary>
    public double[] Shares { get; }

    private double OfUnseen { get; }

    public static NormalRange[] Of(BnNetwork network, Workforce workforce)
    {
        double[][] sample = Sampler.DrawValues(network, SampleRows, seed: 1, workforce.Cancellation);
        return workforce.Map([.. Enumerable.Range(0, sample.Length)], node => new NormalRange(network.Nodes[node], sample[node]));
    }

    public double DeviationOfLevel(int level) => levelDeviations[level];

    /// <summary>Negative below the median.</summary>
    public double DeviationOfNumber(double number)
    {
        if (IsConstant)
        {
            // A mean of equal numbers may differ from them in its last digits.
            return Math.Abs(number - Center) <= 1e-12 * Math.Abs(Center) ? 0 : Math.Sign(number - Center) * DeviationOfUnseen(number);
        }

        return Surprise.Finite(number < Center ? -below.DeviationAt(Center - number) : above.DeviationAt(number - Center));
    }

    /// <summary>Of a level that training lacked. It grows with the distance if the level is a number, and is least for NaN.</summary>
    public double DeviationOfUnseen(double number)
    {
        if (Ends is not { } ends || double.IsNaN(number))
        {
            return OfUnseen;
        }

        return Surprise.Finite(OfUnseen + (Math.Abs(number - Math.Clamp(number, ends.Low, ends.High)) / above.Unit));
    }

    private static double[] SharesOf(double[] sample, int levelCount)
    {
        double[] shares = new double[levelCount];
        Array.Fill(shares, 0.5);
        foreach (double level in sample)
        {
            shares[(int)level]++;
        }

        Distributions.Normalize(shares, levelCount);
        return shares;
    }

    /// <summary>The numbers that levels stand for. A bin gives any of its own.</summary>
    private static double[] NumbersOf(BnNetworkNode node, double[] levels)
    {
        SeededRandom random = new(1, 0);
        double Within(Interval bin) => bin.Low + (random.NextDouble() * bin.Width);
        return node.LevelIndex.Bins is { } bins
            ? Array.ConvertAll(levels, level => Within(bins.ExtentOf((int)level, node.TrainingRange)))
            : Array.ConvertAll(levels, level => node.LevelIndex.NumberOf((int)level)!.Value);
    }

    private static Interval? EndsOf(BnNetworkNode node)
    {
        if (node.IsContinuous || node.TrainingRange is not null)
        {
            return node.TrainingRange;
        }

        Interval ExtentOf(int level) =>
            node.LevelIndex.Bins?.ExtentOf(level, null)
            ?? new Interval(node.LevelIndex.NumberOf(level)!.Value, node.LevelIndex.NumberOf(level)!.Value);
        Interval[] extents = [.. Enumerable.Range(0, node.LevelCount).Select(ExtentOf)];
        return new Interval(extents.Min(extent => extent.Low), extents.Max(extent => extent.High));
    }

    /// <summary>The distances from the median at which one side has deviations of one and two, and at which it ends.</summary>
    /// <param name="One">The first distance.</param>
    /// <param name="Two">The second.</param>
    /// <param name="End">The last.</param>
    /// <param name="Unit">The least that a standard deviation is beyond the end, however short the side is.</param>
    private readonly record struct Side(double One, double Two, double End, double Unit)
    {
        public double DeviationAt(double distance)
        {
            if (distance > End)
            {
                return AtEnd + ((distance - End) / Math.Max(End / AtEnd, Unit));
            }

            return distance == 0 ? 0
                : distance <= One ? distance / One
                : distance <= Two ? 1 + ((distance - One) / (Two - One))
                : 2 + ((AtEnd - 2) * (distance - Two) / (End - Two));
        }
    }
}
