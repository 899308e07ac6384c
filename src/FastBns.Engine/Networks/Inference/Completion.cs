using System.Globalization;
using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>Fills each row's gaps with their most probable joint levels, or their means. Every column keeps its observed cells.</summary>
internal static class Completion
{
    public static BnDataset Of(BnDataset dataset, BnNetwork network, InferenceOptions options, Sampling? sampling = null)
    {
        Observations data = new(network, dataset, options.Warn);
        int presentCount = network.PresentNodes.Count();
        int[] nodes = [.. Enumerable.Range(0, presentCount).Where(node => data.VariableOf(node)?.MissingCount > 0)];
        Filling guesses = InferenceRoute.Choose(
            network,
            () => Filling.Of(new JointGuesses(network, data, nodes, options)),
            () => Filling.Of(new HybridGuesses(network, data, nodes, sampling ?? Sampling.WhereNeeded, options))
        );
        if (guesses.ImpossibleRows.Length > 0)
        {
            throw Guesses.Impossible(dataset, guesses.ImpossibleRows);
        }

        Caveats.Give(network, data, nodes, guesses.EmptyTablesOfRow, "The filling", options.Warn);
        Dictionary<BnVariable, BnVariable> changed = [];
        for (int node = 0; node < presentCount; node++)
        {
            if (data.VariableOf(node) is { } given)
            {
                BnVariable variable = AsMeasurements(given, network.Nodes[node]) ?? given;
                double GuessOf(int row) => guesses.ValueOf(node, row);
                changed[given] = variable.MissingCount == 0 ? variable : Fill(variable, network.Nodes[node], data[node]!, GuessOf);
            }
        }

        BnDataset complete = new(dataset.Name, data.Dataset!.Variables.Select(variable => changed.GetValueOrDefault(variable, variable)))
        {
            Timeline = data.Dataset.Timeline,
            Breaks = dataset.Breaks,
        };
        if (complete.Variables.Where(variable => variable.MissingCount > 0).Select(variable => variable.Name).ToArray() is [_, ..] left)
        {
            options.Warn($"Gaps remain in {Wording.Names(left)}, for which the network has no values. Fit it to data with those columns.");
        }

        // The changes on either side of a gap are guessed apart, so they would not add up to the next value.
        BnDataset restored = AsGiven(complete, dataset);
        bool IsOpenTotal(BnVariable own) =>
            own.MissingCount > 0 && complete.Timeline?.Totals.ContainsKey(own.Name) != restored.Timeline?.Totals.ContainsKey(own.Name);
        if (restored.Variables.Where(IsOpenTotal).Select(variable => variable.Name).ToArray() is [_, ..] totals)
        {
            options.Warn($"Gaps remain in {Wording.Names(totals)}. Import the data with the -Difference of training to fill the changes.");
        }

        return restored;
    }

    /// <summary>With the network's trends and cycles put back, and with just those removed that the given data had removed.</summary>
    private static BnDataset AsGiven(BnDataset complete, BnDataset given)
    {
        BnDataset restored = complete.InTermsOf(given.Timeline?.Frame);
        BnVariable WithObserved(BnVariable own, BnVariable filled, BnVariable observed)
        {
            if (own == filled)
            {
                return own;
            }

            double[] numbers = Observations.NumbersOf(observed);
            double[] values = [.. own.Measurements!.Select((each, row) => observed.IsMissing(row) ? each : numbers[row])];
            return own.With(own.Levels, own.Codes, values);
        }

        return restored.With(restored.Variables.Select((own, i) => WithObserved(own, complete.Variables[i], given.Variables[i])));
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

    private static BnVariable Fill(BnVariable variable, BnNetworkNode node, DiscreteColumn known, Func<int, double> guessOf)
    {
        if (node.IsContinuous)
        {
            return variable.Measurements is null ? AddLabels(variable, guessOf) : WithNumbers(variable, node, guessOf);
        }

        int LevelOf(int row) => (int)guessOf(row);
        return variable.Measurements is null ? FillLabels(variable, node, LevelOf) : FillNumbers(variable, node, known, LevelOf);
    }

    /// <summary>A measurement that was read as labels becomes numbers. If some are words, each guess becomes a label instead.</summary>
    private static BnVariable AddLabels(BnVariable variable, Func<int, double> guessOf)
    {
        double[] numbers = Observations.NumbersOf(variable);
        if (Enumerable.Range(0, numbers.Length).All(row => variable.IsMissing(row) || !double.IsNaN(numbers[row])))
        {
            return new BnVariable(variable.Name, [.. numbers.Select((number, row) => double.IsNaN(number) ? guessOf(row) : number)]);
        }

        OrderedDictionary<string, int> labels = new(variable.Levels.Select(KeyValuePair.Create));
        int CodeOf(string label) => labels.TryAdd(label, labels.Count) ? labels.Count - 1 : labels[label];
        string GuessAt(int row) => Interval.TextOf(guessOf(row)).Replace('.', variable.Style.DecimalMark ?? '.');
        int[] codes = [.. Enumerable.Range(0, numbers.Length).Select(row => CodeOf(variable.TextOf(row) ?? GuessAt(row)))];
        return variable.With([.. labels.Keys], DiscreteColumn.Create(codes.Length, labels.Count, row => codes[row]), null);
    }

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
        double[] numbers = [.. Enumerable.Range(0, node.Levels.Count).Select(NumberOf)];
        return WithNumbers(variable, node, row => numbers[guessOf(row)]);
    }

    private static BnVariable WithNumbers(BnVariable variable, BnNetworkNode node, Func<int, double> guessOf)
    {
        double[] values = [.. variable.Measurements!.Select((value, row) => double.IsNaN(value) ? guessOf(row) : value)];
        if (variable.Codes is not { } codes)
        {
            return variable.With([], null, values);
        }

        // A column that was read without any value has the node's levels, which may be words.
        Bins ownBins = Bins.OfLabels(variable.Levels) ?? node.LevelIndex.Bins!;
        int CodeAt(int row) => variable.IsMissing(row) && !double.IsNaN(values[row]) ? ownBins.Nearest(values[row]) : codes[row];
        return variable.With(variable.Levels, DiscreteColumn.Create(codes.Length, codes.LevelCount, CodeAt), values);
    }

    private static double MiddleOf(BnNetworkNode node, int level)
    {
        Interval bin = node.LevelIndex.Bins![level];
        double middle = node.LevelIndex.Bins.ExtentOf(level, node.TrainingRange).Middle;

        // Halving leaves digits that no one measured, as in 13.250000000000002.
        double rounded = double.Parse(middle.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return bin.Contains(rounded) ? rounded : middle;
    }

    /// <summary>The guesses of either method. Given a node and a row, each is a measurement or the number of a level.</summary>
    private sealed record Filling(Func<int, int, double> ValueOf, int[] ImpossibleRows, int[]?[] EmptyTablesOfRow)
    {
        public static Filling Of(JointGuesses guesses) =>
            new((node, row) => guesses.LevelOf(node, row), guesses.ImpossibleRows, guesses.EmptyTablesOfRow);

        public static Filling Of(HybridGuesses guesses) => new(guesses.ValueOf, guesses.ImpossibleRows, []);
    }
}
