using FastBns.Data;

namespace FastBns.Scoring;

/// <summary>How far one DAG scores above an equivalent one, and how far it must for that to be clear. Both are in nats.</summary>
internal readonly record struct Lead(double Nats, double Needed)
{
    // Chance seldom gives ln(rows), and a slightly wrong model seldom gives this much a row.
    private const double NeededPerRow = 0.005;

    // A measurement with piles has fewer ways to fit its noise than others, so it loses by being made a child.
    private const double NeededPerPiledRow = 0.025;

    // Over the rows, since a handful of them can take any shape.
    private const double NeededOfFewRows = 100;

    public double Excess => Nats - Needed;

    public bool IsClear => Excess > 0;

    /// <param name="scorer">The score.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="families">Each node whose parents differ, with those in the first DAG and those in the other.</param>
    public static Lead Of(IShapeScorer scorer, int rows, IEnumerable<(int Node, int[] Own, int[] Other)> families)
    {
        long lead = 0;
        double perRow = NeededPerRow;
        foreach ((int node, int[] own, int[] other) in families)
        {
            lead += scorer.ScoreInFull(node, own) - scorer.ScoreInFull(node, other);
            perRow = scorer.HasPiles(node) && other.Except(own).Any() ? NeededPerPiledRow : perRow;
        }

        return new Lead(Points.ToNats(lead), PortableMath.Log(rows) + (perRow * rows) + (NeededOfFewRows / rows));
    }
}
