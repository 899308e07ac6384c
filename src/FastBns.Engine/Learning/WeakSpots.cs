using FastBns.Data;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>Finds what a graph of the plain algorithm rests on that may have made it wrong. It counts next to nothing.</summary>
internal sealed class WeakSpots(BnDataset dataset, IndependenceTest test)
{
    private const double RowsPerCell = 5;

    // The share of their information that two columns must have in common to be copies.
    private const double CategoryShare = 0.98,
        MeasurementShare = 0.999;

    private const int NamesShown = 3;

    private readonly BnVariable[] variables = dataset.VariablesByName();

    // In nats; zero for a variable that the test does not count. Its exponential is the number of levels that matter.
    private double[] Entropies => field ??= Array.ConvertAll(variables, variable => IsCounted(variable) ? EntropyOf(variable.Codes!) : 0);

    private bool TakesValues => test is IndependenceTest.Mixed or IndependenceTest.Flexible;

    public string? Bins()
    {
        if (TakesValues || !dataset.HasBins)
        {
            return null;
        }

        string[] categories = [.. dataset.Variables.Where(variable => variable is { IsBinned: false, Levels.Count: > 1 }).Select(NameOf)];
        string cause = categories.Length == 0 ? "" : $", cut to sit beside {Wording.Names(categories, 3)}";
        return $"bins of {Wording.Names(dataset.Variables.Where(variable => variable.IsBinned).Select(NameOf), NamesShown)}{cause}";
    }

    /// <summary>Copies stay joined, unless a third copy leaves their test without degrees of freedom.</summary>
    public string? Copies(SkeletonHistory history, ITester tester)
    {
        List<Pair> copies = history.Untested.FindAll(pair => AreCopies(pair, tester));
        for (int node = 0; node < variables.Length; node++)
        {
            foreach (int neighbour in history.Neighbours[node])
            {
                if (node < neighbour && AreCopies(new Pair(node, neighbour), tester))
                {
                    copies.Add(new Pair(node, neighbour));
                }
            }
        }

        string Describe(Pair pair) => $"{Wording.Quote(variables[pair.Low].Name)} = {Wording.Quote(variables[pair.High].Name)}";
        return copies.Count == 0 ? null : $"copies ({Wording.List(copies.Order().Select(Describe), 3)})";
    }

    /// <summary>Nodes that lost an edge at a depth where even their smallest table was thin, or kept one to another such node.</summary>
    public string? ThinTables(SkeletonHistory history)
    {
        bool[] lostEdge = new bool[variables.Length],
            endedThin = new bool[variables.Length];
        double most = Math.Log(dataset.RowCount / RowsPerCell),
            largest = Entropies.Max();
        for (int depth = 0; depth < history.FinishedDepths; depth++)
        {
            int[][] before = history.FrozenAt(Math.Max(1, depth)),
                after = history.FrozenAt(depth + 1);
            for (int node = 0; node < variables.Length; node++)
            {
                if (before[node].Length > depth && Entropies[node] > 0)
                {
                    endedThin[node] = Entropies[node] + ((depth + 1) * largest) > most && SmallestTable(node, before[node], depth) > most;
                    lostEdge[node] |= endedThin[node] && after[node].Length < before[node].Length;
                }
            }
        }

        List<string> thin = [];
        for (int node = 0; node < variables.Length; node++)
        {
            if (lostEdge[node] || (endedThin[node] && Array.Exists(history.Neighbours[node], neighbour => endedThin[neighbour])))
            {
                thin.Add(variables[node].Name);
            }
        }

        return thin.Count == 0 ? null : $"thin tables at {Wording.Names(thin, NamesShown)}";
    }

    private static string NameOf(BnVariable variable) => variable.Name;

    private static double EntropyOf(DiscreteColumn column)
    {
        double rows = column.Length - column.MissingCount,
            entropy = 0;
        foreach (int count in column.CodeCounts.AsSpan(0, column.LevelCount))
        {
            entropy -= count == 0 ? 0 : count / rows * Math.Log(count / rows);
        }

        return entropy;
    }

    private bool IsCounted(BnVariable variable) => TakesValues ? variable.Measurements is null : !variable.IsContinuous;

    /// <summary>The logarithm of its cells.</summary>
    private double SmallestTable(int node, int[] neighbours, int depth)
    {
        double[] sizes = Array.ConvertAll(neighbours, neighbour => Entropies[neighbour]);
        Array.Sort(sizes);
        return Entropies[node] + sizes[..(depth + 1)].Sum();
    }

    private bool AreCopies(Pair pair, ITester tester)
    {
        double larger = Math.Max(Entropies[pair.Low], Entropies[pair.High]),
            smaller = Math.Min(Entropies[pair.Low], Entropies[pair.High]);
        bool areMeasurements = !IsCounted(variables[pair.Low]) && !IsCounted(variables[pair.High]);
        if (!areMeasurements && (smaller == 0 || smaller < CategoryShare * larger))
        {
            return false;
        }

        tester.SelectPair(pair.Low, pair.High);
        Association association = tester.Weigh([]);
        double ofCopies =
            areMeasurements ? -Math.Log(1 - MeasurementShare)
            : test == IndependenceTest.ChiSquared ? CategoryShare * (variables[pair.Low].Levels.Count - 1)
            : CategoryShare * 2 * larger;
        return association.Verdict == Verdict.Dependent && association.ChiSquared > ofCopies * association.RowCount;
    }
}
