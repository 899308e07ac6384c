using FastBns.Data;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Learning;
using FastBns.Scheduling;

namespace FastBns.Questions;

/// <summary>
/// Tests the independences that a graph implies. With lags, those of the present stand for those of every step.
/// The constructor refuses a graph or data that do not fit.
/// </summary>
internal sealed class GraphTest
{
    /// <summary>The chance that a true graph fails any of its tests, unless the user sets another.</summary>
    public const double UsualAlpha = 0.05;

    private const int BytesPerTest = 200;
    private const string Asker = "Test-BnGraph";

    private readonly BnGraph graph;
    private readonly CausalDiagram diagram;
    private readonly ImpliedIndependences independences;
    private readonly NodeTests tests;

    // The nodes of the past come first in the order.
    private readonly int pastCount;
    private long pairsDone;

    /// <param name="graph">The graph.</param>
    /// <param name="dataset">The data.</param>
    /// <param name="unobserved">Further nodes that were not measured.</param>
    /// <param name="settings">The test.</param>
    /// <param name="lag">How many steps back to test, and at least the graph's own lag. Null for as far as its learner looked.</param>
    public GraphTest(BnGraph graph, BnDataset dataset, IEnumerable<string> unobserved, PcSettings settings, int? lag = null)
    {
        int horizon = Math.Max(graph.Lag, lag ?? graph.Settings?.Lag ?? graph.ScoreSettings?.Lag ?? 0);
        if (horizon > 0)
        {
            graph = new UnrolledGraph(graph, Asker, unobserved).ForPresent(horizon);
            unobserved = [];
        }

        this.graph = graph;
        diagram = graph.DiagramFor(Asker);
        HashSet<int> hidden = graph.UnobservedWith(unobserved);
        independences = new ImpliedIndependences(diagram, hidden);
        pastCount = independences.Order.Count(node => diagram.PlaceOf(node).Lag > 0);
        if (PairCount * BytesPerTest > MemoryLimit.Bytes)
        {
            throw new BnException(
                "TooLarge",
                $"'{graph.Name}' has {Wording.Count(PairCount, "pair")} to test, "
                    + $"which need more than {MemoryLimit.Describe(MemoryLimit.Bytes)}. "
                    + "Test a part of it, from Select-BnGraph -Relation Ancestors."
            );
        }

        tests = new NodeTests(graph, horizon == 0 ? dataset : WithPast(dataset, horizon), hidden, settings);
    }

    /// <summary>The share of the work that is done. Any thread may ask.</summary>
    public double Progress => (double)Volatile.Read(ref pairsDone) / Math.Max(1, PairCount);

    private int PresentCount => independences.Order.Count - pastCount;

    private long PairCount => ((long)PresentCount * (PresentCount - 1) / 2) + ((long)PresentCount * pastCount);

    /// <summary>The worst first.</summary>
    public BnImpliedIndependence[] Run(Action<string> warn, CancellationToken cancellation)
    {
        new GraphCaveats(graph, diagram, warn).CheckAncestorsOf(independences.Order);
        List<Outcome>[] outcomesAt = new List<Outcome>[PresentCount];
        using WorkerCrew crew = new(WorkerCrew.SizeFor(tests.Settings.Threads), cancellation);
        ITester?[] testers = new ITester[crew.Size];
        crew.For(outcomesAt.Length, (worker, place) =>
            outcomesAt[place] = TestAgainstEarlier(pastCount + place, testers[worker] ??= tests.CreateTester(), crew.Cancellation)
        );
        Outcome[] outcomes = [.. outcomesAt.SelectMany(own => own)];
        Array.Sort(outcomes, WorseFirst);
        int untested = outcomes.Count(outcome => outcome.Result.Verdict == Verdict.Untestable);
        if (outcomes.Length == 0)
        {
            warn($"'{graph.Name}' implies no independence among its observed nodes, so no data could refute it.");
        }
        else if (untested > 0)
        {
            warn(
                $"{Wording.Number(untested)} of {Wording.Count(outcomes.Length, "independence")} had too few rows or no degrees of freedom "
                    + "to be tested. They count as holding, and have LacksEvidence."
            );
        }

        return Judge(outcomes, outcomes.Length - untested);
    }

    /// <summary>Clear failures all have a p-value of zero, and then go by their statistics.</summary>
    private static int WorseFirst(Outcome a, Outcome b) =>
        a.Rank != b.Rank ? a.Rank.CompareTo(b.Rank)
        : a.Rank == 0 && a.Size != b.Size ? b.Size.CompareTo(a.Size)
        : a.X != b.X ? a.X.CompareTo(b.X)
        : a.Y.CompareTo(b.Y);

    /// <summary>Every column of the present stays, so that an error about a node without one can name the nearest.</summary>
    private BnDataset WithPast(BnDataset dataset, int horizon)
    {
        NameIndex columns = NameIndex.Of(dataset);
        IEnumerable<LaggedName> past = independences
            .Order.Take(pastCount)
            .Select(node => Unrolling.Find(columns, graph.Names[node]))
            .OfType<LaggedName>();
        return new LagWindow(dataset, horizon).TableOf(columns.Names.Select(column => new LaggedName(column, 0)).Union(past));
    }

    private List<Outcome> TestAgainstEarlier(int place, ITester tester, CancellationToken cancellation)
    {
        List<Outcome> outcomes = [];
        int y = independences.Order[place];
        foreach (int x in independences.Order.Take(place))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!diagram.Dag.AreAdjacent(x, y) && independences.SeparatorOf(x, y) is { } given)
            {
                outcomes.Add(new Outcome(x, y, given, tests.Run(tester, x, y, given)));
            }
        }

        Interlocked.Add(ref pairsDone, place);
        return outcomes;
    }

    /// <summary>Holm (1979): the k-th smallest of n p-values is multiplied by n - k + 1, and none falls below an earlier one.</summary>
    private BnImpliedIndependence[] Judge(Outcome[] outcomes, int testCount)
    {
        Dictionary<int[], IReadOnlyList<string>> namesOf = [];
        BnImpliedIndependence[] rows = new BnImpliedIndependence[outcomes.Length];
        double adjusted = 0;
        foreach ((int rank, (int x, int y, int[] given, TestResult result)) in outcomes.Index())
        {
            adjusted = Math.Max(adjusted, Math.Min(1, result.PValue * Math.Max(1, testCount - rank)));
            if (!namesOf.TryGetValue(given, out IReadOnlyList<string>? names))
            {
                names = ReadableList.Of(Array.ConvertAll(given, node => graph.Names[node]));
                namesOf[given] = names;
            }

            rows[rank] = new BnImpliedIndependence(graph.Names[x], graph.Names[y], names, result)
            {
                AdjustedPValue = adjusted,
                Holds = adjusted > tests.Settings.Alpha,
                IsLinear = tests.IsLinear(x, y),
            };
        }

        return rows;
    }

    private readonly record struct Outcome(int X, int Y, int[] Given, TestResult Result)
    {
        public double Rank => TestResult.Comparable(Result.PValue);

        public double Size => TestResult.Comparable(Math.Abs(Result.Statistic));
    }
}
