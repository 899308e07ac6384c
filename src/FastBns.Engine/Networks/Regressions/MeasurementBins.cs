using System.Globalization;
using FastBns.Data;

namespace FastBns.Networks;

/// <summary>
/// The levels of a node that is a measurement. Its regression never uses them. They are the ranges that get a probability, a bar on the
/// page, and a place in a table when the network is saved as tables.
/// </summary>
internal static class MeasurementBins
{
    public const int UsualCount = 4;

    /// <summary>Bins that cover all numbers, and that divide the column's values as its own bins do.</summary>
    public static string[] LabelsFor(BnVariable variable)
    {
        Bins own = (variable.IsBinned ? Bins.OfLabels(variable.Levels) : null)
            ?? Bins.OfLabels(QuantileBins.Cut(variable.Name, variable.Measurements!, UsualCount).Levels)!;
        double CutBefore(int level) => own.AreObserved ? RoundestIn(own[level - 1].High, own[level].Low) : own[level].Low;
        return CutBins.LabelsOf([.. Enumerable.Range(1, own.Count - 1).Select(CutBefore)]);
    }

    /// <summary>Bins near the quartiles of a sample, with few digits.</summary>
    public static string[] LabelsFor(double[] sample)
    {
        double[] sorted = [.. sample.Order()];
        int slack = sorted.Length / 100;
        double CutAt(int rank) => RoundestIn(sorted[rank - slack], sorted[rank + slack]);
        return CutBins.LabelsOf([.. Enumerable.Range(1, UsualCount - 1).Select(bin => CutAt(bin * sorted.Length / UsualCount)).Distinct()]);
    }

    /// <summary>The number with the fewest digits that is above one number and not above another.</summary>
    private static double RoundestIn(double low, double high)
    {
        for (int digits = 1; digits < 17; digits++)
        {
            foreach (double number in (double[])[high, (low / 2) + (high / 2)])
            {
                double rounded = double.Parse(number.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
                if (rounded > low && rounded <= high)
                {
                    return rounded;
                }
            }
        }

        return high;
    }
}
