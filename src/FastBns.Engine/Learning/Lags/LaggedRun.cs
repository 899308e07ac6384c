using System.Diagnostics;
using FastBns.Checks;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Lags;
using FastBns.Scheduling;

namespace FastBns.Learning;

/// <summary>
/// Learns with lags by any learner: screens the past, lays the few columns that pass beside the present, learns from that table, and
/// folds the result into a graph with one node for each column.
/// </summary>
internal sealed class LaggedRun
{
    // So few past categories take little room, and a search may find two that matter only together, which the screen cannot.
    private const int MostCategoriesOffered = 32;

    // In a wider table, a search has no time to try every pair within the row either.
    private const int MostColumnsUnscreened = 32;

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly BnDataset dataset;
    private readonly Learner learner;

    /// <summary>It screens the past at once.</summary>
    public LaggedRun(BnDataset data, Learner method, RunOptions options)
    {
        dataset = method.Prepare(data);
        learner = method.For(data);
        NameIndex names = NameIndex.Of(dataset);
        LagKnowledge knowledge = new(learner.Knowledge, names, learner.Lag);
        LagWindow window = new(dataset, learner.Lag);
        using WorkerCrew crew = new(options.WorkersFor(learner.Threads), options.Cancellation);
        ScreenChoice[] choices = new LagScreen(window, learner.View, learner.ScreenAlpha).Run(
            knowledge.Allows,
            options.Counting.CacheBytes,
            crew
        );
        IEnumerable<(int Cause, int Lag, int Effect)> links = learner.ComparesDags ? WithRivals(choices) : LinksOf(choices);
        bool triesWholeRow = learner.ComparesDags && names.Count <= MostColumnsUnscreened;
        StatedKnowledge unrolled = knowledge.Unrolled(
            links.Where(link => knowledge.Allows(link.Cause, link.Lag, link.Effect)),
            triesWholeRow ? null : choices.SelectMany((choice, one) => choice.Present.Select(other => Pair.Of(one, other)))
        );
        Screened = unrolled.Screened!;
        IEnumerable<LaggedName> past = Screened.FromPast.Select(link => LaggedName.Parse(link.From)!.Value).Distinct();
        Table = window.TableOf([.. dataset.Variables.Select(variable => new LaggedName(variable.Name, 0)), .. past]);
        TableLearner = learner.ForTable(unrolled, Stopwatch.GetElapsedTime(start));
    }

    /// <summary>The present, and the past that passed the screen.</summary>
    public BnDataset Table { get; }

    public ScreenedLinks Screened { get; }

    /// <summary>The learner for that table, which has no lags of its own.</summary>
    public Learner TableLearner { get; }

    /// <summary>Has <paramref name="learnRows"/> learn from the data as it is, or from its lagged table if the learner has lags.</summary>
    public static BnGraph Learn(
        BnDataset dataset,
        Learner learner,
        RunOptions options,
        Func<BnDataset, Learner, RunOptions, BnGraph> learnRows
    )
    {
        if (learner.Lag == 0)
        {
            return learnRows(dataset, learner, options);
        }

        LaggedRun run = new(dataset, learner, options);
        return run.Fold(learnRows(run.Table, run.TableLearner, options with { ChecksData = false }), options);
    }

    /// <summary>An edge between the variables of a lagged table, as one between columns.</summary>
    public static BnEdge Folded(BnEdge edge, NameIndex columns) =>
        Array.BinarySearch(columns.Names, edge.From, StringComparer.Ordinal) >= 0
            ? edge
            : edge.StartingAt(LaggedName.Parse(edge.From)!.Value).By(DirectionBasis.Time);

    private static IEnumerable<(int Cause, int Lag, int Effect)> LinksOf(ScreenChoice[] choices) =>
        choices.SelectMany((choice, effect) => choice.Past.Select(past => (past.Column, past.Lag, effect)));

    /// <summary>To judge the other direction of an edge within the row fairly, each end must be able to take the other's causes.</summary>
    private HashSet<(int Cause, int Lag, int Effect)> WithRivals(ScreenChoice[] choices)
    {
        HashSet<(int Cause, int Lag, int Effect)> links = [.. LinksOf(choices)];
        foreach ((int one, ScreenChoice choice) in choices.Index())
        {
            foreach (int other in choice.Present)
            {
                links.UnionWith(choice.Past.Select(past => (past.Column, past.Lag, other)));
                links.UnionWith(choices[other].Past.Select(past => (past.Column, past.Lag, one)));
            }
        }

        BnVariable[] variables = dataset.VariablesByName();
        int[] categories = [.. Enumerable.Range(0, variables.Length).Where(column => variables[column].Measurements is null)];
        if (categories.Length * learner.Lag <= MostCategoriesOffered)
        {
            links.UnionWith(
                from cause in categories
                from lag in Enumerable.Range(1, learner.Lag)
                from effect in categories
                select (cause, lag, effect)
            );
        }

        return links;
    }

    private BnGraph Fold(BnGraph learned, RunOptions options)
    {
        List<string> warnings = [.. learned.Warnings];
        string?[] ofData = options.ChecksData
            ? [ShortSeries.DescribeLoss(dataset, learner.Lag), DataCheck.WarningForLags(dataset, learner.View)]
            : [];
        foreach (string warning in ofData.OfType<string>())
        {
            warnings.Add(warning);
            options.Warn?.Invoke(warning);
        }

        NameIndex columns = NameIndex.Of(dataset);
        BnStatistics work = learned.Statistics!;
        List<BnEdge> edges = new EdgeStrengths(dataset, learner.View).AddTo(learned.Edges.Select(edge => Folded(edge, columns)));
        return new BnGraph(dataset.Name, dataset.Variables.Select(variable => variable.Name), edges)
        {
            Conflicts = learned.Conflicts,
            AmbiguousTriples = learned.AmbiguousTriples,
            BoundedNodes = learned.BoundedNodes,
            Score = learned.Score,
            Warnings = warnings,
            Learner = learner,
            Dataset = dataset,
            TimedOut = learned.TimedOut,
            Statistics = new BnStatistics(
                Stopwatch.GetElapsedTime(start),
                work.RowCount,
                work.TestCount,
                work.OrientationTestCount,
                work.Depths
            ),
        };
    }
}
