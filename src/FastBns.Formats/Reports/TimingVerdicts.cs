using FastBns.Data;
using static System.FormattableString;

namespace FastBns.Formats.Reports;

/// <summary>Says which of the runs on one table was fastest, and whether its lead is more than noise.</summary>
internal static class TimingVerdicts
{
    public const string Rule =
        "A lead is within the noise unless it is larger than the spreads of the two added together. "
        + "A spread is the slowest run less the fastest, and means little with under three runs.";

    private const int LeastRepeats = 3;

    private static readonly (string Name, Func<BnParallelismResult, string> TextOf)[] Settings =
    [
        ("Threads", row => Wording.Count(row.Threads, "thread")),
        ("Granularity", row => $"granularity {row.Granularity}"),
        ("Group size", row => Invariant($"group size {row.GroupSize}")),
        ("Search", row => $"the {row.Search} search"),
    ];

    public static string OfAll(BnParallelismResult[] rows)
    {
        Func<BnParallelismResult, string>[] varied = [.. Settings.Select(setting => setting.TextOf).Where(textOf => Varies(rows, textOf))];
        string NameOf(BnParallelismResult row) =>
            varied.Length == 1 ? varied[0](row) : $"[{string.Join(", ", varied.Select(textOf => textOf(row)))}]";
        return varied.Length == 0
            ? $"Only one configuration ran, and it took {TimeOf(rows[0])}."
            : Judge(rows, NameOf);
    }

    /// <summary>Each setting alone, and each optimisation, with the rest as in the fastest run that has them.</summary>
    public static IEnumerable<string> OfEachSetting(BnParallelismResult[] rows, BnParallelismResult[] ablated)
    {
        BnParallelismResult best = rows.MinBy(row => row.Seconds)!;
        static bool AreAlike(BnParallelismResult one, BnParallelismResult other, string? apartFrom) =>
            Array.TrueForAll(Settings, setting => setting.Name == apartFrom || setting.TextOf(one) == setting.TextOf(other));
        bool hasSeveral = Settings.Count(setting => Varies(rows, setting.TextOf)) > 1;
        foreach ((string name, Func<BnParallelismResult, string> textOf) in Settings)
        {
            if (hasSeveral && Array.FindAll(rows, row => AreAlike(row, best, name)) is [_, _, ..] rivals)
            {
                yield return $"{name}, with the rest as in that run: {Judge(rivals, textOf)}";
            }
        }

        foreach (IGrouping<Ablation, BnParallelismResult> optimisation in ablated.GroupBy(row => row.Without))
        {
            BnParallelismResult with = rows.Where(row => optimisation.Any(other => AreAlike(row, other, null))).MinBy(row => row.Seconds)!,
                without = optimisation.First(row => AreAlike(row, with, null));
            yield return $"{optimisation.Key}: {Judge([with, without], row => row == with ? "the run with it" : "the run without it")}";
        }
    }

    private static bool Varies(BnParallelismResult[] rows, Func<BnParallelismResult, string> textOf) => rows.DistinctBy(textOf).Count() > 1;

    private static string TimeOf(BnParallelismResult row) =>
        row.Seconds < 1 ? Invariant($"{Wording.Rounded(double.Round(1000 * row.Seconds, 2))} ms") : Invariant($"{row.Seconds:0.00} s");

    private static string Judge(BnParallelismResult[] rows, Func<BnParallelismResult, string> nameOf)
    {
        BnParallelismResult[] ranked = [.. rows.OrderBy(row => row.Seconds)];
        BnParallelismResult best = ranked[0];
        string fastest = $"The fastest{(best.Simulated ? " in the simulation" : "")} is {nameOf(best)}, at {TimeOf(best)}.";
        if (best.Repeats < LeastRepeats)
        {
            return $"{fastest} With {Wording.Count(best.Repeats, "run")} of each the noise is unknown, so there is no clear winner. "
                + "Measure again with -Repeat 5.";
        }

        BnParallelismResult[] close = Array.FindAll(ranked[1..], row => row.Seconds - best.Seconds <= row.Spread + best.Spread);
        if (close.Length == 0)
        {
            return $"{fastest} It is a clear winner: the next, {nameOf(ranked[1])}, "
                + Invariant($"takes {ranked[1].Seconds / best.Seconds:0.00} times as long, which is beyond the noise.");
        }

        int beaten = ranked.Length - 1 - close.Length;
        return $"{fastest} There is no clear winner: its lead over {Wording.List(close.Select(nameOf), 3)} is within the noise."
            + (beaten == 0 ? "" : $" It clearly beats {Wording.Count(beaten, "other")}.");
    }
}
