using FastBns.Data;

namespace FastBns.Regression;

/// <summary>A variable without gaps that a model may use: the columns of a measurement, or every level of a category.</summary>
internal sealed class ModelInput
{
    public ModelInput(Measurement measurement)
    {
        Measurement = measurement;
        Columns = measurement.Columns;
    }

    public ModelInput(int[] codes, int levelCount)
    {
        Codes = codes;
        LevelCount = levelCount;
    }

    private ModelInput(Measurement measurement, double[][] columns)
    {
        Measurement = measurement;
        Columns = columns;
    }

    /// <summary>Null for a category.</summary>
    public Measurement? Measurement { get; }

    public double[][] Columns { get; } = [];

    /// <summary>Each row's level; null for a measurement.</summary>
    public int[]? Codes { get; }

    public int LevelCount { get; }

    /// <summary>Set if its two levels say whether another input's first column is above a cut.</summary>
    public (int Input, double Cut)? Step { get; private init; }

    public bool IsConstant => Columns.Length == 0 && LevelCount < 2;

    public static ModelInput Of(BnVariable variable, Knots knots) =>
        variable.Measurements is { } values ? new ModelInput(new Measurement(values, 0, knots)) : Of(variable.Codes!);

    public static ModelInput Of(DiscreteColumn column)
    {
        int[] codes = new int[column.Length];
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = column[row];
        }

        return new ModelInput(codes, column.LevelCount);
    }

    public static ModelInput OfStep(int input, double cut, ReadOnlySpan<double> axis)
    {
        int[] codes = new int[axis.Length];
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = axis[row] > cut ? 1 : 0;
        }

        return new ModelInput(codes, 2) { Step = (input, cut) };
    }

    public int[] CountLevels()
    {
        int[] counts = new int[LevelCount];
        foreach (int code in Codes!)
        {
            counts[code]++;
        }

        return counts;
    }

    /// <summary>The same variable with one value, or the number of one level, in every row.</summary>
    public ModelInput SetTo(double value, int rows)
    {
        if (Measurement is null)
        {
            int[] codes = new int[rows];
            Array.Fill(codes, (int)value);
            return new ModelInput(codes, LevelCount);
        }

        double[][] columns = new double[Columns.Length][];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = Design.ColumnOf(Measurement.CurveOf(i).At(value), rows);
        }

        return new ModelInput(Measurement, columns);
    }
}
