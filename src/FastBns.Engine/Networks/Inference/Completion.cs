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
        Dictionary<BnVariable, BnVariable> changed = [];
        for (int node = 0; node < network.Nodes.Count; node++)
        {
            if (data.VariableOf(node) is { } given)
            {
                BnVariable variable = AsMeasurements(given, network.Nodes[node]) ?? given;
                int GuessOf(int row) => guesses.LevelOf(node, row);
                changed[given] = variable.MissingCount == 0 ? variable : Fill(variable, network.Nodes[node], data[node]!, GuessOf);
            }
        }

        BnDataset complete = new(dataset.Name, data.Dataset!.Variables.Select(variable => changed.GetValueOrDefault(variable, variable)));
        if (complete.Variables.Where(variable => variable.MissingCount > 0).Select(variable => variable.Name).ToArray() is [_, ..] left)
        {
            options.Warn($"Gaps remain in {Wording.Names(left)}, for which the network has no values. Fit it to data with those columns.");
        }

        return complete;
    }

    /// <summary>
    /// A few measurements are imported as labels. Those such as 3.900 or $5 would be saved as they stand, beside numbers in another style,
    /// so they become numbers. Null for any other column.
    /// </summary>
    private static BnVariable? AsMeasurements(BnVariable variable, BnNetworkNode node)
    {
        if (variable.Measurements is not null || node.LevelIndex.Bins is null)
        {
            return null;
        }

        double?[] numbers = [.. variable.Levels.Select(label => LevelIndex.NumberIn(label)?.Under(variable.Style.DecimalMark))];
        if (numbers.Contains(null) || numbers.SequenceEqual(variable.Levels.Select(Number.ParsePlain)))
        {
            return null;
        }

        double[] valueOfCode = [.. numbers.Cast<double>(), double.NaN],
            values = [.. Enumerable.Range(0, variable.Length).Select(row => valueOfCode[variable.Codes![row]])];
        return QuantileBins.Cut(variable.Name, values, node.Levels.Count);
    }

    private static BnVariable Fill(BnVariable variable, BnNetworkNode node, DiscreteColumn known, Func<int, int> guessOf) =>
        variable.Measurements is null ? FillLabels(variable, node, guessOf) : FillNumbers(variable, node, known, guessOf);

    /// <summary>A level takes the column's own spelling of it, and is added if the column has none.</summary>
    private static BnVariable FillLabels(BnVariable variable, BnNetworkNode node, Func<int, int> guessOf)
    {
        DiscreteColumn codes = variable.Codes!;
        List<string> labels = [.. variable.Levels];
        char? mark = variable.Style.DecimalMark;
        bool holdsNumbers = node.LevelIndex.Bins is not null && labels.Exists(label => LevelIndex.NumberIn(label) is not null);
        int CodeOf(int level)
        {
            List<string> own = labels.FindAll(label => node.LevelIndex.Find(label, mark) == level);
            if (own.Count > 0)
            {
                return labels.IndexOf(own[own.Count / 2]);
            }

            labels.Add(holdsNumbers ? Interval.TextOf(MiddleOf(node, level)).Replace('.', mark ?? '.') : node.Levels[level]);
            return labels.Count - 1;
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
        return variable.With(labels, DiscreteColumn.Create(codes.Length, labels.Count, CodeAt), null);
    }

    /// <summary>A bin becomes the median of the column's values in it, or its middle if it has none.</summary>
    private static BnVariable FillNumbers(BnVariable variable, BnNetworkNode node, DiscreteColumn known, Func<int, int> guessOf)
    {
        double[] given = variable.Measurements!;
        ILookup<int, double> valuesOf = Enumerable.Range(0, given.Length).ToLookup(row => known[row], row => given[row]);
        double NumberOf(int level) =>
            valuesOf.Contains(level) ? valuesOf[level].Order().ElementAt(valuesOf[level].Count() / 2)
            : node.LevelIndex.Bins is not null ? MiddleOf(node, level)
            : node.LevelIndex.NumberOf(level) ?? double.NaN;
        double[] numbers = [.. Enumerable.Range(0, node.Levels.Count).Select(NumberOf)],
            values = [.. given.Select((value, row) => double.IsNaN(value) ? numbers[guessOf(row)] : value)];
        if (variable.Codes is not { } codes)
        {
            return variable.With([], null, values);
        }

        // A column that was read without any value has the node's levels, which may be words.
        Bins ownBins = Bins.OfLabels(variable.Levels) ?? node.LevelIndex.Bins!;
        int CodeAt(int row) => variable.IsMissing(row) && !double.IsNaN(values[row]) ? ownBins.Nearest(values[row]) : codes[row];
        return variable.With(variable.Levels, DiscreteColumn.Create(codes.Length, codes.LevelCount, CodeAt), values);
    }

    /// <summary>An end at infinity gives way to the end of the training data, or else lies the width of a mean bin away.</summary>
    private static double MiddleOf(BnNetworkNode node, int level)
    {
        Bins bins = node.LevelIndex.Bins!;
        Interval bin = bins[level];
        double reach = bins.Span.Width > 0 ? bins.Span.Width / Math.Max(1, node.Levels.Count - 2) : Math.Max(1, Math.Abs(bins.Span.Low)),
            low = double.IsFinite(bin.Low) ? bin.Low : node.TrainingRange?.Low ?? (bins.Span.Low - reach),
            high = double.IsFinite(bin.High) ? bin.High : node.TrainingRange?.High ?? (bins.Span.High + reach),
            middle = (low / 2) + (high / 2);

        // Halving leaves digits that no one measured, as in 13.250000000000002.
        double rounded = double.Parse(middle.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return bin.Contains(rounded) ? rounded : middle;
    }
}
