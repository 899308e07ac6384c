using FastBns.Checks;
using FastBns.Data;
using FastBns.Inference;
using FastBns.Learning;
using FastBns.Mixed;
using FastBns.Networks;
using FastBns.Regression;
using FastBns.Scheduling;

namespace FastBns.Fitting;

/// <summary>Fits a network whose measurements are regressions, and keeps every arrow. docs/regression.md has the method.</summary>
internal sealed class RegressionFitter
{
    // A robust fit uses the rows with gaps if some node would lose this share of its rows to its parents' gaps, or if its mean in
    // the lost rows would be this many standard errors from that in the others.
    private const double MostLostShare = 0.25,
        MostShift = 3.5;

    private const int FewestRows = 2,
        FewestLostRows = 10,
        RowsPerParameter = 4,
        RowsPerParentToStart = 10,
        DrawingRounds = 5;

    private readonly BnGraph graph;
    private readonly InferenceOptions options;
    private readonly BnFitSettings settings;
    private readonly int[][] parents;
    private readonly TimeSpan? timeLimit;

    // By name: the columns as they were imported, and without bins or slips and in an order that does not depend on the table's.
    private readonly BnVariable[] imported;
    private readonly BnVariable[] columns;
    private readonly int[] rowsUsed;
    private int fitsDone;

    public RegressionFitter(BnGraph graph, BnDataset dataset, FitRequest request, InferenceOptions options)
    {
        this.graph = graph;
        this.options = options;
        timeLimit = request.TimeLimit;
        bool isRobust = request.Robust == true;
        parents = NetworkStructure.ParentsOf(graph, dataset, options.Warn);
        Dictionary<string, BnVariable> byName = (isRobust ? NumberLabels.AsMeasurements(dataset) : dataset).Variables.ToDictionary(
            variable => variable.Name
        );
        imported = Array.ConvertAll(graph.Names.Names, name => byName[name]);
        columns = isRobust ? Slips.AsGaps(imported) : MixedColumn.InCanonicalOrder(Array.ConvertAll(imported, each => each.WithoutBins()));
        rowsUsed = new int[columns.Length];
        if (isRobust && dataset != graph.Dataset)
        {
            WarnOfSlips(graph, dataset, options.Warn);
        }

        if (Array.FindAll(columns, column => column.MissingCount == column.Length) is [_, ..] empty)
        {
            throw new BnException(
                "TooFewRows",
                $"No row has a value for {Wording.Names(empty.Select(each => each.Name), 5)}. Leave them out."
            );
        }

        bool LosesRows(int node) => CompleteRowsOf(node) < (1 - MostLostShare) * (columns[node].Length - columns[node].MissingCount);
        string[] skewed = request.EM is null
            ? [.. Enumerable.Range(0, columns.Length).Where(LosesOtherRows).Select(node => columns[node].Name)]
            : [];
        bool usesGaps = request.EM ?? (isRobust && (skewed.Length > 0 || Enumerable.Range(0, columns.Length).Any(LosesRows)));
        if (skewed.Length > 0 && !usesGaps)
        {
            options.Warn(
                $"Rows that are left out for gaps differ from the rest in {Wording.Names(skewed, 5)}, which biases the fit. Add -EM."
            );
        }

        settings = new BnFitSettings { Model = NetworkModel.Regression, Robust = isRobust, Prior = request.Prior, EM = usesGaps };
    }

    public BnNetwork Fit()
    {
        using Deadline deadline = new(timeLimit, options.Cancellation);
        using WorkerCrew crew = new(WorkerCrew.SizeFor(options.Threads), deadline.Token);
        Workforce workforce = new(crew);
        int[] all = [.. Enumerable.Range(0, columns.Length)];
        BnNetworkNode[] nodes =
            settings.EM && Array.Exists(columns, column => column.MissingCount > 0)
                ? FitWithGaps(all, workforce, deadline)
                : workforce.Map(all, node => FitNode(node, FamilyOf(node, columns), workforce.Alone));
        string[] thin =
        [
            .. all.Where(node => nodes[node].Regression?.ParameterCount * RowsPerParameter > rowsUsed[node])
                .Select(node => nodes[node].Name),
        ];
        if (thin.Length > 0)
        {
            string useGaps = settings.EM || columns.All(column => column.MissingCount == 0) ? "" : ", add -EM,";
            options.Warn(
                $"There are few rows for the parents of {Wording.Names(thin, 5)}, so answers about them are rougher than their "
                    + $"intervals say. Give them fewer parents{useGaps} or get more rows."
            );
        }

        return NetworkStructure.Assemble(graph, graph.Nodes.Select(name => nodes[graph.Names.Resolve(name)]), [], settings);
    }

    /// <summary>Names the values that a robust fit takes as gaps. A learner has done so for its own data.</summary>
    public static void WarnOfSlips(BnGraph graph, BnDataset dataset, Action<string> warn)
    {
        BnVariable[] used = Array.FindAll(NumberLabels.AsMeasurements(dataset).VariablesByName(), each => graph.Nodes.Contains(each.Name));
        WildColumn[] slips =
        [
            .. used.Select(variable => new WildColumn(variable.Name, Slips.RowsOf(variable, used)).InSourceOf(dataset))
                .Where(column => column.Rows.Count > 0),
        ];
        if (slips.Length > 0)
        {
            warn(
                $"Wild values were taken as gaps: {Wording.Edges(slips, 3)}. If they are right, fit with -Model Regression -Robust:$false."
            );
        }
    }

    /// <summary>A node's parents and then itself.</summary>
    private BnVariable[] FamilyOf(int node, BnVariable[] table) => [.. parents[node].Select(parent => table[parent]), table[node]];

    private int CompleteRowsOf(int node) =>
        Presence.Of(FamilyOf(node, columns))?.CountComplete(0, 0, [.. Enumerable.Range(0, parents[node].Length + 1)])
        ?? columns[node].Length;

    /// <summary>Whether a node's own values differ between the rows that have all its parents and those that do not.</summary>
    private bool LosesOtherRows(int node)
    {
        BnVariable own = columns[node];
        BnVariable[] gappy = [.. parents[node].Select(parent => columns[parent]).Where(parent => parent.MissingCount > 0)];
        int[] rows = gappy.Length == 0 ? [] : [.. Enumerable.Range(0, own.Length).Where(row => !own.IsMissing(row))];
        bool[] isLost = Array.ConvertAll(rows, row => Array.Exists(gappy, parent => parent.IsMissing(row)));
        int lost = isLost.Count(each => each);
        bool IsShifted(Func<int, double> valueOf)
        {
            double[] values = Array.ConvertAll(rows, row => valueOf(row));
            double mean = values.Average(),
                variance = values.Average(value => (value - mean) * (value - mean)),
                shift = values.Where((_, i) => isLost[i]).Sum(value => value - mean);
            return shift * shift > MostShift * MostShift * variance * lost * (1 - ((double)lost / rows.Length));
        }

        if (lost < FewestLostRows || lost == rows.Length)
        {
            return false;
        }

        IEnumerable<int> commonLevels = Enumerable
            .Range(0, own.Levels.Count)
            .Where(level => (double)own.Codes!.CodeCounts[level] * lost >= rows.Length);
        return own.Measurements is not null
            ? IsShifted(own.ValueOf)
            : commonLevels.Any(level => IsShifted(row => own.Codes![row] == level ? 1 : 0));
    }

    /// <summary>
    /// Stochastic EM: the gaps are drawn from the network, given the rest of their rows, and the network is fitted again. It starts from
    /// the complete rows of each family that has enough of them.
    /// </summary>
    private BnNetworkNode[] FitWithGaps(int[] all, Workforce workforce, Deadline deadline)
    {
        GapDraws draws = new(columns);
        BnVariable[] filled = draws.Filled();
        bool[] isParent = new bool[all.Length];
        Array.ForEach(parents, own => Array.ForEach(own, parent => isParent[parent] = true));

        // What is drawn for a node without children says nothing that the network did not say already.
        BnVariable[] FilledFamilyOf(int node) => [.. FamilyOf(node, filled)[..^1], isParent[node] ? filled[node] : columns[node]];
        bool HasEnough(int node) => CompleteRowsOf(node) >= RowsPerParentToStart * (parents[node].Length + 2);
        bool Changes(int node) => FilledFamilyOf(node).Zip(FamilyOf(node, columns)).Any(pair => pair.First != pair.Second);
        BnNetworkNode[] nodes = workforce.Map(all, node =>
            FitNode(node, HasEnough(node) ? FamilyOf(node, columns) : FilledFamilyOf(node), workforce.Alone)
        );
        int round = 0;
        deadline.Arm();
        try
        {
            for (; round < DrawingRounds; round++)
            {
                BnNetworkNode[] last = nodes;
                draws.DrawFrom(new BnNetwork(graph.Name, last), workforce);
                filled = draws.Filled();
                nodes = workforce.Map(all, node => Changes(node) ? FitNode(node, FilledFamilyOf(node), workforce.Alone) : last[node]);
            }
        }
        catch (OperationCanceledException) when (deadline.HasPassed)
        {
            options.Warn(ExpectationMaximization.OutOfTimeAfter(round));
        }

        return nodes;
    }

    private BnNetworkNode FitNode(int node, BnVariable[] family, Workforce workforce)
    {
        family = Array.Exists(family, variable => variable.MissingCount > 0) ? BnVariable.CompleteRowsOf(family) : family;
        BnVariable own = family[^1];
        BnVariable[] given = family[..^1];
        rowsUsed[node] = own.Length;
        if (own.Length < FewestRows && given.Length > 0)
        {
            throw new BnException(
                "TooFewRows",
                $"{Wording.Quote(own.Name)} and all its parents have values in only {Wording.Count(own.Length, "row")}. "
                    + "Use the rows with gaps too, by -EM, or get more rows."
            );
        }

        string[] names = Array.ConvertAll(given, parent => parent.Name);
        BnNetworkNode fitted;
        if (own.Measurements is not null)
        {
            fitted = new BnNetworkNode(own.Name, MeasurementBins.LabelsFor(imported[node]), names, [])
            {
                Regression = new MeasurementFitter(own, given, workforce).Fit(),
                Style = imported[node].Style,
                TrainingRange = columns[node].FindRange(),
            };
        }
        else if (SmoothedTable.IsBorne(own, given))
        {
            fitted = settings.Prior is { } prior
                ? TableFitter.FitNode(own, given, prior)
                : new BnNetworkNode(own.Name, own.Levels, names, SmoothedTable.Of(own, given)) { Style = imported[node].Style };
        }
        else
        {
            LogisticRegression logistic = LogisticFitter.Fit(own, given, workforce);
            double[] table = logistic.ToTable(Array.ConvertAll(given, parent => parent.Codes?.LevelCount));
            fitted = new BnNetworkNode(own.Name, own.Levels, names, table) { Regression = logistic, Style = imported[node].Style };
        }

        options.Progress?.Invoke((double)Interlocked.Increment(ref fitsDone) / (columns.Length * (settings.EM ? 1 + DrawingRounds : 1)));
        return fitted;
    }
}
