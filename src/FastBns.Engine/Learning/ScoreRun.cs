using FastBns.Checks;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.OrderSearch;
using FastBns.Scheduling;
using FastBns.Scoring;
using FastBns.Scoring.Gaps;

namespace FastBns.Learning;

/// <summary>One run of the score search: order, DAG, graph. The constructor refuses bad settings before any work.</summary>
internal sealed class ScoreRun
{
    private const long MostCacheBytes = 256 << 20;

    private readonly BnDataset dataset;
    private readonly ScoreSettings settings;
    private readonly RunOptions options;
    private readonly NameIndex names;
    private readonly PriorKnowledge knowledge;
    private readonly int[] firstOrder;
    private volatile IOrderSearch? search;
    private volatile int searchesDone;
    private volatile int searchCount = 1;
    private long familiesScored;

    // The score of the present search, at the full cost of each arrow.
    private FilledScore? score;

    public ScoreRun(BnDataset dataset, ScoreSettings settings, RunOptions options)
    {
        this.dataset = settings.Prepare(dataset);
        this.settings = settings.For(dataset);
        this.options = options;
        names = NameIndex.Of(dataset);
        knowledge = settings.KnowledgeOf(names);
        firstOrder = FirstOrder.Of(names, knowledge, this.settings.MaxParents, this.settings.Seed);
    }

    /// <summary>The share of the work that is done, or null before the first graph. Any thread may ask.</summary>
    public double? Progress => (searchesDone + search?.Share) / searchCount;

    private SearchLimits Limits =>
        new(names.Count, settings.MaxParents, settings.Seed, Math.Min(MostCacheBytes, options.Counting.CacheBytes));

    public BnGraph Learn() => LearnWithScore().Graph;

    /// <summary>The graph, with the DAG that the search ended on and the score that it used.</summary>
    public (BnGraph Graph, int[][] Dag, FilledScore Score) LearnWithScore()
    {
        using Deadline deadline = new(settings.TimeLimit, options.Cancellation);
        using WorkerCrew crew = new(options.WorkersFor(settings.Threads), deadline.Token);
        ScoreModel model = new(dataset, settings.ScoreOptions, options.Counting);
        int[][] parents;
        bool timedOut = false;
        try
        {
            Search(model, crew, deadline);
            parents = model.WeighsShape ? ((IteratedSearch)search!).PrunedInFull() : search!.Best().Parents;
            parents = model.Gaps?.Supported(parents, (a, b) => knowledge.RequiredEdges.Contains(Pair.Of(a, b)), crew) ?? parents;
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            parents = search!.Best().Parents;
            timedOut = true;
        }

        Pdag graph = Equivalence.CpdagOf(parents, knowledge);
        Provenance provenance = model.WeighsShape ? DirectByShape(graph, parents, model, crew.Size) : new Provenance(graph, knowledge);
        int[][] dag = Equivalence.Extend(graph).Parents;
        List<string> warnings = [.. WarningsOf(graph, dag, timedOut, model.Gaps)];
        warnings.ForEach(warning => options.Warn?.Invoke(warning));
        ScoreLearner learner = new(settings);
        List<BnEdge> edges = new EdgeStrengths(dataset, learner.View).AddTo(BnGraph.EdgesOf(graph, names.Names));
        BnGraph learned = new(dataset.Name, dataset.Variables.Select(variable => variable.Name), edges)
        {
            Score = score!.Of(dag, options.Cancellation),
            Learner = learner,
            Dataset = dataset,
            Warnings = warnings,
            TimedOut = timedOut,
            Provenance = provenance,
            Statistics = new BnStatistics(deadline.Elapsed, dataset.RowCount, familiesScored + search.FamiliesScored, 0, []),
        };
        return (learned, parents, score);
    }

    /// <summary>This is short, and has a crew of its own since the time limit may have stopped that of the search.</summary>
    private ShapeProvenance DirectByShape(Pdag cpdag, int[][] parents, ScoreModel model, int workers)
    {
        using WorkerCrew crew = new(workers, options.Cancellation);
        ShapeArrows arrows = new(parents, knowledge, model.JudgeOf(parents, score!, crew));
        Dictionary<Pair, Lead> leads = arrows.Weigh(cpdag, crew);
        arrows.Direct(cpdag, leads);
        return new ShapeProvenance(cpdag, knowledge, leads);
    }

    private IEnumerable<string> WarningsOf(Pdag graph, int[][] dag, bool timedOut, GapModel? gaps)
    {
        if (timedOut)
        {
            yield return "The time limit ended the search, so this is the best graph so far, and another run may differ. "
                + (gaps is null ? "Some edges may be false. " : "The values drawn for the gaps had not settled, so some edges may be false. ")
                + "Raise -TimeLimit.";
        }

        if (!timedOut && gaps is not null && LostLinks.WarningFor(gaps.Links, dag, names, knowledge) is { } ofLinks)
        {
            yield return ofLinks;
        }

        string[] full = [.. names.Names.Where((_, node) => dag[node].Length >= settings.MaxParents)];
        if (full.Length > 0 && settings.MaxParents == settings.MaxParentsFor(dataset))
        {
            yield return $"{Wording.Names(full, 3)} reached the limit of {settings.MaxParents} parents. "
                + "Leave out columns that are computed from others, or raise -MaxParents.";
        }

        if (options.ChecksData && DataCheck.WarningFor(dataset, graph, settings.ScoreOptions.View) is { } ofData)
        {
            yield return ofData;
        }
    }

    private IOrderSearch Begin(
        FilledScore sought,
        (int[] Order, int[][]? Parents)? last,
        ScoreModel model,
        WorkerCrew crew,
        Deadline deadline
    )
    {
        bool startsFromLines = model.BearsLines && (settings.Robust || model.WeighsShape);
        if (startsFromLines && !model.WeighsShape && settings.MaxParents >= ScoreSettings.RobustLinearMaxParents)
        {
            return BeginInsertions(sought, last, Limits, crew);
        }

        // Curves cost too much to try every parent, and a limit on parents traps the insertions. Both start from lines without a limit.
        if (startsFromLines && last is null)
        {
            SearchLimits loose = Limits with { MaxParents = Math.Max(settings.MaxParents, ScoreSettings.RobustLinearMaxParents) };
            InsertionSearch lines = BeginInsertions(model.AsLines(sought, crew), null, loose, crew);
            lines.Descend(() => deadline.IsDue);
            familiesScored += lines.FamiliesScored;
            (int[] order, int[][] parents) = lines.Best();
            last = Array.TrueForAll(parents, own => own.Length <= settings.MaxParents)
                ? (order, parents)
                : (FirstOrder.Near(order, names, knowledge, settings.MaxParents), null);
        }

        IteratedSearch iterated = new(() => sought.CreateObjective(crew.Cancellation), knowledge, Limits, crew)
        {
            Coupled = settings.Robust ? model.Categories : null,
        };
        iterated.Begin(last?.Order ?? firstOrder, last?.Parents);
        return iterated;
    }

    private InsertionSearch BeginInsertions(FilledScore lines, (int[] Order, int[][]? Parents)? last, SearchLimits limits, WorkerCrew crew)
    {
        int[] Pivoted() => PivotOrder.Of(((LinearScore)lines.Score).Matrix, firstOrder, crew.Cancellation);
        InsertionSearch insertions = new(lines.CreateObjective(crew.Cancellation), knowledge, limits, crew.Cancellation);
        insertions.Begin(last?.Order ?? FirstOrder.Near(Pivoted(), names, knowledge, limits.MaxParents), last?.Parents);
        return insertions;
    }

    private void Search(ScoreModel model, WorkerCrew crew, Deadline deadline)
    {
        searchCount = (model.Gaps?.RoughSearches ?? 0) + 1;
        for (int done = 0; done < searchCount; done++)
        {
            (int[] Order, int[][] Parents)? last = search?.Best();
            if (last is var (order, parents))
            {
                model.Gaps!.DrawAround(order, parents, crew);
            }

            bool isRough = done < searchCount - 1;
            FilledScore full = model.Score(crew),
                sought = isRough ? model.Gaps!.Rough(full) : full;
            IOrderSearch next = Begin(sought, last, model, crew, deadline);
            familiesScored += search?.FamiliesScored ?? 0;
            searchesDone = done;
            search = next;
            score = full;
            deadline.Arm();
            next.Run(isRough ? 0 : settings.Effort);
        }
    }
}
