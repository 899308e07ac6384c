using FastBns.Data;

namespace FastBns.Scoring.Gaps;

/// <summary>
/// Values drawn from a DAG repeat what the observed rows say for its arrows. Where a share s of the rows observes both ends of an arrow,
/// the evidence is counted 1/s times, so the arrow's cost is too: its penalty, and BIC's charge for its parameters.
/// </summary>
internal sealed class GapPenalty(BnVariable[] variables, double edgePenalty)
{
    private readonly Presence presence = Presence.Of(variables)!;
    private readonly double perParameter = PortableMath.Log(variables[0].Length) / 2;
    private readonly double[] parameters = Array.ConvertAll(variables, variable => Math.Max(1.0, variable.Levels.Count - 1));

    public long Full(int x, int y) => Of(x, y, RepeatsOf(x, y));

    /// <summary>
    /// For a rough search. The drawn values weaken an arrow that their DAG lacks, so at the full cost it would never be tried.
    /// </summary>
    public long Lenient(int x, int y) => Of(x, y, Math.Sqrt(RepeatsOf(x, y)));

    private double RepeatsOf(int x, int y) => presence.RowCount / Math.Max(0.01, presence.CountComplete(x, y, []));

    private long Of(int x, int y, double repeats)
    {
        double cost = edgePenalty + (parameters[x] * parameters[y] * perParameter);
        return Points.Of(edgePenalty + Math.Min(1e8, (repeats - 1) * cost));
    }
}
