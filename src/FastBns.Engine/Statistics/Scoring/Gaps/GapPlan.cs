namespace FastBns.Scoring.Gaps;

/// <summary>How much work the gaps of a table get: the more is missing, the more slowly the graph and the drawn values settle.</summary>
internal sealed class GapPlan
{
    private const int FewestRoughSearches = 2,
        MostRoughSearches = 6,
        MostFirstSweeps = 30,
        MostLaterSweeps = 12;

    // The weight that the guesses before the sweeps may still have when they end.
    private const double Leftover = 0.005;

    // Complete rows are enough for a first search if they are half of all rows, or reach both of these.
    private const double LeastCompleteShare = 0.1,
        FewestCompleteRows = 200;

    public GapPlan(BnVariable[] variables)
    {
        double rows = variables[0].Length,
            tenthsMissing = 10 * variables.Sum(variable => (double)variable.MissingCount) / variables.Length / rows;
        RoughSearches = Math.Min(MostRoughSearches, FewestRoughSearches + (int)(tenthsMissing + 0.25));
        int[] complete = [.. Enumerable.Range(0, variables[0].Length).Where(row => !variables.Any(variable => variable.IsMissing(row)))];
        FirstRows = complete.Length >= Math.Min(rows / 2, Math.Max(LeastCompleteShare * rows, FewestCompleteRows)) ? complete : null;

        // Each sweep keeps about as much of the last as a family of three has rows with a gap.
        double present = 1 - (variables.Max(variable => variable.MissingCount) / rows),
            kept = 1 - (present * present * present);
        for (double weight = 1; FirstSweeps < MostFirstSweeps && weight > Leftover; weight *= kept)
        {
            FirstSweeps++;
        }
    }

    /// <summary>Quick searches that come before the full one, each to give the next a better filling.</summary>
    public int RoughSearches { get; }

    /// <summary>The complete rows, if there are enough of them for the first search.</summary>
    public int[]? FirstRows { get; }

    /// <summary>The sweeps that start from values drawn from each column alone.</summary>
    public int FirstSweeps { get; }

    /// <summary>The sweeps that start from values drawn from an earlier graph.</summary>
    public int LaterSweeps => Math.Min(MostLaterSweeps, FirstSweeps);
}
