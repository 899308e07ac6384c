using FastBns.Data;

namespace FastBns.Formats.Pages;

/// <summary>Puts a plot in words, for an edge whose ends neither rise nor fall together.</summary>
internal static class GroupContrast
{
    // The extremes among smaller groups are mostly chance.
    private const int LeastRows = 20;

    /// <summary>Null unless two groups are large enough, and differ.</summary>
    public static string? Describe(BnVariable cause, BnVariable effect, RowGroup[] groups)
    {
        RowGroup[] large = Array.FindAll(groups, group => group.Rows.Length >= LeastRows);
        if (large.Length < 2)
        {
            return null;
        }

        if (effect.Measurements is { } values)
        {
            double[] means = Array.ConvertAll(large, group => group.Rows.Average(row => values[row]));
            return Compare($"the mean of {effect.Name}", cause, large, means, Wording.Rounded);
        }

        Dictionary<int, int>[] counts = Array.ConvertAll(large, group => group.Rows.CountBy(row => effect.Codes![row]).ToDictionary());
        double[] SharesOf(int level) => [.. large.Zip(counts, (group, own) => (double)own.GetValueOrDefault(level) / group.Rows.Length)];
        double SwingOf(int level) => Math.Round(SharesOf(level).Max() - SharesOf(level).Min(), 9);
        int widest = counts.SelectMany(own => own.Keys).Distinct().OrderDescending().MaxBy(SwingOf);
        string subject = $"the share of {effect.Name} = {BnVariable.ShortenLevel(effect.Levels[widest])}";
        return Compare(subject, cause, large, SharesOf(widest), Wording.Percent);
    }

    private static string? Compare(string subject, BnVariable cause, RowGroup[] groups, double[] figures, Func<double, string> textOf)
    {
        int highest = Array.IndexOf(figures, figures.Max()),
            lowest = Array.IndexOf(figures, figures.Min());
        string At(int group) => $"({textOf(figures[group])}) where {cause.Name} is {groups[group].Label}";
        return textOf(figures[highest]) == textOf(figures[lowest])
            ? null
            : $"With nothing held fixed, {subject} is highest {At(highest)}, and lowest {At(lowest)}.";
    }
}
