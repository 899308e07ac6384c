using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;

namespace FastBns.Learning;

/// <summary>Tests of independence on a dataset, asked by the numbers of a graph's nodes.</summary>
internal sealed class NodeTests
{
    private readonly IIndependenceModel model;
    private readonly BnVariable[] variables;

    // Each node's number among the variables, or -1.
    private readonly int[] variableOf;

    /// <param name="graph">The graph. Columns that it lacks are passed over.</param>
    /// <param name="dataset">The data.</param>
    /// <param name="unobserved">The nodes that need no column.</param>
    /// <param name="settings">The test. Robust ones that name none get the flexible test for measurements.</param>
    public NodeTests(BnGraph graph, BnDataset dataset, IReadOnlySet<int> unobserved, PcSettings settings)
    {
        NameIndex columns = NameIndex.Of(dataset);
        int[] columnOf = [.. graph.Names.Names.Select((name, node) => unobserved.Contains(node) ? -1 : columns.Find(name))];
        if (graph.Names.Names.Where((_, node) => columnOf[node] < 0 && !unobserved.Contains(node)).ToArray() is [string first, ..] absent)
        {
            throw new BnException(
                "NodeSetsDiffer",
                $"'{dataset.Name}' lacks the graph's {Wording.Names(absent)}; "
                    + $"its nearest column is {Wording.Quote(columns.Nearest(first)!)}. "
                    + "Correct the name, or mark what was not measured with -Unobserved."
            );
        }

        BnVariable[] all = dataset.VariablesByName();
        int[] used = [.. columnOf.Where(column => column >= 0).Order()];
        if (used.Length == 0 || used.Distinct().Count() < used.Length)
        {
            throw new BnException("NodeSetsDiffer", $"Each observed node of '{graph.Name}' needs a column of its own. Check their names.");
        }

        variables = Array.ConvertAll(used, column => all[column]);
        variableOf = Array.ConvertAll(columnOf, column => column < 0 ? -1 : Array.BinarySearch(used, column));
        Dataset = new BnDataset(dataset.Name, variables);
        bool takesCurves = settings is { Robust: true, Test: null } && (Dataset.IsContinuous || Dataset.HasBins);
        Settings = (takesCurves ? settings with { Test = IndependenceTest.Flexible } : settings).For(Dataset);
        model = Models.Create(variables, Settings.TestOptions, new CountingOptions());
    }

    /// <summary>The graph's columns alone.</summary>
    public BnDataset Dataset { get; }

    public PcSettings Settings { get; }

    public MeasurementView View => Settings.TestOptions.View;

    /// <summary>One for each thread.</summary>
    public ITester CreateTester() => model.CreateTester();

    public BnVariable VariableOf(int node) => variables[variableOf[node]];

    public TestResult Run(ITester tester, int x, int y, int[] given)
    {
        int[] set = Array.ConvertAll(given, node => variableOf[node]);
        Array.Sort(set);
        tester.SelectPair(variableOf[x], variableOf[y]);
        return tester.Measure(set);
    }

    /// <summary>See <see cref="StraightLines"/>.</summary>
    public string? LimitFor(int x, int y) => StraightLines.LimitFor(VariableOf(x), VariableOf(y), View);

    public bool IsLinear(int x, int y) => StraightLines.AreAssumed(VariableOf(x), VariableOf(y), View);
}
