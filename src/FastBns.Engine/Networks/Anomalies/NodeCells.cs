using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Anomalies;

/// <summary>One node's column of the new data, with how far each cell is from the node's normal range.</summary>
internal sealed class NodeCells
{
    private readonly BnNetworkNode node;
    private readonly DiscreteColumn? levels;
    private readonly BnVariable? variable;
    private readonly double[]? numbers;

    public NodeCells(BnNetwork network, int number, Observations data, NormalRange range)
    {
        node = network.Nodes[number];
        levels = data[number];
        variable = data.VariableOf(number);
        numbers = variable is not null && range.Ends is not null ? Observations.NumbersOf(variable) : null;
        Range = range;
        Deviations = new double[data.RowCount];
        for (int row = 0; row < Deviations.Length; row++)
        {
            Deviations[row] = FindDeviation(row);
        }
    }

    public NormalRange Range { get; }

    /// <summary>Each cell's deviation, whatever its causes did; NaN for a gap.</summary>
    public double[] Deviations { get; }

    public bool IsObserved(int row) => !double.IsNaN(Deviations[row]);

    /// <summary>How far the cell is beyond the familiar; zero for a gap.</summary>
    public double ExcessAt(int row) => IsObserved(row) ? Surprise.ExcessOf(Deviations[row]) : 0;

    /// <summary>NaN if the cell holds no number.</summary>
    public double NumberAt(int row) => numbers?[row] ?? double.NaN;

    /// <summary>What the network can take: a measurement or the number of a level, and else NaN.</summary>
    public double ValueAt(int row) =>
        node.IsContinuous ? NumberAt(row)
        : levels is not null && levels[row] < node.LevelCount ? levels[row]
        : double.NaN;

    /// <summary>Whether training had nothing like the cell, and so cannot say what follows from it.</summary>
    public bool IsNovel(int row) => Math.Abs(Deviations[row]) >= Surprise.OfNovelty && (Range.IsConstant || double.IsNaN(ValueAt(row)));

    public bool HasMeasurement(int row) => Range.IsNumeric && !double.IsNaN(NumberAt(row));

    public string LabelAt(int row) => double.IsNaN(ValueAt(row)) ? variable!.TextOf(row)! : node.Levels[(int)ValueAt(row)];

    private double FindDeviation(int row)
    {
        double value = ValueAt(row);
        if (!double.IsNaN(value))
        {
            return HasMeasurement(row) ? Range.DeviationOfNumber(NumberAt(row)) : Range.DeviationOfLevel((int)value);
        }

        // Text in place of a measurement is a way of writing a gap.
        bool isGap = variable is null || variable.IsMissing(row) || (Range.IsNumeric && !HasMeasurement(row));
        return isGap ? double.NaN : Range.DeviationOfUnseen(NumberAt(row));
    }
}
