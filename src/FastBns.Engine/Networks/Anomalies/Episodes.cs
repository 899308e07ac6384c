namespace FastBns.Anomalies;

/// <summary>
/// A variable's own past would excuse a lasting shift from its second row on, and a slow drift altogether. So a stretch outside the normal
/// range counts against the variable for as long as it lasts, unless some other cause was unusual during it.
/// </summary>
internal static class Episodes
{
    /// <param name="node">A variable of the present.</param>
    /// <param name="findings">Its findings, which are changed.</param>
    /// <param name="cells">Each node's column.</param>
    /// <param name="causes">The network's causes.</param>
    /// <param name="pasts">For each row, how many rows come before it without a break.</param>
    public static void Extend(int node, NodeFindings findings, NodeCells[] cells, Causes causes, int[] pasts)
    {
        if (!Array.Exists(causes.Of(node), cause => causes.IsOwnPast(cause, node)))
        {
            return;
        }

        bool IsOtherCause(int cause) =>
            causes.Of(node).Contains(cause) ? !causes.IsOwnPast(cause, node) : causes.AreUndirected(cause, node);
        int[] others = Array.FindAll(causes.PossibleOf(node), IsOtherCause);
        NodeCells own = cells[node];

        // The most that another cause has been beyond the familiar in this stretch, and what was expected when the stretch began.
        double excuse = 0,
            expected = double.NaN;
        for (int row = 0; row < pasts.Length; row++)
        {
            double size = Math.Abs(own.Deviations[row]);
            if (pasts[row] == 0 || size <= Surprise.Familiar)
            {
                excuse = 0;
                expected = double.NaN;
            }

            foreach (int cause in others)
            {
                excuse = Math.Max(excuse, causes.ExcessOf(cause, cells, row, pasts[row]));
            }

            if (size > Surprise.Familiar && own.HasMeasurement(row) == own.Range.IsNumeric)
            {
                expected = double.IsNaN(expected) ? findings.Expected[row] : expected;
                double deviation = size / (1 + (excuse * excuse));
                if (deviation > findings.Deviations[row])
                {
                    findings.Deviations[row] = deviation;
                    findings.Expected[row] = expected;
                }
            }
        }
    }
}
