using FastBns.Data;
using FastBns.Fci;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Orientation;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>PC-stable's skeleton, then Possible-D-Sep. The constructor refuses bad settings before any work.</summary>
internal sealed class ClassicFciRun : FciRun
{
    private const string OfTimeLimit =
        "The time limit left no time to search Possible-D-Sep, so edges that hidden causes explain may remain. "
        + "Raise -TimeLimit, or lower -DSepLimit.";

    private readonly PcSettings settings;
    private readonly int mostMembers;
    private readonly Lazy<IIndependenceModel> model;
    private readonly PcRun skeletonRun;
    private volatile DSepSearch? search;

    public ClassicFciRun(BnDataset dataset, FciLearner learner, RunOptions options)
        : this(
            [.. dataset.Variables.Select(variable => variable.Name)],
            learner,
            options,
            () => Models.Create(dataset.VariablesByName(), ((PcLearner)learner.First).Settings.TestOptions, options.Counting),
            dataset
        )
    { }

    /// <summary>Learns from any source of independence facts, whose variables are numbered in ordinal order of their names.</summary>
    public ClassicFciRun(
        IReadOnlyList<string> nodes,
        FciLearner learner,
        RunOptions options,
        Func<IIndependenceModel> createModel,
        BnDataset? dataset = null
    )
        : base(learner, options)
    {
        settings = ((PcLearner)learner.FirstFor(new NameIndex(nodes))).Settings;
        mostMembers = learner.DSepLimit ?? FciLearner.MostDSepLimit;
        model = new Lazy<IIndependenceModel>(createModel);
        skeletonRun = new PcRun(nodes, settings with { SkeletonOnly = true }, options, () => model.Value, dataset);
    }

    public override (string Status, double Share) Progress =>
        search is { } second
            ? ("Searching Possible-D-Sep", second.Share)
            : ($"Depth {skeletonRun.Progress.Depth}, {Wording.Count(skeletonRun.Progress.EdgesLeft, "edge")} left", -1);

    public override BnGraph Learn()
    {
        using Deadline deadline = new(settings.TimeLimit, Options.Cancellation);
        BnGraph first = skeletonRun.Learn();
        (SkeletonHistory history, _, PriorKnowledge knowledge, int maxDepth) = (PcProvenance)first.Provenance!;

        using WorkerCrew crew = new(Options.WorkersFor(settings.Threads), Options.Cancellation);
        SearchOptions searchOptions = settings.SearchOptionsWith(knowledge, first.Dataset) with { Search = SearchStrategy.Lexicographic };
        Walker walker = Models.WalkerOf(model.Value, new WalkContext(searchOptions, crew));
        Separators SeparatorsOf(int worker) => new(history, walker, worker, crew.Cancellation);
        ColliderJudge JudgeOf(int worker) => new(SeparatorsOf(worker), settings.Collider, maxDepth, knowledge);
        JudgedTriples triples = JudgedTriples.Of(history.Neighbours, knowledge, crew, JudgeOf);

        DSepSearch second = search = new(walker, history, mostMembers) { ChecksPower = settings.Test != IndependenceTest.FisherZ };
        bool timedOut = mostMembers > 0 && (first.TimedOut || !TrySearch(second, history, triples, deadline));
        Separators separators = SeparatorsOf(0);
        bool? IsInSeparator(int one, int node, int other)
        {
            Pair pair = Pair.Of(one, other);
            Separator? separator =
                second.Removed.TryGetValue(pair, out Separator? late) ? late
                : separators.AreNeverSeenTogether(pair) ? null
                : knowledge.ForbidsEdge(pair) ? separators.Smallest(pair, maxDepth)
                : separators.Canonical(pair);
            return separator?.Given.Contains(node);
        }

        Independences found = Without(second.Removed, history.Neighbours, triples, IsInSeparator);
        PagOrienter orienter = Orient(found, first, settings.SkeletonOnly);
        BnStatistics ofSkeleton = first.Statistics!;
        long ofOrientation = triples.TestCount + separators.TestCount;
        long ofSearches = ofSkeleton.TestCount + second.TestCount;
        FciOutcome outcome = new(new BnStatistics(deadline.Elapsed, ofSkeleton.RowCount, ofSearches, ofOrientation, ofSkeleton.Depths))
        {
            Separators = second.Removed,
            BoundedNodes = second.BoundedNodes,
            Warnings = [.. new[] { timedOut ? OfTimeLimit : null, DescribeContradictions(orienter, first.Names) }.OfType<string>()],
            TimedOut = timedOut,
        };
        return GraphOf(orienter, first, outcome);
    }

    /// <summary>A triple that stays unshielded keeps its verdict, and a new one is judged by the set that parted its ends.</summary>
    private static Independences Without(
        Dictionary<Pair, Separator> removed,
        int[][] skeleton,
        JudgedTriples triples,
        SeparatorLookup lookup
    )
    {
        bool Stays(int x, int y) => !removed.ContainsKey(Pair.Of(x, y));
        bool IsWhole(Triple triple) => Stays(triple.X, triple.Z) && Stays(triple.Z, triple.Y);
        int[][] neighbours = [.. skeleton.Select((own, x) => Array.FindAll(own, y => Stays(x, y)))];
        List<Triple> colliders = triples.Colliders.FindAll(IsWhole);
        foreach (((int x, int y), Separator separator) in removed)
        {
            colliders.AddRange(neighbours[x].Intersect(neighbours[y]).Except(separator.Given).Select(middle => new Triple(x, middle, y)));
        }

        return new Independences(neighbours, colliders, triples.Ambiguous.FindAll(IsWhole), lookup);
    }

    private string? DescribeContradictions(PagOrienter orienter, NameIndex names) =>
        orienter.Contradicted.Count == 0 || settings.Robust
            ? null
            : $"The tests contradict each other around {Wording.Names(orienter.Contradicted.Select(each => names[each.Z]).Distinct(), 3)}, "
                + "so marks there may be wrong, and <-> most of all. -Robust and -Method Hybrid are made for real tables.";

    /// <summary>A search that the time limit ends removes nothing, so that the result can be had again.</summary>
    private bool TrySearch(DSepSearch second, SkeletonHistory history, JudgedTriples triples, Deadline deadline)
    {
        // Knowledge stays out of it: a collider that knowledge overrules can still call for a larger set.
        Pag colliders = new(history.Neighbours);
        foreach ((int x, int middle, int y) in triples.Colliders)
        {
            colliders.Orient(x, "*->", middle, MarkReason.Collider);
            colliders.Orient(y, "*->", middle, MarkReason.Collider);
        }

        try
        {
            deadline.Arm();
            using WorkerCrew crew = new(Options.WorkersFor(settings.Threads), deadline.Token);
            second.Run(new PossibleDSep(colliders, triples.Ambiguous.ToHashSet()), crew);
            return true;
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            return false;
        }
    }
}
