using FastBns.Checks;
using FastBns.Data;
using FastBns.Mixed;

namespace FastBns.Effects;

/// <summary>Chooses the rows that an estimate can use, and says what was lost.</summary>
internal static class EffectRows
{
    private const double MostLostShare = 0.1;

    // More wild values than both of these are a group of the population, and not slips.
    private const int FewSlips = 5;
    private const double MostSlipShare = 0.01;

    /// <summary>
    /// The rows without a gap, and without a slip in the treatment or a confounder. To leave out a wild outcome would bias its mean.
    /// </summary>
    public static int[] Usable(BnVariable outcome, BnVariable[] others, Func<string, int, int> sourceRowOf, Action<string> warn)
    {
        WildColumn InSource(WildColumn each) => each with { Rows = [.. each.Rows.Select(row => sourceRowOf(each.Name, row)).Order()] };
        BnVariable[] all = [outcome, .. others];
        WildColumn[] wild = [.. others.Select(each => new WildColumn(each.Name, Slips.RowsOf(each, all)))],
            slips = Array.FindAll(wild, each =>
                each.Rows.Count > 0 && each.Rows.Count <= Math.Max(FewSlips, MostSlipShare * outcome.Length)
            );
        int[] rows = [.. Enumerable.Range(0, outcome.Length)];
        BnVariable[] gappy = [.. all.Where(variable => variable.MissingCount > 0).OrderByDescending(variable => variable.MissingCount)];
        foreach (BnVariable variable in gappy)
        {
            rows = Array.FindAll(rows, row => !variable.IsMissing(row));
        }

        double lostShare = 1 - ((double)rows.Length / outcome.Length);
        if (lostShare > MostLostShare)
        {
            IEnumerable<string> gaps = gappy.Select(variable =>
                $"{Wording.Quote(variable.Name)} ({Wording.Number(variable.MissingCount)})"
            );
            warn(
                $"Gaps in {Wording.List(gaps, 5)} cost {Wording.Percent(lostShare)} of the rows, so the estimate holds for the rest, "
                    + "who may differ. Find out why they are missing, or do without a column by -Adjust."
            );
        }

        if (slips.Length > 0)
        {
            string cells = Wording.Edges(slips.Select(InSource), 3);
            warn($"Rows with wild values were left out: {cells}. If they are errors, correct those cells.");
            HashSet<int> lost = [.. slips.SelectMany(column => column.Rows)];
            rows = Array.FindAll(rows, row => !lost.Contains(row));
        }

        if (
            wild.Except(slips).Prepend(new(outcome.Name, WildValues.Of(outcome))).Where(each => each.Rows.Count > 0).ToArray()
            is [_, ..] kept
        )
        {
            warn($"Wild values move the estimate: {Wording.Edges(kept.Select(InSource), 3)}. If they are errors, correct or empty them.");
        }

        return rows;
    }

    /// <summary>
    /// Some rows of the variables, in an order that does not depend on the table's, and without the levels that they lack.
    /// </summary>
    public static BnVariable[] Select(BnVariable[] variables, int[] rows)
    {
        BnVariable SelectIn(BnVariable variable) => rows.Length == variable.Length ? variable : variable.SelectRows(rows);
        return MixedColumn.InCanonicalOrder(Array.ConvertAll(variables, each => SelectIn(each.WithoutBins()).WithoutUnusedLevels()));
    }

    public static bool Varies(BnVariable variable) =>
        variable.Measurements is null ? variable.Codes!.CodeCounts.Take(variable.Levels.Count).Count(count => count > 0) > 1
        : variable.FindRange()?.Width > 0;
}
