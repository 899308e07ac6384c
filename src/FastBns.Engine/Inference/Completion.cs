using System.Globalization;
using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>Fills each row's gaps with their most probable joint levels. Every column keeps its kind and its observed cells.</summary>
internal static class Completion
{
    public static BnDataset Of(BnDataset dataset, BnNetwork network, InferenceOptions options)
    {
        Observations data = new(network, dataset, options.Warn);
        int[] nodes = [.. Enumerable.Range(0, network.Nodes.Count).Where(node => data.VariableOf(node)?.MissingCount > 0)];
        JointGuesses guesses = new(network, data, nodes, options);
        if (guesses.ImpossibleRows.Length > 0)
        {
            throw Guesses.Impossible(dataset, guesses.ImpossibleRows);
        }

        Caveats.Give(network, data, nodes, guesses.EmptyTablesOfRow, "The filling", options.Warn);
        Dictionary<BnVariable, BnVariable> filled = nodes.ToDictionary(
            node => data.VariableOf(node)!,
            node => Fill(data.VariableOf(node)!, network.Nodes[node], data[node]!, row => guesses.LevelOf(node, row))
        );
        BnDataset complete = new(dataset.Name, dataset.Variables.Select(variable => filled.GetValueOrDefault(variable, variable)));
        if (complete.Variables.Where(variable => variable.MissingCount > 0).Select(variable => variable.Name).ToArray() is [_, ..] left)
        {
            options.Warn($"Gaps remain in {Wording.Names(left)}, for which the network has no values. Fit it to data with those columns.");
        }

        return complete;
    }

    private static BnVariable Fill(BnVariable variable, BnNetworkNode node, DiscreteColumn known, Func<int, int> guessOf) =>
        variable.Measurements is null ? FillLabels(variable, node, guessOf) : FillNumbers(variable, node, known, guessOf);

    /// <summary>A level takes the column's own spelling of it, and is added if the column has none.</summary>
    private static BnVariable FillLabels(BnVariable variable, BnNetworkNode node, Func<int, int> guessOf)
    {
        DiscreteColumn codes = variable.Codes!;
        List<string> labels = [.. variable.Levels];
        bool holdsNumbers = node.LevelIndex.IsBinned && labels.TrueForAll(label => LevelIndex.NumberOf(label) is not null);
        int CodeOf(int level)
        {
            List<string> own = labels.FindAll(label => node.LevelIndex.Find(label) == level);
            labels.AddRange(
                own.Count > 0 ? [] : [holdsNumbers ? MiddleOf(node, level).ToString(CultureInfo.InvariantCulture) : node.Levels[level]]
            );
            return own.Count > 0 ? labels.IndexOf(own[own.Count / 2]) : labels.Count - 1;
        }

        bool[] isGuessed = new bool[node.Levels.Count];
        for (int row = 0; row < codes.Length; row++)
        {
            if (codes[row] == codes.LevelCount)
            {
                isGuessed[guessOf(row)] = true;
            }
        }

        int[] codeOfLevel = [.. isGuessed.Select((guessed, level) => guessed ? CodeOf(level) : -1)];
        int CodeAt(int row) => codes[row] == codes.LevelCount ? codeOfLevel[guessOf(row)] : codes[row];
        return new BnVariable(variable.Name, labels, DiscreteColumn.Create(codes.Length, labels.Count, CodeAt))
        {
            IsGuessedCategory = variable.IsGuessedCategory,
        };
    }

    /// <summary>A bin becomes the median of the column's values in it, or its middle if it has none.</summary>
    private static BnVariable FillNumbers(BnVariable variable, BnNetworkNode node, DiscreteColumn known, Func<int, int> guessOf)
    {
        double[] given = variable.Measurements!;
        ILookup<int, double> valuesOf = Enumerable.Range(0, given.Length).ToLookup(row => known[row], row => given[row]);
        double NumberOf(int level) =>
            valuesOf.Contains(level) ? valuesOf[level].Order().ElementAt(valuesOf[level].Count() / 2)
            : node.LevelIndex.IsBinned ? MiddleOf(node, level)
            : LevelIndex.NumberOf(node.Levels[level]) ?? double.NaN;
        double[] numbers = [.. Enumerable.Range(0, node.Levels.Count).Select(NumberOf)],
            values = [.. given.Select((value, row) => double.IsNaN(value) ? numbers[guessOf(row)] : value)];
        if (variable.Codes is not { } codes)
        {
            return new BnVariable(variable.Name, values);
        }

        LevelIndex ownBins = new(variable.Levels);
        int CodeAt(int row) => variable.IsMissing(row) && !double.IsNaN(values[row]) ? ownBins.Find(values[row]) : codes[row];
        return new BnVariable(variable.Name, variable.Levels, DiscreteColumn.Create(codes.Length, codes.LevelCount, CodeAt), values);
    }

    private static double MiddleOf(BnNetworkNode node, int bin) =>
        (node.LevelIndex.BinOf(bin).Low / 2) + (node.LevelIndex.BinOf(bin).High / 2);
}
