using FastBns.Data;

namespace FastBns.Formats.Pages;

/// <summary>Round numbers for an axis.</summary>
internal static class Ticks
{
    private const int MostSteps = 5;

    /// <summary>One, two or five times a power of ten, so that at most five steps cover a width.</summary>
    public static double StepFor(double width)
    {
        double rough = (width > 0 ? width : 1) / MostSteps,
            power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return power
            * (rough / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
    }

    public static IEnumerable<double> Of(Interval extent)
    {
        double step = StepFor(extent.Width),
            first = Math.Ceiling(extent.Low / step);
        return extent.Width > 0
            ? Enumerable.Range(0, MostSteps + 1).Select(count => (first + count) * step).Where(tick => tick <= extent.High).Distinct()
            : [extent.Low];
    }
}
