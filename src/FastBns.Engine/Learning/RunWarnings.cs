using FastBns.Data;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>What a user should know about a run, each said once.</summary>
internal sealed class RunWarnings(NameIndex names, PcSettings settings, RunOptions options)
{
    private const double EnormousTestCount = 1e9;
    private const double EnormousVoteCount = 1e8;
    private const int TestsToRuleOutLackOfEvidence = 2000;

    private bool warnedOfHub;

    public List<string> All { get; } = [];

    public bool LackedEvidence { get; private set; }

    public void BeforeDepth(SkeletonSearch search)
    {
        // Depth 1 looks enormous on any wide table, but its edges fall to their first few tests.
        int depth = search.Depths.Count;
        if (warnedOfHub || depth < 2)
        {
            return;
        }

        static double TestsOf(int degree, int size) => degree * Combinations.Estimate(degree - 1, size);
        int hub = search.FindHub(),
            degree = search.History.Neighbours[hub].Length;
        double now = search.History.Neighbours.Sum(list => TestsOf(list.Length, depth)),
            ahead = 0;

        // A hub that has stopped losing neighbours is likely to keep them through the depths to come.
        bool isStable =
            degree >= 0.9 * search.History.FrozenAt(depth - 1)[hub].Length
            && (depth > 2 || degree == search.History.FrozenAt(1)[hub].Length);
        for (int size = depth; isStable && size <= Math.Min(degree - 1, settings.MaxDepth ?? int.MaxValue) && ahead < 1e30; size++)
        {
            ahead += TestsOf(degree, size);
        }

        double tests = Math.Round(Math.Max(now, ahead) * options.Repeats);
        if (tests > EnormousTestCount)
        {
            warnedOfHub = true;
            Add(
                $"'{names[hub]}' still has {degree} neighbours, so the search may need {Wording.Number(tests)} tests "
                    + $"from depth {depth} on. Set -MaxDepth{(options.WarnOfCost is null ? " or -TimeLimit" : "")} to end it sooner.",
                options.WarnOfCost
            );
        }
    }

    public void TimedOut(int lastDepth) =>
        Add(
            $"The time limit was reached during depth {lastDepth + 1}. This is the graph of depth {lastDepth}, and may have edges that "
                + $"a deeper search would remove. -MaxDepth {lastDepth} gives the same graph."
        );

    public void AfterSearch(SkeletonHistory history, Separators separators, int maxDepth)
    {
        WarnOfUntestedPairs(history, separators);
        if (settings is { SkeletonOnly: false, Collider: not ColliderRule.Sepset })
        {
            WarnOfLongVote(history.Neighbours, maxDepth);
        }
    }

    private void WarnOfUntestedPairs(SkeletonHistory history, Separators separators)
    {
        int budget = TestsToRuleOutLackOfEvidence;
        List<(int Depth, Pair Pair)> suspects = history.Untested.ConvertAll(pair => (history.DepthOf(pair), pair));
        suspects.Sort();
        foreach ((int depth, Pair pair) in suspects)
        {
            if (separators.FellUntested(pair, ref budget))
            {
                LackedEvidence = true;
                string cause =
                    settings.MinRowsPerCell + settings.MinRowsPerDf > 0
                        ? "a minimum-rows rule applied or the test had no degrees of freedom"
                        : "the test had no degrees of freedom (a variable is constant or fixed by others, or there are too few rows)";
                Add(
                    $"Some edges, such as {names[pair.Low]} -- {names[pair.High]} at depth {depth}, fell only because {cause}. "
                        + "That is lack of evidence, not independence. Get-BnEvidence shows the test behind any pair."
                );
                return;
            }
        }
    }

    private void WarnOfLongVote(int[][] neighbours, int maxDepth)
    {
        double TestsAt(int[] list) =>
            list.Sum(middle => neighbours[middle].Length - 1.0)
            * Enumerable.Range(0, Math.Min(Math.Min(list.Length, maxDepth), 40) + 1).Sum(size => Combinations.Estimate(list.Length, size));
        (int hub, double tests) = neighbours.Select(TestsAt).Index().MaxBy(node => node.Item);
        if (tests > EnormousVoteCount)
        {
            Add(
                $"-Collider {settings.Collider} tries every subset of the {neighbours[hub].Length} neighbours of '{names[hub]}', "
                    + $"about {Wording.Number(Math.Round(tests))} tests. Set -MaxDepth, or use -Collider Sepset.",
                options.WarnOfCost
            );
        }
    }

    private void Add(string message, Action<string>? listener = null)
    {
        All.Add(message);
        (listener ?? options.Warn)?.Invoke(message);
    }
}
