using FastBns.Checks;
using FastBns.Regression;

namespace FastBns.Learning;

/// <summary>What two variables say about each other by way of curves on their normal scales, without their wild values.</summary>
internal static class CurvedInformation
{
    private const long CacheBytes = 1 << 24;

    /// <summary>Twice the information of a row, for the first two variables given the rest, in the direction that shows more.</summary>
    public static double Of(BnVariable[] variables)
    {
        BnVariable[] complete = BnVariable.CompleteRowsOf(Slips.AsGaps(variables));
        if (complete[0].Length == 0)
        {
            return 0;
        }

        ProductTable table = new(complete, Knots.Few, CacheBytes);
        int[] others = [.. Enumerable.Range(2, variables.Length - 2)];
        double Towards(int target)
        {
            FormChooser chooser = new(table);
            double given = table.Regressors[target] is Measurement measurement
                ? chooser.Choose(measurement, isNormal: true, others)
                : chooser.Choose((Category)table.Regressors[target], others);
            double net = chooser.GainOf(table.Regressors[1 - target], out Form form),
                chance = form.Width * chooser.Fit.Target.Width / 2.0;
            return double.IsFinite(given + net) ? net + chooser.CostOf(form.Width, chooser.Fit.ColumnCount) - chance : 0;
        }

        return 2 * Math.Max(0, Math.Max(Towards(0), Towards(1))) / table.RowCount;
    }

    public static BnVariable[] OnNormalScales(BnVariable[] variables) => Array.ConvertAll(Slips.AsGaps(variables), OnNormalScale);

    private static BnVariable OnNormalScale(BnVariable variable) => Measurement.OfObserved(variable)?.NormalScoresOf(variable) ?? variable;
}
