using System.Globalization;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Graphs;

namespace FastBns.Formats.Networks;

/// <summary>A table as a file gives it, which can be laid out once every variable's levels are known.</summary>
/// <param name="Parents">The parents' names.</param>
/// <param name="Line">Where the file gives it.</param>
/// <param name="Build">Given the levels, the parents' levels and the number of cells, makes <see cref="BnNetworkNode.Probabilities"/>.</param>
internal sealed record TableEntry(List<string> Parents, int Line, Func<List<string>, List<List<string>>, int, double[]> Build);

/// <summary>Collects the variables and tables of a network file of any format, in any order, and checks that they make a network.</summary>
internal sealed class NetworkBuilder(InputFile file, string errorId)
{
    /// <summary>Published networks round their probabilities to a few digits.</summary>
    public const double SumTolerance = 0.02;

    private const int BytesPerVariable = 600;

    private readonly OrderedDictionary<string, (List<string> Levels, int Line)> variables = [];
    private readonly Dictionary<string, TableEntry> tables = [];
    private readonly Dictionary<string, double[]?> stateValues = [];
    private readonly Dictionary<string, Dictionary<string, int>> levelNumbers = [];
    private readonly List<(string Name, string Value, int Line)> noteParts = [];
    private long cellsLeft = BnNetwork.MaxCells;

    public string? Name { get; set; }

    public InputFile File => file;

    public BnException Error(string problem, int line) => file.Error(errorId, problem, line);

    public BnException Unsupported(string node, string kind, int line) =>
        file.Error(
            "UnsupportedNode",
            $"{Wording.Quote(node)} is a node of type '{kind}', and a network here holds only discrete chance nodes with tables. Convert or remove it.",
            line
        );

    public static bool TryParseProbability(string? text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && value is >= 0 and <= 1.001;

    public double ProbabilityOf(string text, int line) =>
        TryParseProbability(text, out double value)
            ? value
            : throw Error($"{Wording.Quote(text)} is not a probability from 0 to 1. Correct it.", line);

    public double[] ProbabilitiesOf(IEnumerable<string> words, int line) => [.. words.Select(word => ProbabilityOf(word, line))];

    /// <summary>Each level's number by its label.</summary>
    public Dictionary<string, int> LevelNumbersOf(string variable)
    {
        if (!levelNumbers.TryGetValue(variable, out Dictionary<string, int>? numbers))
        {
            numbers = variables[variable].Levels.Index().ToDictionary(level => level.Item, level => level.Index);
            levelNumbers[variable] = numbers;
        }

        return numbers;
    }

    /// <summary>Takes a property of the whole network. Only a <see cref="FittingNote"/> is kept.</summary>
    public void AddProperty(string name, string value, int line)
    {
        if (FittingNote.IsPartOfNote(name.Trim()))
        {
            noteParts.Add((name.Trim(), value.Trim().Trim('"'), line));
        }
    }

    /// <summary>The same for a property that is written as "name = value".</summary>
    public void AddProperty(string text, int line)
    {
        if (text.Trim().Trim('"').Split('=', 2) is [string name, string value])
        {
            AddProperty(name, value, line);
        }
    }

    public void AddVariable(string name, List<string> levels, int line)
    {
        if (name.Length == 0 || levels.Count is 0 or > DiscreteColumn.MaxLevels || levels.Distinct().Count() < levels.Count)
        {
            throw Error(
                $"'{name}' needs a name, and 1 to {Wording.Number(DiscreteColumn.MaxLevels)} levels that all differ. Correct them.",
                line
            );
        }

        if (variables.Count == BnDataset.MaxVariables)
        {
            throw Error($"it has more than {Wording.Count(BnDataset.MaxVariables, "variable")}, which is the limit. Remove some.", line);
        }

        file.Charge(BytesPerVariable, line);
        if (!variables.TryAdd(name, (levels, line)))
        {
            throw Error($"'{name}' is declared twice. Remove or rename one.", line);
        }
    }

    /// <summary>Adds a variable whose levels stand for numbers: one each, or those between limits. Its labels may be left empty.</summary>
    public void AddVariable(string name, List<string> labels, List<string> numbers, int line)
    {
        NumericStates states = new(labels, numbers);
        if (states.Labels is null)
        {
            throw Error($"'{name}' needs {labels.Count + 1} limits in order for its {labels.Count} intervals. Correct them.", line);
        }

        AddVariable(name, states.Labels, line);
        stateValues[name] = states.Values;
    }

    public void AddTable(string variable, TableEntry table)
    {
        if (!tables.TryAdd(variable, table))
        {
            throw Error($"'{variable}' has two probability blocks. Remove one.", table.Line);
        }
    }

    public void CheckSum(string variable, ReadOnlySpan<double> distribution, int line, bool levelVariesSlowest = false)
    {
        double sum = 0;
        foreach (double probability in distribution)
        {
            sum += probability;
        }

        if (Math.Abs(sum - 1) > SumTolerance)
        {
            string order = levelVariesSlowest ? "; in a table the variable's own level varies slowest" : "";
            throw Error($"the probabilities of '{variable}' sum to {Wording.Number(sum)}, not 1. Correct them{order}.", line);
        }
    }

    public void CheckCells(string variable, double cells, int line)
    {
        if (cells > Math.Min(cellsLeft, BnNetwork.MaxTableCells))
        {
            string limit =
                cells > BnNetwork.MaxTableCells
                    ? $"more than the limit of {Wording.Number(BnNetwork.MaxTableCells)}"
                    : $"which takes all tables past their limit of {Wording.Number(BnNetwork.MaxCells)}";
            throw Error($"the table of '{variable}' has {Wording.Number(cells)} cells, {limit}. Give it fewer parents.", line);
        }
    }

    public BnNetwork Build()
    {
        if (variables.Count == 0)
        {
            throw Error("it declares 0 variables. Check that it is the right network file.", 0);
        }

        foreach ((string variable, TableEntry table) in tables)
        {
            CheckFamily(variable, table);
        }

        List<BnNetworkNode> nodes = [];
        foreach ((string variable, (List<string> levels, int line)) in variables)
        {
            TableEntry table = tables.GetValueOrDefault(variable) ?? throw Error($"'{variable}' has no probability block. Add one.", line);
            List<List<string>> parentLevels = table.Parents.ConvertAll(parent => variables[parent].Levels);
            double cells = parentLevels.Aggregate((double)levels.Count, (product, list) => product * list.Count);
            CheckCells(variable, cells, table.Line);
            file.Charge(sizeof(double) * (long)cells, table.Line, "its tables");
            cellsLeft -= (long)cells;
            nodes.Add(NodeOf(variable, levels, table.Parents, table.Build(levels, parentLevels, (int)cells)));
        }

        BnNetwork network = ReadNote().ToNetwork(Name is null or "" or "unknown" ? file.Name : Name, nodes);
        if (Dag.FindCycle(network.ParentNumbers).ConvertAll(node => nodes[node].Name) is [_, ..] cycle)
        {
            throw Error($"there is a cycle among {Wording.Names(cycle)}. Remove a parent to break it.", tables[cycle[0]].Line);
        }

        return network;
    }

    /// <summary>A distribution of NaN stands for a combination of parents that had no rows.</summary>
    private BnNetworkNode NodeOf(string name, List<string> levels, List<string> parents, double[] table)
    {
        bool[] isEmpty = new bool[table.Length / levels.Count];
        for (int combination = 0; combination < isEmpty.Length; combination++)
        {
            isEmpty[combination] = double.IsNaN(table[combination * levels.Count]);
            if (isEmpty[combination])
            {
                Array.Fill(table, 1.0 / levels.Count, combination * levels.Count, levels.Count);
            }
        }

        return new BnNetworkNode(name, levels, parents, table)
        {
            IsEmptyCombination = isEmpty,
            StateValues = stateValues.GetValueOrDefault(name),
        };
    }

    /// <summary>Another tool may have saved the parts in any order.</summary>
    private FittingNote ReadNote()
    {
        try
        {
            IEnumerable<string> parts = noteParts
                .OrderBy(part => part.Name.Length)
                .ThenBy(part => part.Name, StringComparer.Ordinal)
                .Select(part => part.Value);
            return new FittingNote(string.Join(' ', parts));
        }
        catch (FormatException damage)
        {
            int line = noteParts[0].Line;
            throw Error($"the property {FittingNote.PropertyName} is damaged at {damage.Message}. Correct or remove it.", line);
        }
    }

    private void CheckFamily(string variable, TableEntry table)
    {
        if (table.Parents.Prepend(variable).FirstOrDefault(member => !variables.ContainsKey(member)) is { } unknown)
        {
            throw Error($"'{unknown}' is not declared. Did you mean '{new NameIndex(variables.Keys).Nearest(unknown)}'?", table.Line);
        }

        if (table.Parents.Append(variable).Distinct().Count() <= table.Parents.Count)
        {
            throw Error($"the block of '{variable}' names a variable twice. Name each once.", table.Line);
        }
    }
}
