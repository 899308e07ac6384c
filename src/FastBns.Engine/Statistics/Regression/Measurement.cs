using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Regression;

/// <summary>
/// A measurement's columns. The first is a straight line on its axis, and each of the next adds a bend, so that the first few make a
/// curve. The axis is its own scale or its normal one. If it has both scales, the last column is a straight line on the other.
/// </summary>
internal sealed class Measurement : Regressor
{
    // What the normal scale must gain, in units of ln(rows).
    private const double CostOfScale = 2;

    // The axis is the normal scale if a value lies this many standard deviations out, since it would pull a curve to itself.
    private const double HeavyReach = 4.5;

    // A bend is dropped if the smoother ones leave less of it, as when there are few distinct values.
    private const double LeastNewShare = 1e-7;

    private readonly Knots knots;
    private readonly List<Spline> splines = [];
    private readonly NormalScale? normal;
    private readonly Standard own;
    private readonly Standard standardNormal;
    private readonly double firstKnot;
    private readonly double lastKnot;

    public Measurement(double[] values, int key, Knots knots)
        : base(key)
    {
        this.knots = knots;
        int rows = values.Length;
        double[] ownColumn = new double[Lanes.Padded(rows)];
        values.CopyTo(ownColumn, 0);
        own = Standard.Apply(ownColumn, rows);
        double[] sorted = ownColumn[..rows];
        Array.Sort(sorted);
        if (sorted[0] == sorted[^1])
        {
            Columns = [];
            return;
        }

        LogLength = -PortableMath.Log(own.Factor);
        Ties = Regression.Ties.Of(ownColumn, sorted);
        NormalScale map = NormalScale.Of(sorted);
        double[] normalColumn = new double[ownColumn.Length];
        double logSlopes = Map(map, ownColumn.AsSpan(0, rows), normalColumn);
        standardNormal = Standard.Apply(normalColumn, rows);
        NormalGain = logSlopes + (rows * PortableMath.Log(standardNormal.Factor)) - (CostOfScale * PortableMath.Log(rows));
        normal = NormalGain > 0 ? map : null;
        NormalGain = Math.Max(0, NormalGain);
        IsAxisNormal = normal is not null && Math.Max(-sorted[0], sorted[^1]) * Math.Sqrt(rows) > HeavyReach;

        int tail = (int)(knots.Tail * rows);
        tail = sorted[tail] < sorted[^(tail + 1)] ? tail : 0;
        firstKnot = AxisOf(sorted[tail]);
        lastKnot = AxisOf(sorted[^(tail + 1)]);
        List<double[]> columns = CurveColumns(IsAxisNormal ? normalColumn : ownColumn, rows);
        CurveWidth = columns.Count;
        if (normal is not null)
        {
            columns.Add(IsAxisNormal ? ownColumn : normalColumn);
        }

        Columns = [.. columns];
        Width = Columns.Length;
    }

    public double[][] Columns { get; }

    /// <summary>The columns of its most bent curve.</summary>
    public int CurveWidth { get; }

    /// <summary>Null unless many rows share a value.</summary>
    public (Ties Own, Ties Normal)? Ties { get; }

    public bool HasTwoScales => normal is not null;

    public bool IsAxisNormal { get; }

    /// <summary>The logarithm of its length about its mean, in its own units.</summary>
    public double LogLength { get; }

    /// <summary>How much likelier its values are as normal on the normal scale than on its own, less that scale's cost.</summary>
    public double NormalGain { get; }

    /// <summary>A straight line on one of its scales.</summary>
    public Form Line(bool isNormal) => new(this, HasTwoScales && isNormal != IsAxisNormal ? CurveWidth : 0, Math.Min(1, Width));

    /// <summary>Of the values that a variable has; null if it is a category or has none.</summary>
    public static Measurement? OfObserved(BnVariable variable) =>
        Array.FindAll(variable.Values ?? [], value => !double.IsNaN(value)) is [_, ..] observed
            ? new Measurement(observed, 0, Knots.Few)
            : null;

    /// <summary>What the column of <see cref="Line"/> would hold for a value.</summary>
    public double OnScale(bool isNormal, double value) =>
        isNormal && normal is not null ? standardNormal.Of(normal.At(own.Of(value), out _)) : own.Of(value);

    /// <summary>A variable on this one's normal scale, with its gaps.</summary>
    public BnVariable NormalScoresOf(BnVariable variable) =>
        new(variable.Name, Array.ConvertAll(variable.Values!, value => double.IsNaN(value) ? value : OnScale(isNormal: true, value)));

    /// <summary>What <see cref="OnScale"/> computes, as a map that can be kept.</summary>
    public NormalScale ScaleOf(bool isNormal) =>
        isNormal && normal is not null ? normal.Between(own, standardNormal) : NormalScale.Straight(own.Mean, own.Factor);

    /// <summary>One of its columns, as a function of the value.</summary>
    public Curve CurveOf(int column) =>
        column == 0 || column == CurveWidth
            ? new Curve(ScaleOf(IsAxisNormal == (column == 0)), null)
            : new Curve(ScaleOf(IsAxisNormal), splines[column]);

    /// <summary>A sum of multiples of the first columns, as a function of the value.</summary>
    public Curve CurveOf(ReadOnlySpan<double> multiples)
    {
        Spline sum = new(knots.Count, firstKnot, lastKnot);
        for (int i = 0; i < multiples.Length; i++)
        {
            sum.Add(multiples[i], splines[i]);
        }

        return new Curve(ScaleOf(IsAxisNormal), sum);
    }

    public override void Cross(ReadOnlySpan<double> column, int first, Span<double> products)
    {
        for (int i = 0; i < products.Length; i++)
        {
            products[i] = Lanes.Dot(Columns[first + i], column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddTo(Span<double> column, int first, ReadOnlySpan<double> multiples)
    {
        int i = 0;
        for (; i + 3 <= multiples.Length; i += 3)
        {
            Lanes.Add(column, multiples[i..], Columns.AsSpan(first + i));
        }

        for (; i < multiples.Length; i++)
        {
            Lanes.Add(column, multiples[i], Columns[first + i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Map(NormalScale map, ReadOnlySpan<double> values, Span<double> scores)
    {
        double logSlopes = 0;
        for (int row = 0; row < values.Length; row++)
        {
            scores[row] = map.At(values[row], out double slope);
            logSlopes += PortableMath.Log(Math.Max(slope, 1e-100));
        }

        return logSlopes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Evaluate(Spline spline, double[] axis, int rows)
    {
        double[] column = new double[axis.Length];
        for (int row = 0; row < rows; row++)
        {
            column[row] = spline.At(axis[row]);
        }

        return column;
    }

    private double AxisOf(double ownPosition) => IsAxisNormal ? standardNormal.Of(normal!.At(ownPosition, out _)) : ownPosition;

    /// <summary>Each bend is made orthogonal to those before it, on the rows and as a spline.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<double[]> CurveColumns(double[] axis, int rows)
    {
        List<double[]> columns = [axis];
        splines.Add(new Spline(knots.Count, firstKnot, lastKnot));
        splines[0].Add(firstKnot, (lastKnot - firstKnot) / (knots.Count - 1), []);
        foreach (double[] bends in knots.Bends)
        {
            Spline spline = new(knots.Count, firstKnot, lastKnot);
            spline.Add(0, 0, bends);
            double[] column = Evaluate(spline, axis, rows);
            Standard standard = Standard.Apply(column, rows);
            spline.Add(-standard.Mean, 0, []);
            spline.Scale(standard.Factor);
            for (int i = 0; i < columns.Count; i++)
            {
                double overlap = Lanes.Dot(column, columns[i]);
                Lanes.Add(column, -overlap, columns[i]);
                spline.Add(-overlap, splines[i]);
            }

            double left = Lanes.Dot(column, column);
            if (left > LeastNewShare)
            {
                Lanes.Scale(column, 1 / Math.Sqrt(left));
                spline.Scale(1 / Math.Sqrt(left));
                columns.Add(column);
                splines.Add(spline);
            }
        }

        return columns;
    }
}
