using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Networks;

/// <summary>
/// A dataset in a network's terms: a column for each node, coded by the node's levels, with the code after the last for a gap.
/// </summary>
internal sealed class Observations
{
    private readonly BnNetwork network;
    private readonly BnVariable?[] variables;
    private readonly DiscreteColumn?[] columns;

    /// <summary>Gives at most one warning for each kind of doubt: absent columns, unknown levels, and those of numbers.</summary>
    /// <param name="network">The network.</param>
    /// <param name="dataset">The data.</param>
    /// <param name="warn">Takes the warnings.</param>
    /// <param name="hidden">A node whose column is not to be looked at, or -1.</param>
    /// <param name="hidesPresent">Whether only the nodes of the past are to be looked at.</param>
    /// <param name="expectsUnusual">Whether new levels and far numbers are what is looked for, so that they get no warning.</param>
    public Observations(
        BnNetwork network,
        BnDataset dataset,
        Action<string> warn,
        int hidden = -1,
        bool hidesPresent = false,
        bool expectsUnusual = false
    )
    {
        this.network = network;
        variables = new BnVariable[network.Nodes.Count];
        foreach (BnVariable variable in dataset.Variables)
        {
            if (network.Find(variable.Name) is >= 0 and int node && variables[node]?.Name != network.Nodes[node].Name)
            {
                variables[node] = variable;
            }
        }

        bool IsHidden(int node) => node == hidden || (hidesPresent && network.Nodes[node].Lag == 0);
        bool IsAbsent(BnNetworkNode own, int node) => variables[network.Resolve(own.Column)] is null && !IsHidden(node);
        string[] absent = [.. network.Nodes.Where(IsAbsent).Select(node => node.Column).Distinct()];
        if (absent.Length > 0 && Array.TrueForAll(variables, variable => variable is null))
        {
            throw new BnException(
                "NodeSetsDiffer",
                $"'{dataset.Name}' has none of the network's variables: {Wording.Names(absent)}. "
                    + (CounterPaths.HintFor(NameIndex.Of(dataset).Names, network) ?? "Check that it is the right data.")
            );
        }

        NewTimes.Check(network, dataset, warn);
        Dataset = SettleNumbers(dataset, warn, expectsUnusual);
        NewTimes.CheckTrends(network, Dataset, warn);
        AddPast(Dataset);
        columns =
        [
            .. variables.Select((variable, node) => variable is null || IsHidden(node) ? null : Recode(variable, network.Nodes[node])),
        ];
        if (absent.Length > 0)
        {
            warn($"'{dataset.Name}' has no column for {Wording.Names(absent)}, which count as gaps. Add them if they are known.");
        }

        bool HasStrangeLevels(int node) => columns[node]?.MissingCount > variables[node]?.MissingCount;
        int[] strange = [.. Enumerable.Range(0, columns.Length).Where(HasStrangeLevels).DistinctBy(node => network.Nodes[node].Column)];
        if (strange.Length > 0 && !expectsUnusual)
        {
            warn(
                $"Levels that the network lacks count as gaps: {Wording.List(strange.Select(ExampleOfUnknown), 5)}. "
                    + "Correct them, or fit the network to data that has them."
            );
        }
    }

    /// <summary>One row, with -1 for each node that is not observed.</summary>
    public Observations(BnNetwork network, int[] levels)
    {
        this.network = network;
        variables = [];
        columns =
        [
            .. levels.Select((level, node) => level < 0 ? null : DiscreteColumn.Create(1, network.Nodes[node].Levels.Count, _ => level)),
        ];
    }

    /// <summary>The data, with its numbers read as the network would have them.</summary>
    public BnDataset? Dataset { get; }

    public int RowCount => Dataset?.RowCount ?? 1;

    /// <summary>Null for a node that no row has.</summary>
    public DiscreteColumn? this[int node] => columns[node];

    public static DiscreteColumn Recode(BnVariable variable, BnNetworkNode node)
    {
        int gap = node.Levels.Count;
        int OrGap(int level) => level < 0 ? gap : level;
        if (!node.IsContinuous && variable.Codes is { } same && variable.Levels.SequenceEqual(node.Levels))
        {
            return same;
        }

        if ((node.IsContinuous ? NumbersOf(variable) : variable.Measurements) is { } values)
        {
            return DiscreteColumn.Create(values.Length, gap, row =>
                double.IsNaN(values[row]) ? gap : OrGap(node.LevelIndex.Find(values[row]))
            );
        }

        int[] levelOf = [.. variable.Levels.Select(label => OrGap(node.LevelIndex.Find(label, variable.Style.DecimalMark))), gap];
        return DiscreteColumn.Create(variable.Length, gap, row => levelOf[variable.Codes![row]]);
    }

    /// <summary>The numbers of a column, with NaN for a gap and for a label that is no number.</summary>
    public static double[] NumbersOf(BnVariable variable)
    {
        if (variable.Measurements is { } values)
        {
            return values;
        }

        double NumberOf(string label) => LevelIndex.NumberIn(label)?.Under(variable.Style.DecimalMark) ?? double.NaN;
        double[] valueOfCode = [.. variable.Levels.Select(NumberOf), double.NaN];
        return [.. Enumerable.Range(0, variable.Length).Select(row => valueOfCode[variable.Codes![row]])];
    }

    public BnVariable? VariableOf(int node) => variables[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsGap(int node, int row) => columns[node] is not { } column || column[row] == column.LevelCount;

    /// <summary>Whether the dataset has an empty cell there. An absent column and an unknown level are gaps too, but not empty.</summary>
    public bool IsEmpty(int node, int row) => variables[node]?.IsMissing(row) == true;

    public int GapCount(int node) => columns[node]?.MissingCount ?? RowCount;

    /// <summary>The cell of a node's table that a row is in, or -1 if the node or a parent has a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(int node, int row)
    {
        int cell = 0;
        foreach (int member in network.Families[node])
        {
            if (columns[member] is not { } column || column[row] == column.LevelCount)
            {
                return -1;
            }

            cell = (cell * column.LevelCount) + column[row];
        }

        return cell;
    }

    /// <summary>The data with its numbers read as in training, and with the trends and cycles of training removed.</summary>
    private BnDataset SettleNumbers(BnDataset dataset, Action<string> warn, bool expectsUnusual)
    {
        NewNumbers numbers = new() { Frame = network.Frame };
        int[] present = [.. Enumerable.Range(0, variables.Length).Where(node => variables[node] is not null)];
        Dictionary<string, BnVariable> byName = dataset.Variables.ToDictionary(variable => variable.Name);
        Array.ForEach(present, node => byName[variables[node]!.Name] = numbers.Settle(variables[node]!, network.Nodes[node]));
        BnDataset settled = dataset.With(dataset.Variables.Select(variable => byName[variable.Name])).InTermsOf(network.Frame);
        byName = settled.Variables.ToDictionary(variable => variable.Name);
        foreach (int node in present)
        {
            variables[node] = byName[variables[node]!.Name];
            numbers.Check(variables[node]!, network.Nodes[node]);
        }

        numbers.Report(warn, expectsUnusual);
        return settled;
    }

    private void AddPast(BnDataset dataset)
    {
        int[] pasts = network.Lag > 0 ? LagWindow.PastsOf(dataset) : [];
        foreach ((int node, BnNetworkNode own) in network.Nodes.Index())
        {
            if (own.Lag > 0 && variables[network.Resolve(own.Column)] is { } present)
            {
                variables[node] = LagWindow.Shifted(present, pasts, own.Lag);
            }
        }
    }

    private string ExampleOfUnknown(int node)
    {
        BnVariable variable = variables[node]!;
        int row = Enumerable.Range(0, RowCount).First(row => IsGap(node, row) && !variable.IsMissing(row));
        string column = variables[network.Resolve(network.Nodes[node].Column)]!.Name;
        return $"{Wording.Quote(variable.TextOf(row)!)} in {Wording.Quote(column)}";
    }
}
