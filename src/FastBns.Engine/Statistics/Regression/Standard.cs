using System.Runtime.CompilerServices;

namespace FastBns.Regression;

/// <summary>The shift and the factor that give a column mean zero and length one. A constant has a factor of zero.</summary>
internal readonly record struct Standard(double Mean, double Factor)
{
    /// <summary>Changes the rows of a padded column in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Standard Apply(Span<double> column, int rows)
    {
        Span<double> values = column[..rows];
        double least = values[0],
            most = values[0];
        foreach (double value in values)
        {
            least = value < least ? value : least;
            most = value > most ? value : most;
        }

        // In units of the range, neither a large offset nor a huge or tiny unit costs digits or overflows.
        double half = (most / 2) - (least / 2),
            middle = (most / 2) + (least / 2);
        if (half < 1e-290)
        {
            column.Clear();
            return new Standard(middle, 0);
        }

        foreach (ref double value in values)
        {
            value = (value - middle) / half;
        }

        double mean = Lanes.Sum(column) / rows;
        Lanes.Center(column, rows, mean);
        double factor = 1 / Math.Sqrt(Lanes.Dot(column, column));
        Lanes.Scale(column, factor);
        return new Standard(middle + (mean * half), factor / half);
    }

    public double Of(double value) => (value - Mean) * Factor;
}
