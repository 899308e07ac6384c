using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Anomalies;

/// <summary>One row with its gaps filled in one way, and what the network expects of each node there.</summary>
internal sealed class Scenario(BnNetwork network, NodeCells[] cells)
{
    // Its measurements are held within the range of training, where the fit can be trusted.
    private readonly Assignment held = new(network);
    private readonly double[] values = new double[cells.Length];

    /// <summary>A measurement, or the number of a level.</summary>
    public double this[int node]
    {
        get => values[node];
        set
        {
            values[node] = value;
            held.Values[node] = held.MeasurementOf(node) is not null && cells[node].Range.Ends is { } ends
                ? Math.Clamp(value, ends.Low, ends.High)
                : value;
        }
    }

    public void CopyFrom(Scenario other)
    {
        other.values.CopyTo(values, 0);
        other.held.Values.CopyTo(held.Values, 0);
    }

    /// <summary>Good until the next call.</summary>
    public ReadOnlySpan<double> ProbabilitiesOf(int node) => held.ProbabilitiesOf(node);

    /// <summary>Gives a node the value that has a share of its distribution below it.</summary>
    public void Fill(int node, double share)
    {
        if (held.MeasurementOf(node) is not null)
        {
            this[node] = ForecastOf(node).QuantileAt(share);
            return;
        }

        ReadOnlySpan<double> probabilities = ProbabilitiesOf(node);
        int level = 0;
        for (; level < probabilities.Length - 1 && share >= probabilities[level]; level++)
        {
            share -= probabilities[level];
        }

        this[node] = level;
    }

    /// <summary>
    /// Beyond its range a parent may do nothing, go on along a straight line or, if the fit is curved, go on as a square does.
    /// </summary>
    public Forecast ForecastOf(int node)
    {
        MeasurementRegression model = held.MeasurementOf(node)!;
        ConditionalValue atEdge = held.ConditionalOf(node);
        double median = Forecast.QuantileOf(model, atEdge, 0.5),
            shift = 0,
            least = 0,
            most = 0;
        foreach (int parent in network.ParentNumbers[node])
        {
            double edge = held.Values[parent],
                center = cells[parent].Range.Center;
            if (values[parent] == edge || center == edge)
            {
                continue;
            }

            held.Values[parent] = center;
            double rise = median - Forecast.QuantileOf(model, held.ConditionalOf(node), 0.5),
                stretch = Surprise.Finite((values[parent] - center) / (edge - center)),
                straight = rise * (stretch - 1),
                farthest = IsStraightIn(model, parent, node) ? straight : straight * (stretch + 1);
            held.Values[parent] = edge;
            shift += straight;
            least += Math.Min(-rise, farthest);
            most += Math.Max(-rise, farthest);
        }

        return new Forecast(model, atEdge, median, shift, new Interval(least, most));
    }

    private bool IsStraightIn(MeasurementRegression model, int parent, int node)
    {
        int place = Array.IndexOf(network.ParentNumbers[node], parent);
        return model.Scale.IsStraight && model.Mean.IsLinearIn(each => each == place);
    }
}
