using System.Diagnostics;
using FastBns.Categorical;
using FastBns.Data;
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
    private volatile Func<SearchProgress>? progress;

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
        (this.nodes, Settings, this.options, this.createModel, this.dataset) = (nodes, settings, options, createModel, dataset);
        names = new NameIndex(nodes);
        knowledge = settings.KnowledgeOf(names);
        searchOptions = settings.SearchOptionsWith(knowledge) with { GroupEndpoints = options.GroupEndpoints };
        warnings = new RunWarnings(names, settings, options);
    }

    public PcSettings Settings { get; }

    public bool LackedEvidence => warnings.LackedEvidence;

    /// <summary>Any thread may ask while <see cref="Learn"/> runs.</summary>
    public SearchProgress Progress => progress?.Invoke() ?? default;

    private int WorkerCount => options.Oversubscribe ? Settings.Threads : WorkerCrew.SizeFor(Settings.Threads);

    public BnGraph Learn()
    {
        long start = Stopwatch.GetTimestamp();
        using CancellationTokenSource deadline = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        using WorkerCrew crew = new(WorkerCount, deadline.Token);
        IIndependenceModel model = createModel();
        LocalRunner local = new(model, searchOptions, crew) { Observer = options.Observer };
        IBatchRunner runner = options.Distribute?.Invoke(local, crew.Cancellation) ?? local;
        SkeletonSearch search = new(names.Count, searchOptions, model is DiscreteModel, runner);
        bool finished = Search(search, runner, deadline, start);

        // The deadline is for the search alone, and a crew that it may have stopped cannot be used again.
        using WorkerCrew? second = Settings.TimeLimit is null ? null : new WorkerCrew(WorkerCount, options.Cancellation);
        return Finish(search, second ?? crew, second is null ? local : local.With(second), timedOut: !finished, start);
    }

    private bool Search(SkeletonSearch search, IBatchRunner runner, CancellationTokenSource deadline, long start)
    {
        try
        {
            for (
                long testsBefore = 0;
                search.HasNextDepth();
                testsBefore += search.Depths[^1].TestsComputed + search.Depths[^1].TestsSettled
            )
            {
                (int depth, long edges, long tests) = (search.Depths.Count, search.History.EdgeCount, testsBefore);
                progress = () =>
                    runner.Progress is var now && depth == 0
                        ? new SearchProgress(0, edges - now.Tests + now.Findings, now.Tests, false)
                        : new SearchProgress(depth, edges - now.Findings, tests + now.Tests, false);
                warnings.BeforeDepth(search);
                search.RunNextDepth();
                options.DepthFinished?.Invoke(search.Depths[^1]);

                // Depth 0 always finishes, or there would be no graph to return.
                if (depth == 0 && Settings.TimeLimit is { TotalDays: < 49 } limit)
                {
                    StartClock(deadline, limit - Stopwatch.GetElapsedTime(start));
                }
            }

            return true;
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested && !options.Cancellation.IsCancellationRequested)
        {
            warnings.TimedOut(search.Depths.Count - 1);
            return false;
        }
    }

    private static void StartClock(CancellationTokenSource deadline, TimeSpan left)
    {
        if (left > TimeSpan.Zero)
        {
            deadline.CancelAfter(left);
        }
        else
        {
            deadline.Cancel();
        }
    }

    private BnGraph Finish(SkeletonSearch search, WorkerCrew crew, LocalRunner local, bool timedOut, long start)
    {
        SkeletonHistory history = search.History;
        SearchProgress orienting = new(search.Depths.Count - 1, history.EdgeCount, 0, true);
        progress = () => orienting;
        int maxDepth = timedOut ? search.Depths.Count - 1 : searchOptions.MaxDepth;
        Separators SeparatorsOf(int worker) => new(history, local.TesterOf(worker), local.GuideOf(worker), crew.Cancellation);
        warnings.AfterSearch(history, SeparatorsOf(0), maxDepth);
        Orienter orienter = new(history.Neighbours, knowledge);
        if (Settings.SkeletonOnly)
        {
            orienter.Conflicts.AddRange(knowledge.Direct(orienter.Graph));
        }
        else
        {
            orienter.Orient(crew, worker => new ColliderJudge(SeparatorsOf(worker), Settings.Collider, maxDepth, knowledge));
        }

        return new BnGraph(dataset?.Name ?? "", nodes, BnGraph.EdgesOf(orienter.Graph, names.Names))
        {
            Conflicts = BnGraph.ConflictsOf(orienter.Conflicts, names),
            AmbiguousTriples = orienter.Ambiguous.ConvertAll(triple => new BnTriple(names[triple.X], names[triple.Z], names[triple.Y])),
            Warnings = warnings.All,
            Settings = Settings,
            TimedOut = timedOut,
            Provenance = new Provenance(dataset, history, orienter.Graph, knowledge, maxDepth),
            Statistics = new BnStatistics(
                Stopwatch.GetElapsedTime(start),
                dataset?.RowCount ?? 0,
                search.Depths.Sum(depth => depth.TestsComputed),
                orienter.TestCount,
                search.Depths
            ),
        };
    }
}
