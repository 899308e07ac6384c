using System.Globalization;
using FastBns.Data;
using FastBns.Formats.Files;

namespace FastBns.Formats.Networks;

/// <summary>Reads the Bayesian Interchange Format. Blocks may come in any order.</summary>
internal sealed class BifReader(BifTokens tokens)
{
    private readonly OrderedDictionary<string, (List<string> Levels, int Line)> variables = [];
    private readonly Dictionary<string, BifTable> tables = [];
    private string? name;

    public static BnNetwork Read(string path) => InputFile.Read(path, file => new BifReader(new BifTokens(file)).ReadBlocks(file.Name));

    private BnNetwork ReadBlocks(string fileName)
    {
        while (tokens.Current is not null)
        {
            Action readBlock =
                tokens.TakeKeyword("network") ? ReadNetwork
                : tokens.TakeKeyword("variable") ? ReadVariable
                : tokens.TakeKeyword("probability") ? ReadProbability
                : throw tokens.Unexpected("'network', 'variable' or 'probability'");
            readBlock();
            tokens.TakeMark(';');
        }

        return Build(name is null or "" or "unknown" ? fileName : name);
    }

    private void ReadNetwork()
    {
        name = WordText.Decode(string.Join(' ', tokens.TakeWords()));
        tokens.Expect('{');
        while (tokens.SkipProperty()) { }

        tokens.Expect('}');
    }

    private void ReadVariable()
    {
        int line = tokens.Line;
        string variable = TakeName("a variable's name");
        List<string>? levels = null;
        tokens.Expect('{');
        while (!tokens.TakeMark('}'))
        {
            levels =
                tokens.SkipProperty() ? levels
                : levels is null && tokens.TakeKeyword("type") ? ReadLevels(variable)
                : throw tokens.Unexpected("one 'type', 'property' or '}'");
        }

        if (
            !variables.TryAdd(
                variable,
                (levels ?? throw tokens.Error($"'{variable}' has no levels. Add 'type discrete [ n ] {{ ... }};'.", line), line)
            )
        )
        {
            throw tokens.Error($"'{variable}' is declared twice. Remove or rename one.", line);
        }
    }

    private List<string> ReadLevels(string variable)
    {
        int line = tokens.Line;
        if (!tokens.TakeKeyword("discrete"))
        {
            throw tokens.Unexpected("'discrete'");
        }

        tokens.Expect('[');
        string count = tokens.TakeWord("the number of levels");
        tokens.Expect(']');
        tokens.Expect('{');
        List<string> levels = TakeNames();
        tokens.Expect('}');
        tokens.TakeMark(';');
        return
            count == $"{levels.Count}" && levels.Count is > 0 and <= DiscreteColumn.MaxLevels && levels.Distinct().Count() == levels.Count
            ? levels
            : throw tokens.Error(
                $"'{variable}' should have {count} levels but lists {levels.Count}, {levels.Distinct().Count()} of them distinct. Correct the number or the list.",
                line
            );
    }

    private void ReadProbability()
    {
        int line = tokens.Line;
        tokens.Expect('(');
        string variable = TakeName("a variable's name");
        _ = tokens.TakeMark('|') || tokens.TakeMark(',');
        BifTable table = new(variable, TakeNames(), line, tokens);
        tokens.Expect(')');
        tokens.Expect('{');
        while (!tokens.TakeMark('}'))
        {
            if (!tokens.SkipProperty())
            {
                table.Entries.Add(ReadEntry());
            }
        }

        if (!tables.TryAdd(variable, table))
        {
            throw tokens.Error($"'{variable}' has two probability blocks. Remove one.", line);
        }
    }

    private BifTable.Entry ReadEntry()
    {
        int line = tokens.Line;
        List<string>? parentLevels = null;
        bool isDefault = tokens.TakeKeyword("default");
        if (!isDefault && !tokens.TakeKeyword("table"))
        {
            parentLevels = tokens.TakeMark('(') ? TakeNames() : throw tokens.Unexpected("'table', 'default', '(' or '}'");
            tokens.Expect(')');
        }

        List<double> values = [];
        for (; tokens.AtWord; tokens.TakeMark(','))
        {
            values.Add(
                double.TryParse(tokens.Current, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && value is >= 0 and <= 1.001
                    ? value
                    : throw tokens.Unexpected("a probability from 0 to 1, or ';'")
            );
            tokens.TakeWord("");
        }

        tokens.Expect(';');
        return new BifTable.Entry(parentLevels, isDefault, values, line);
    }

    private string TakeName(string wanted) => WordText.Decode(tokens.TakeWord(wanted));

    private List<string> TakeNames() => tokens.TakeWords().ConvertAll(WordText.Decode);

    private BnNetwork Build(string networkName)
    {
        if (variables.Count is 0 or > BnDataset.MaxVariables)
        {
            throw tokens.Error($"it declares {Wording.Count(variables.Count, "variable")}. Check that it is the right BIF file.");
        }

        foreach (BifTable table in tables.Values)
        {
            if (table.Parents.Prepend(table.Variable).FirstOrDefault(member => !variables.ContainsKey(member)) is { } unknown)
            {
                throw tokens.Error(
                    $"'{unknown}' is not declared. Did you mean '{new NameIndex(variables.Keys).Nearest(unknown)}'?",
                    table.Line
                );
            }
        }

        long cellsLeft = BnNetwork.MaxCells;
        BnNetwork network = new(
            networkName,
            variables.Select(variable =>
            {
                BifTable table = tables.GetValueOrDefault(variable.Key)
                    ?? throw tokens.Error($"'{variable.Key}' has no probability block. Add one.", variable.Value.Line);
                double[] cells = table.Build(
                    variable.Value.Levels,
                    table.Parents.ConvertAll(parent => variables[parent].Levels),
                    Math.Min(cellsLeft, BnNetwork.MaxTableCells)
                );
                cellsLeft -= cells.Length;
                return new BnNetworkNode(variable.Key, variable.Value.Levels, table.Parents, cells);
            })
        );
        string[] cyclic =
        [
            .. Enumerable.Range(0, variables.Count).Except(network.TopologicalOrder()).Select(node => network.Nodes[node].Name),
        ];
        return cyclic.Length == 0
            ? network
            : throw tokens.Error($"there is a cycle among {Wording.Names(cyclic)}. Remove a parent to break it.", tables[cyclic[0]].Line);
    }
}
