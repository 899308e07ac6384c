using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Networks;

/// <summary>A measurement that is a weighted sum of its parents plus normal noise, as other tools store it.</summary>
internal sealed record LinearNode(string Name, string[] Parents, double Intercept, double[] Slopes, double Variance)
{
    private const int DrawsForBins = 4000;

    /// <summary>The nodes must form a DAG. With no data at hand, their levels come from a fixed sample of the network.</summary>
    public static BnNetwork ToNetwork(string name, LinearNode[] nodes, CancellationToken cancellation)
    {
        BnNetwork unbinned = new(name, nodes.Select(node => node.ToNode(CutBins.LabelsOf([0]))));
        double[][] sample = Sampler.DrawValues(unbinned, DrawsForBins, seed: 1, cancellation);
        return new BnNetwork(name, nodes.Select((node, i) => node.ToNode(MeasurementBins.LabelsFor(sample[i]))));
    }

    private BnNetworkNode ToNode(string[] levels)
    {
        NormalScale same = NormalScale.Straight(0, 1);
        Addend[] lines = [.. Slopes.Select((slope, place) => new Addend([new ParentCurve(place, new Curve(same, null))], [], [slope]))];
        return new BnNetworkNode(Name, levels, Parents, [])
        {
            Regression = new MeasurementRegression(same, new LinearPredictor(Intercept, lines), Math.Sqrt(Variance), Slopes.Length + 2),
        };
    }
}
