using FastBns.Data;
using FastBns.OrderSearch;
using FastBns.Orientation;
using FastBns.Scheduling;
using FastBns.Scoring;

namespace FastBns.Learning;

/// <summary>One run of the score search: order, DAG, graph. The constructor refuses bad settings before any work.</summary>
internal sealed class ScoreRun
{
    // Quick searches that come first where there are gaps, each to give the next a better filling.
    private const int RoughSearches = 2;
    private const long MostCacheBytes = 256 << 20;

    private readonly BnDataset dataset;
    private readonly ScoreSettings settings;
    private readonly RunOptions options;
    private readonly NameIndex names;
    private readonly PriorKnowledge knowledge;
    private readonly int[] firstOrder;
    private volatile IteratedSearch? search;
    private volatile int searchesDone;
    private volatile int searchCount = 1;
    private long familiesScored;

    public ScoreRun(BnDataset dataset, ScoreSettings settings, RunOptions options)
    {
        this.dataset = dataset;
        this.settings = settings.For(dataset);
        this.options = options;
        names = NameIndex.Of(dataset);
        knowledge = settings.KnowledgeOf(names);
        firstOrder = FirstOrder.Of(names, knowledge, this.settings.MaxParents, this.settings.Seed);
    }

    /// <summary>The share of the work that is done, or null before the first graph. Any thread may ask.</summary>
    public double? Progress => (searchesDone + search?.Share) / searchCount;

    public BnGraph Learn()
    {
        using Deadline deadline = new(settings.TimeLimit, options.Cancellation);
        using WorkerCrew crew = new(options.WorkersFor(settings.Threads), deadline.Token);
        ScoreModel model = new(dataset, settings.ScoreOptions, options.Counting);
        bool timedOut = false;
        try
        {
            Search(model, crew, deadline);
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            timedOut = true;
        }

        // A crew that the deadline may have stopped cannot be used again.
        using WorkerCrew? second = settings.TimeLimit is null ? null : new WorkerCrew(crew.Size, options.Cancellation);
        Pdag graph = Equivalence.CpdagOf(search!.Best().Parents, knowledge);
        int[][] dag = Equivalence.Extend(graph).Parents;
        List<string> warnings = [.. WarningsOf(dag, timedOut)];
        warnings.ForEach(warning => options.Warn?.Invoke(warning));
        return new BnGraph(dataset.Name, dataset.Variables.Select(variable => variable.Name), BnGraph.EdgesOf(graph, names.Names))
        {
            Score = model.Given(dag, second ?? crew).Of(dag, options.Cancellation),
            ScoreSettings = settings,
            Strengths = new EdgeStrengths(dataset, settings.Score == ScoreKind.Mixed),
            Warnings = warnings,
            TimedOut = timedOut,
            Provenance = new Provenance(dataset, graph, knowledge),
            Statistics = new BnStatistics(deadline.Elapsed, dataset.RowCount, familiesScored + search.FamiliesScored, 0, []),
        };
    }

    private IEnumerable<string> WarningsOf(int[][] dag, bool timedOut)
    {
        if (timedOut)
        {
            yield return "The time limit ended the search, so this is the best graph so far, and another run may differ. Raise -TimeLimit.";
        }

        string[] full = [.. names.Names.Where((_, node) => dag[node].Length >= ScoreSettings.UsualMaxParents)];
        if (full.Length > 0 && settings.MaxParents == ScoreSettings.UsualMaxParents)
        {
            yield return $"{Wording.Names(full, 3)} reached the limit of {settings.MaxParents} parents. "
                + "Leave out columns that are computed from others, or raise -MaxParents.";
        }
    }

    private void Search(ScoreModel model, WorkerCrew crew, Deadline deadline)
    {
        SearchLimits limits = new(names.Count, settings.MaxParents, settings.Seed, Math.Min(MostCacheBytes, options.Counting.CacheBytes));
        searchCount = model.HasGaps ? RoughSearches + 1 : 1;
        for (int done = 0; done < searchCount; done++)
        {
            (int[] Order, int[][] Parents)? last = search?.Best();
            FilledScore score = model.Given(last is { } graph ? model.Loosen(graph.Order, graph.Parents) : null, crew);
            IteratedSearch next = new(() => score.CreateObjective(crew.Cancellation), knowledge, limits, crew);
            next.Begin(last?.Order ?? firstOrder);
            familiesScored += search?.FamiliesScored ?? 0;
            searchesDone = done;
            search = next;
            deadline.Arm();
            next.Run(done == searchCount - 1 ? settings.Effort : 0);
        }
    }
}
