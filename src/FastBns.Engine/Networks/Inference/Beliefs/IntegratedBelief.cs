using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>A measurement whose score has a density that is known at the ends and middles of panels, and is a parabola on each.</summary>
internal sealed class IntegratedBelief : ValueBelief
{
    private readonly ConditionalValue conditional;
    private readonly Panel[] panels;

    // The mass before each panel, and last of all the whole.
    private readonly double[] before;

    /// <param name="conditional">From scores to values.</param>
    /// <param name="panels">Ascending, with some mass.</param>
    public IntegratedBelief(ConditionalValue conditional, Panel[] panels)
    {
        this.conditional = conditional;
        this.panels = panels;
        before = new double[panels.Length + 1];
        double origin = panels[panels.Length / 2].Middle.Value,
            first = 0,
            second = 0;
        for (int i = 0; i < panels.Length; i++)
        {
            before[i + 1] = before[i] + panels[i].Mass;
            first += panels[i].Integrate(origin, isSquared: false);
            second += panels[i].Integrate(origin, isSquared: true);
        }

        Mean = origin + (first / Mass);
        Variance = Math.Max(0, (second / Mass) - (first * first / (Mass * Mass)));
    }

    public double Mass => before[^1];

    public override double ProbabilityOf(Interval range)
    {
        (double low, double high) = conditional.ScoresOf(range);
        return low < high ? Math.Clamp((MassBelow(high) - MassBelow(low)) / Mass, 0, 1) : 0;
    }

    public override double QuantileOf(double share)
    {
        int place = 0;
        while (place + 1 < panels.Length && before[place + 1] < share * Mass)
        {
            place++;
        }

        double low = panels[place].Low.Score,
            high = panels[place].High.Score;
        for (int step = 0; step < 30; step++)
        {
            double middle = (low + high) / 2;
            bool isReached = before[place] + panels[place].MassBelow(middle) >= share * Mass;
            low = isReached ? low : middle;
            high = isReached ? middle : high;
        }

        return conditional.ValueAt((low + high) / 2);
    }

    private double MassBelow(double score)
    {
        int place = 0;
        while (place < panels.Length && panels[place].High.Score <= score)
        {
            place++;
        }

        return place == panels.Length ? Mass : before[place] + panels[place].MassBelow(score);
    }

    /// <summary>A score, with the value and the density there.</summary>
    public readonly record struct Point(double Score, double Value, double Density);

    public readonly record struct Panel(Point Low, Point Middle, Point High)
    {
        public double Width => High.Score - Low.Score;

        public double Mass => Width * (Low.Density + (4 * Middle.Density) + High.Density) / 6;

        /// <summary>The density times the value's distance from an origin, or its square.</summary>
        public double Integrate(double origin, bool isSquared)
        {
            double At(Point point) => point.Density * (point.Value - origin) * (isSquared ? point.Value - origin : 1);
            return Width * (At(Low) + (4 * At(Middle)) + At(High)) / 6;
        }

        public double MassBelow(double score)
        {
            double part = Math.Clamp((score - Low.Score) / Width, 0, 1),
                slope = (4 * Middle.Density) - (3 * Low.Density) - High.Density,
                bend = 2 * (Low.Density - (2 * Middle.Density) + High.Density);
            return Width * part * (Low.Density + (part * ((slope / 2) + (part * bend / 3))));
        }
    }
}
