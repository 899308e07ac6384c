using FastBns.Data;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Orientation;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>One run of PC-stable: skeleton, orientation, graph. The constructor refuses bad settings before any work.</summary>
internal sealed class PcRun
{
    private readonly BnDataset? dataset;
    private readonly IReadOnlyList<string> nodes;
    private readonly Func<IIndependenceModel> createModel;
    private readonly RunOptions options;
    private readonly NameIndex names;
    private readonly PriorKnowledge knowledge;
    private readonly SearchOptions searchOptions;
    private readonly RunWarnings warnings;
    private volatile SkeletonSearch? search;
    private volatile bool isOrienting;

    public PcRun(BnDataset dataset, PcSettings settings, RunOptions options)
        : this(
            [.. dataset.Variables.Select(variable => variable.Name)],
            settings = settings.For(dataset),
            options,
            () => Models.Create(dataset.VariablesByName(), settings.TestOptions, options.Counting),
            dataset
        )
    { }

    /// <summary>Learns from any source of independence facts, whose variables are numbered in ordinal order of their names.</summary>
    public PcRun(
        IReadOnlyList<string> nodes,
        PcSettings settings,
        RunOptions options,
        Func<IIndependenceModel> createModel,
        BnDataset? dataset = null
    )
    {
        this.nodes = nodes;
        this.options = options;
        this.createModel = createModel;
        this.dataset = dataset;
        Settings = settings;
        names = new NameIndex(nodes);
        knowledge = settings.KnowledgeOf(names);
        searchOptions = settings.SearchOptionsWith(knowledge, dataset) with { GroupEndpoints = options.GroupEndpoints };
        warnings = new RunWarnings(names, dataset, settings, searchOptions, options);
    }

    public PcSettings Settings { get; }

    /// <summary>Any thread may ask while <see cref="Learn"/> runs.</summary>
    public SearchProgress Progress => (search?.Progress ?? default) with { IsOrienting = isOrienting };

    public BnGraph Learn()
    {
        using Deadline deadline = new(Settings.TimeLimit, options.Cancellation);
        using WorkerCrew crew = new(options.WorkersFor(Settings.Threads), deadline.Token);
        Walker walker = Models.WalkerOf(createModel(), new WalkContext(searchOptions, crew, options.Observer));
        LocalRunner local = new(walker);
        search = new SkeletonSearch(walker, options.Distribute?.Invoke(local, crew.Cancellation) ?? local);
        bool finished = FindSkeleton(search, deadline);

        // The deadline is for the search alone, and a crew that it may have stopped cannot be used again.
        using WorkerCrew? second = Settings.TimeLimit is null ? null : new WorkerCrew(crew.Size, options.Cancellation);
        return Orient(search, walker, second ?? crew, timedOut: !finished, deadline);
    }

    private bool FindSkeleton(SkeletonSearch search, Deadline deadline)
    {
        try
        {
            // Depth 0 always finishes, or there would be no graph to return.
            RunDepth(search);
            deadline.Arm();
            while (search.HasNextDepth())
            {
                RunDepth(search);
            }

            return true;
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            warnings.TimedOut(search.Depths.Count - 1);
            return false;
        }
    }

    private void RunDepth(SkeletonSearch search)
    {
        warnings.BeforeDepth(search);
        search.RunNextDepth();
        options.DepthFinished?.Invoke(search.Depths[^1]);
    }

    private BnGraph Orient(SkeletonSearch search, Walker walker, WorkerCrew crew, bool timedOut, Deadline deadline)
    {
        isOrienting = true;
        SkeletonHistory history = search.History;
        int maxDepth = timedOut ? search.Depths.Count - 1 : searchOptions.MaxDepth;
        Separators SeparatorsOf(int worker) => new(history, walker, worker, crew.Cancellation);
        warnings.AfterSearch(history, walker.TesterOf(0), SeparatorsOf(0), maxDepth);
        Orienter orienter = new(history.Neighbours, knowledge);
        if (Settings.SkeletonOnly)
        {
            orienter.Conflicts.AddRange(knowledge.Direct(orienter.Graph));
        }
        else
        {
            orienter.Orient(crew, worker => new ColliderJudge(SeparatorsOf(worker), Settings.Collider, maxDepth, knowledge));
        }

        warnings.AfterOrientation(orienter.Graph);
        PcLearner learner = new(Settings);
        IEnumerable<BnEdge> edges = BnGraph.EdgesOf(orienter.Graph, names.Names);
        edges = dataset is null ? edges : new EdgeStrengths(dataset, learner.View).AddTo(edges);
        return new BnGraph(dataset?.Name ?? "", nodes, edges)
        {
            Conflicts = BnGraph.ConflictsOf(orienter.Conflicts, names),
            AmbiguousTriples = orienter.Ambiguous.ConvertAll(triple => new BnTriple(names[triple.X], names[triple.Z], names[triple.Y])),
            BoundedNodes = history.BoundedNodes(searchOptions).ConvertAll(node => names[node]),
            Warnings = warnings.All,
            Learner = learner,
            Dataset = dataset,
            TimedOut = timedOut,
            Provenance = new PcProvenance(history, orienter.Graph, knowledge, maxDepth),
            Statistics = new BnStatistics(
                deadline.Elapsed,
                dataset?.RowCount ?? 0,
                search.Depths.Sum(depth => depth.TestsComputed),
                orienter.TestCount,
                search.Depths
            ),
        };
    }
}
