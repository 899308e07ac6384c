using FastBns.Checks;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>What a user should know about a run, each said once. All that is wrong with the data is one warning.</summary>
internal sealed class RunWarnings(NameIndex names, BnDataset? dataset, PcSettings settings, SearchOptions searchOptions, RunOptions options)
{
    private const double EnormousTestCount = 1e9;
    private const double EnormousVoteCount = 1e8;
    private const int TestsToRuleOutLackOfEvidence = 2000;
    private const string CauseAtDepthZero = "One is constant, or they share too few rows; -ExcludeColumn leaves a column out.";

    private readonly WeakSpots? weakSpots = dataset is null || settings.Robust ? null : new(dataset, settings.TestOptions.Test);
    private bool warnedOfHub;
    private bool foundCopies;

    // Held back until the check of the data, which needs the graph, can join it.
    private string? ofWeakSpots;

    public List<string> All { get; } = [];

    public void BeforeDepth(SkeletonSearch search)
    {
        // Depth 1 looks enormous on any wide table, but its edges fall to their first few tests.
        int depth = search.Depths.Count;
        if (warnedOfHub || depth < 2 || settings.Robust || searchOptions.Past is not null)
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
                    + $"from depth {depth} on. {(weakSpots?.Bins() is { } bins ? $"It also rests on {bins}. " : "")}"
                    + $"-Robust bounds the work; -MaxDepth{(options.WarnOfCost is null ? " or -TimeLimit" : "")} ends it sooner.",
                options.WarnOfCost
            );
        }
    }

    public void TimedOut(int lastDepth) =>
        Add(
            $"The time limit was reached during depth {lastDepth + 1}. This is the graph of depth {lastDepth}, and may have edges that "
                + $"a deeper search would remove. -MaxDepth {lastDepth} gives the same graph."
        );

    public void AfterSearch(SkeletonHistory history, ITester tester, Separators separators, int maxDepth)
    {
        if (settings.Robust)
        {
            WarnOfRobustLimits(history);
            return;
        }

        if (!warnedOfHub)
        {
            ofWeakSpots = DescribeWeakSpots(history, tester, separators);
        }

        if (settings is { SkeletonOnly: false, Collider: not ColliderRule.Sepset })
        {
            WarnOfLongVote(searchOptions.Conditionable(history.Neighbours), maxDepth);
        }
    }

    public void AfterOrientation(Pdag graph)
    {
        // -Robust bears copies, and without it the weak spots name them.
        bool namesCopies = !settings.Robust && !foundCopies;
        string? ofData = dataset is not null && options.ChecksData
            ? DataCheck.WarningFor(dataset, graph, settings.TestOptions.View, namesCopies)
            : null;
        if (ofWeakSpots is not null || ofData is not null)
        {
            Add($"{ofWeakSpots} {ofData}".Trim());
        }
    }

    private void WarnOfRobustLimits(SkeletonHistory history)
    {
        if (history.BoundedNodes(searchOptions) is [_, ..] bounded)
        {
            Add(
                $"To bound the work, only the strongest neighbours of {Wording.Names(bounded.Select(node => names[node]), 5)} were "
                    + "conditioned on, "
                    + "so some of their edges may be indirect. BoundedNodes lists them; -Tier or -Forbidden can thin them out."
            );
        }

        if (history.Untested.FindAll(pair => history.DepthOf(pair) == 0) is [_, ..] untested)
        {
            Add($"Pairs such as {Describe(untested.Min())} could not be tested, so they are not joined. {CauseAtDepthZero}");
        }
    }

    private string? DescribeWeakSpots(SkeletonHistory history, ITester tester, Separators separators)
    {
        string? copies = weakSpots?.Copies(history, tester);
        foundCopies = copies is not null;
        (int Depth, Pair Pair)? untested = FindUntested(history, separators, pastDepthZero: copies is null);
        string cause = settings.MinRowsPerCell + settings.MinRowsPerDf > 0 ? "a minimum-rows rule or no" : "no";
        string? lack = untested is (int depth, Pair pair)
            ? $"tests with {cause} degrees of freedom, which is lack of evidence (as for {Describe(pair)} at depth {depth})"
            : null;
        string?[] all = [weakSpots?.Bins(), copies, weakSpots?.ThinTables(history), lack];
        string?[] found = Array.FindAll(all, doubt => doubt is not null);
        string cure = found.Length == 1 && untested?.Depth == 0 ? CauseAtDepthZero : "-Robust is made for such data.";
        return found.Length == 0 ? null : $"The graph may be wrong. It rests on {string.Join("; on ", found)}. {cure}";
    }

    private static (int Depth, Pair Pair)? FindUntested(SkeletonHistory history, Separators separators, bool pastDepthZero)
    {
        if (history.Untested.Count == 0)
        {
            return null;
        }

        int budget = TestsToRuleOutLackOfEvidence;
        List<(int Depth, Pair Pair)> suspects = history.Untested.ConvertAll(pair => (history.DepthOf(pair), pair));
        suspects.Sort();

        // A constant column is untestable with every other, and must not hide the edges that fell later.
        foreach ((int depth, Pair pair) in suspects)
        {
            if (depth > 0 && pastDepthZero && separators.FellUntested(pair, ref budget))
            {
                return (depth, pair);
            }
        }

        return suspects[0].Depth == 0 ? suspects[0] : null;
    }

    private string Describe(Pair pair) => $"{names[pair.Low]} -- {names[pair.High]}";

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
