using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Networks;
using FastBns.Regression;

namespace FastBns.Inference;

/// <summary>
/// Integrates one hidden measurement over its normal score, by Simpson's rule on panels that are halved where the logarithm of the
/// density says that they must be. The logarithm shows a peak that is far narrower than the panel.
/// </summary>
internal sealed class Quadrature(Assignment assignment)
{
    private const double FirstWidth = 1;
    private const double UsualReach = 7;
    private const double FarthestReach = 400;
    private const double NarrowestWidth = 1e-9;
    private const double Gap = NarrowestWidth / 4;
    private const int MostPanels = 4000;

    // The error allowed in a panel, as a share of the whole.
    private const double Tolerance = 3e-7;

    // A density this far below the greatest, in logarithms, counts for nothing.
    private const double Negligible = 20;

    private List<LogPanel> panels = [];
    private List<LogPanel> next = [];
    private ConditionalValue own;
    private int node;
    private int[] children = [];
    private double most;

    public Solution Solve(HybridComponent part, bool isWanted)
    {
        node = part.Measurements[0];
        children = part.Children[node];
        own = assignment.ConditionalOf(node);
        Interval[] ranges = part.Restrictions[node]?.Ranges ?? [new(double.NegativeInfinity, double.PositiveInfinity, false, false)];
        Solution rest = Integrate(ranges, isWanted);
        return own.PileShare > 0 ? WithPile(rest, ranges, isWanted) : rest;
    }

    private Solution WithPile(Solution rest, Interval[] ranges, bool isWanted)
    {
        double value = assignment.Values[node] = assignment.MeasurementOf(node)!.Least,
            logOfPile = Assignment.LogOf(ranges.Sum(own.PileShareIn)) + assignment.LogLikelihoodOf(children),
            logOfRest = Assignment.LogOf(1 - own.PileShare) + rest.LogEvidence,
            greater = Math.Max(logOfPile, logOfRest);
        if (!double.IsFinite(greater))
        {
            return Solution.Impossible;
        }

        double ofPile = Assignment.WeightOf(logOfPile - greater),
            ofRest = Assignment.WeightOf(logOfRest - greater),
            total = ofPile + ofRest;
        List<(double, ValueBelief)> parts = [(ofPile / total, new EvenBelief(new Interval(value, value)))];
        parts.AddRange(rest.Beliefs.Select(belief => (ofRest / total, (ValueBelief)belief)));
        return new Solution(greater + Assignment.LogOf(total), isWanted ? [new MixedBelief(parts)] : []);
    }

    private Solution Integrate(Interval[] ranges, bool isWanted)
    {
        most = double.NegativeInfinity;
        panels.Clear();
        foreach (Interval range in ranges)
        {
            (double low, double high) = own.ScoresOf(range);
            double gap = assignment.MeasurementOf(node)!.IsWhole ? Gap : 0;
            Cover(Math.Max(low + gap, -FarthestReach), Math.Min(high - gap, FarthestReach));
        }

        if (!double.IsFinite(most))
        {
            return Solution.Impossible;
        }

        while (panels.Count < MostPanels && Refine()) { }

        IntegratedBelief.Point PointOf(LogPoint point) => new(point.Score, point.Value, DensityOf(point.Log));
        IntegratedBelief belief = new(
            own,
            [.. panels.Select(panel => new IntegratedBelief.Panel(PointOf(panel.Low), PointOf(panel.Middle), PointOf(panel.High)))]
        );
        return new Solution(most + Assignment.LogOf(belief.Mass), isWanted ? [belief] : []);
    }

    private double DensityOf(double log) => Assignment.WeightOf(log - most);

    /// <summary>Lays the first panels over a range of scores, as far out as the evidence draws the density.</summary>
    private void Cover(double low, double high)
    {
        if (low >= high)
        {
            return;
        }

        double center = Math.Clamp(0, low, high);
        List<LogPoint> ends = [At(center)];
        foreach (int side in (int[])[-1, 1])
        {
            LogPoint last = ends[0];
            for (bool goesOn = true; goesOn && last.Score != (side < 0 ? low : high); ends.Add(last))
            {
                LogPoint further = At(Math.Clamp(last.Score + (side * FirstWidth), low, high));
                goesOn = Math.Abs(further.Score - center) < UsualReach || further.Log > Math.Min(last.Log, most - Negligible);
                last = further;
            }
        }

        // The value stops at a bound, which puts a corner in all that is integrated. For whole numbers it jumps there.
        MeasurementRegression model = assignment.MeasurementOf(node)!;
        (double floor, double ceiling) = own.ScoresOf(new Interval(model.Floor, model.Ceiling, false, false));
        double first = ends.Min(end => end.Score),
            final = ends.Max(end => end.Score);
        double[] corners = model.IsWhole ? [floor - Gap, floor + Gap, ceiling - Gap, ceiling + Gap] : [floor, ceiling];
        ends.AddRange(corners.Where(score => score > first && score < final).Select(At));
        ends.Sort((one, other) => one.Score.CompareTo(other.Score));
        for (int i = 1; i < ends.Count; i++)
        {
            if (ends[i - 1].Score < ends[i].Score)
            {
                panels.Add(Between(ends[i - 1], ends[i]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Refine()
    {
        double total = 0,
            reference = most;
        foreach (LogPanel panel in panels)
        {
            total += panel.Width * DensityOf(panel.Middle.Log);
        }

        next.Clear();
        foreach (LogPanel panel in panels)
        {
            if (panel.Width > NarrowestWidth && panel.ErrorBeside(reference) > Tolerance * total)
            {
                next.Add(Between(panel.Low, panel.Middle));
                next.Add(Between(panel.Middle, panel.High));
            }
            else
            {
                next.Add(panel);
            }
        }

        List<LogPanel> old = panels;
        panels = next;
        next = old;
        return panels.Count > old.Count;
    }

    private LogPanel Between(LogPoint low, LogPoint high) => new(low, At((low.Score + high.Score) / 2), high);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LogPoint At(double score)
    {
        double value = assignment.Values[node] = own.ValueAt(score),
            log = StandardNormal.LogDensity(score) + assignment.LogLikelihoodOf(children);
        most = Math.Max(most, log);
        return new LogPoint(score, value, log);
    }

    private readonly record struct LogPoint(double Score, double Value, double Log);

    private readonly record struct LogPanel(LogPoint Low, LogPoint Middle, LogPoint High)
    {
        public double Width => High.Score - Low.Score;

        /// <summary>
        /// Simpson's error if the logarithm were the parabola through the three points, with the reference as density one.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double ErrorBeside(double reference)
        {
            double slope = (High.Log - Low.Log) / 2,
                bend = Low.Log - (2 * Middle.Log) + High.Log,
                peak = Math.Max(Middle.Log, Math.Max(Low.Log, High.Log));
            if (Math.Abs(slope) < -bend)
            {
                peak = Middle.Log - (slope * slope / (2 * bend));
            }

            if (!(peak - reference > -700))
            {
                return 0;
            }

            double square = slope * slope,
                share = ((square * square) + (6 * square * Math.Abs(bend)) + (3 * bend * bend)) / 180;
            return Width * PortableMath.Exp(Math.Min(peak - reference, 50)) * (share < 1 ? share : 1);
        }
    }
}
