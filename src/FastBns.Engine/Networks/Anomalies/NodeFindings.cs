namespace FastBns.Anomalies;

/// <summary>What was found for one variable in each row. A row in which it has a gap means nothing.</summary>
internal sealed class NodeFindings(int rowCount)
{
    /// <summary>The size of its deviation, given its causes.</summary>
    public double[] Deviations { get; } = new double[rowCount];

    /// <summary>A measurement if the cell has one, and else the number of a level.</summary>
    public double[] Expected { get; } = new double[rowCount];
}
